"""Numbers as planners read them. Money has no sign, as the data names no currency."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # it imports pandas, which is slow
    from locinv.analysis.comparison import CostChange


def amount(value: float) -> str:
    """With thousands separators, and decimals only where they matter.

    >>> amount(1234567.8), amount(12.345), amount(0.04567), amount(3.0)
    ('1,234,568', '12.3', '0.0457', '3')
    """
    text = f"{value:,.0f}" if abs(value) >= 100 else f"{value + 0.0:.3g}"
    return text.replace("-", "−", 1) if value < 0 else text


def compact(value: float) -> str:
    """Three significant figures, for labels with little room.

    >>> compact(1234567.8), compact(-45210), compact(999_900), compact(812.4)
    ('1.23M', '−45.2k', '1M', '812')
    """
    rounded = float(f"{value:.3g}")
    for size, suffix in ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k")):
        if abs(rounded) >= size:
            return amount(rounded / size) + suffix
    return amount(value)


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


def cost_difference(change: "CostChange", base: float = 0.0) -> tuple[str, bool | None]:
    """Its text, with its share of any `base`, and whether it is a saving: None unless proven."""
    found = signed(round(change.found), compact)
    if round(change.found) == 0:
        return "no change", None
    if not change.real:
        return f"{found}, within the gaps", None
    share = f" ({signed(change.found / base, partial(percent, decimals=2))})" if base else ""
    return found + share, change.found < 0
