"""Numbers, counts and lists as they stand in a sentence."""

import math
from collections.abc import Callable, Sequence

MOST_NAMED = 5


def listed(names: Sequence[str]) -> str:
    """Names in a sentence. Semicolons part them where they hold commas of their own.

    >>> listed(["Lyon", "Rome", "Milan"]), listed(["Reno, NV", "Waco, TX", "Troy, NY"])
    ('Lyon, Rome and Milan', 'Reno, NV; Waco, TX and Troy, NY')
    """
    if len(names) > MOST_NAMED + 1:
        names = [*names[:MOST_NAMED], f"{len(names) - MOST_NAMED:,} more"]
    comma = "; " if any("," in name for name in names) else ", "
    return " and ".join(part for part in (comma.join(names[:-1]), *names[-1:]) if part)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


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


def three_figures(value: float, way: Callable[[float], int]) -> float:
    """A proven limit of 0 or more, rounded up or down so that it still holds.

    >>> three_figures(529_100, math.ceil), three_figures(391_900, math.floor)
    (530000.0, 391000.0)
    """
    step = 10.0 ** (math.floor(math.log10(value)) - 2) if value > 0 else 1.0
    return way(value / step) * step
