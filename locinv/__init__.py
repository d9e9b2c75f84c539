"""Location-inventory what-ifs for distribution networks.

Quantities and costs are per year, times in days and distances in kilometres.

>>> import locinv
>>> locinv.solve(locinv.sample("tiny")).summary()
'22,780 a year with 2 DCs open: proven optimal.'
"""

from importlib import import_module

TYPE_CHECKING = False  # even `typing` takes a moment to import
if TYPE_CHECKING:
    from typing import Any

    from locinv import plot
    from locinv.analysis.decide import alternatives, path_from_today, regrets
    from locinv.analysis.stress import lose_each_dc, simulate, value_of_joint_model
    from locinv.api.comparing import Comparison, compare
    from locinv.api.reporting import write_report
    from locinv.api.samples import sample
    from locinv.api.sweeping import Sweep, sweep
    from locinv.data.export.writing import write
    from locinv.data.generate import generate
    from locinv.data.problems import DataWarning
    from locinv.data.reading import read
    from locinv.model import Design, InputError, Instance, Result, Scenario, price
    from locinv.solvers import Annealing, solve

__all__ = [
    "Annealing",
    "Comparison",
    "DataWarning",
    "Design",
    "InputError",
    "Instance",
    "Result",
    "Scenario",
    "Sweep",
    "alternatives",
    "compare",
    "generate",
    "lose_each_dc",
    "path_from_today",
    "plot",
    "price",
    "read",
    "regrets",
    "sample",
    "simulate",
    "solve",
    "sweep",
    "value_of_joint_model",
    "write",
    "write_report",
]

# Their imports are slow, and the command line cannot handle Ctrl-C until this module is loaded.
_ON_FIRST_USE = {
    "analysis.decide": ("alternatives", "path_from_today", "regrets"),
    "analysis.stress": ("lose_each_dc", "simulate", "value_of_joint_model"),
    "api.comparing": ("Comparison", "compare"),
    "api.reporting": ("write_report",),
    "api.samples": ("sample",),
    "api.sweeping": ("Sweep", "sweep"),
    "data.export.writing": ("write",),
    "data.generate": ("generate",),
    "data.problems": ("DataWarning",),
    "data.reading": ("read",),
    "model": ("Design", "InputError", "Instance", "Result", "Scenario", "price"),
    "solvers": ("Annealing", "solve"),
}


def __getattr__(name: str) -> "Any":
    if name == "plot":
        return import_module("locinv.plot")
    for module, names in _ON_FIRST_USE.items():
        if name in names:
            return getattr(import_module(f"locinv.{module}"), name)
    raise AttributeError(f"module 'locinv' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*__all__, *(name for name in globals() if name.startswith("__"))})
