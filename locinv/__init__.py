"""Location-inventory what-ifs for distribution networks."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from locinv.model import Design, InputError, Instance, Result, Scenario, price

if TYPE_CHECKING:
    from locinv.data import read, write
    from locinv.solvers import Annealing, solve

__all__ = [
    "Annealing",
    "Design",
    "InputError",
    "Instance",
    "Result",
    "Scenario",
    "price",
    "read",
    "solve",
    "write",
]

# Their imports are slow.
_ON_FIRST_USE = {
    "read": "locinv.data",
    "write": "locinv.data",
    "solve": "locinv.solvers",
    "Annealing": "locinv.solvers",
}


def __getattr__(name: str) -> Any:
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module 'locinv' has no attribute {name!r}")
    return getattr(import_module(_ON_FIRST_USE[name]), name)
