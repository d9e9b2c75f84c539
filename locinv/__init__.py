"""Location-inventory what-ifs for distribution networks."""

from importlib import import_module

TYPE_CHECKING = False  # even `typing` takes a moment to import
if TYPE_CHECKING:
    from typing import Any

    from locinv.analysis.stress import lose_each_dc, simulate, value_of_joint_model
    from locinv.data.export.writing import write
    from locinv.data.reading import read
    from locinv.model import Design, InputError, Instance, Result, Scenario, price
    from locinv.solvers import Annealing, solve

__all__ = [
    "Annealing",
    "Design",
    "InputError",
    "Instance",
    "Result",
    "Scenario",
    "lose_each_dc",
    "price",
    "read",
    "simulate",
    "solve",
    "value_of_joint_model",
    "write",
]

# Their imports are slow, and the command line cannot handle Ctrl-C until this module is loaded.
_ON_FIRST_USE = {
    **dict.fromkeys(("Design", "InputError", "Instance", "Result", "Scenario"), "locinv.model"),
    "price": "locinv.model",
    "read": "locinv.data.reading",
    "write": "locinv.data.export.writing",
    "solve": "locinv.solvers",
    "Annealing": "locinv.solvers",
    "simulate": "locinv.analysis.stress",
    "lose_each_dc": "locinv.analysis.stress",
    "value_of_joint_model": "locinv.analysis.stress",
}


def __getattr__(name: str) -> "Any":
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module 'locinv' has no attribute {name!r}")
    return getattr(import_module(_ON_FIRST_USE[name]), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
