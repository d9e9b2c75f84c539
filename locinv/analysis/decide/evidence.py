"""What a list of networks is known to show, and what it is not."""

import math
from typing import NamedTuple

from locinv.model.units import Units


class Evidence(NamedTuple):
    """Sentences of plain text."""

    proven: tuple[str, ...]
    not_proven: tuple[str, ...]


def at_most(value: float, units: Units) -> str:
    """An upper limit, rounded so that it still is one."""
    return units.money(math.ceil(value))


def at_least(value: float, units: Units) -> str:
    return units.money(math.floor(value))
