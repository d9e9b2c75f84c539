"""Figures as the notes on an order history write them."""

import numpy as np


def counted(number: float, noun: str) -> str:
    """
    >>> counted(1, "line"), counted(1200, "line"), counted(2.5, "unit")
    ('1 line', '1,200 lines', '2.5 units')
    """
    return f"{figure(number)} {noun}{'' if number == 1 else 's'}"


def amount(number: float, unit_name: str) -> str:
    """
    >>> amount(2.5, "kg"), amount(1, "pallets"), amount(1, "boxes")
    ('2.5 kg', '1 pallet', '1 box')
    """
    if number == 1:
        unit_name = unit_name.removesuffix("es" if unit_name.endswith("xes") else "s")
    return f"{figure(number)} {unit_name}"


def figure(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"


def share(fraction: float) -> str:
    """
    >>> share(0.25), share(0.0123), share(0.0001)
    ('25%', '1.2%', 'under 0.1%')
    """
    if fraction < 0.001:
        return "under 0.1%"
    return f"{fraction:,.0%}" if fraction >= 0.1 else f"{fraction:.1%}"


def day(when: np.datetime64) -> str:
    return f"{when.item():%d %B %Y}".lstrip("0")
