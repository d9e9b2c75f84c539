"""The error that bad input raises, and the checks on numbers that a caller gives."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np


class InputError(ValueError):
    """Input that cannot be used. The message, in plain text, names the cause.

    >>> import locinv
    >>> try:
    ...     locinv.Scenario(demand_scale=-1)
    ... except locinv.InputError as error:
    ...     print(error)
    demand_scale must be 0 or more, not -1.
    """


def require_amount(what: str, value: object, *, positive: bool = False) -> None:
    """Refuse anything but a finite number that is at least zero, or above it if `positive`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{what} must be a finite number, not {value!r}.")
    if value < 0 or (positive and value == 0):
        least = "above 0" if positive else "0 or more"
        raise InputError(f"{what} must be {least}, not {float(value):g}.")


def require_count(what: str, value: object, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number, {least} or more, not {value!r}.")


def builtin(value: Any) -> Any:
    """A NumPy scalar as Python's own. JSON refuses some, and `text * (value > 0)` fails on all."""
    return value.item() if isinstance(value, np.generic) else value


def hold_builtins(record: object) -> None:
    """For the `__post_init__` of a frozen dataclass, whose caller may work in NumPy or pandas."""
    vars(record).update({name: builtin(value) for name, value in vars(record).items()})
