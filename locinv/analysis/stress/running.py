"""What the stress tests share: the design they start from, and their progress."""

from collections.abc import Callable
from typing import NamedTuple

from locinv.model import Design, InputError, Pricing, Result


class Step(NamedTuple):
    """How far a stress test has got."""

    done: float
    total: float


OnProgress = Callable[[Step], object] | None
ShouldStop = Callable[[], bool] | None


def solved(result: Result) -> tuple[Design, Pricing]:
    """The design of a result and its price, or an `InputError` that says why it has none."""
    if not isinstance(result, Result):
        raise InputError(f"A stress test needs the result of a solve, not {type(result).__name__}.")
    if result.design is None or result.pricing is None:
        raise InputError(f"There is no design to test. {result.summary()}")
    return result.design, result.pricing
