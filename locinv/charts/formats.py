"""Numbers as planners read them. `instance.settings.units` adds the currency and the units."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from locinv.model.units import Units
from locinv.model.wording import amount, compact

if TYPE_CHECKING:  # it imports pandas, which is slow
    from locinv.analysis.comparison import CostChange

__all__ = ["Units", "amount", "compact", "cost_difference", "percent", "signed"]


def percent(fraction: float, decimals: int = 1) -> str:
    """A fraction as a percentage.

    >>> percent(0.9751), percent(-0.00012, 2)
    ('97.5%', '−0.01%')
    """
    return f"{fraction:z,.{decimals}%}".replace("-", "−")


def signed(change: float, form: Callable[[float], str] = amount) -> str:
    """A change with its sign, unless it rounds to nothing.

    >>> signed(-1200), signed(0.02, percent), signed(0.00001, percent)
    ('−1,200', '+2.0%', '0.0%')
    """
    size = form(abs(change))
    return size if size == form(0) else f"{'+' if change > 0 else '−'}{size}"


def cost_difference(
    change: "CostChange", base: float = 0.0, units: Units | None = None
) -> tuple[str, bool | None]:
    """Its text, with its share of any `base`, and whether it is a saving: None unless proven."""
    found = signed(round(change.found), units.short_money if units else compact)
    if round(change.found) == 0:
        return "no change", None
    if not change.real:
        return f"{found}, too close to call", None
    share = f" ({signed(change.found / base, partial(percent, decimals=2))})" if base else ""
    return found + share, change.found < 0
