"""Location-inventory what-ifs for distribution networks."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from locinv.model import Design, InputError, Instance, Result, Scenario, price

if TYPE_CHECKING:
    from locinv.data import read, write

__all__ = ["Design", "InputError", "Instance", "Result", "Scenario", "price", "read", "write"]

_ON_FIRST_USE = {"read": "locinv.data", "write": "locinv.data"}  # their imports are slow


def __getattr__(name: str) -> Any:
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module 'locinv' has no attribute {name!r}")
    return getattr(import_module(_ON_FIRST_USE[name]), name)
