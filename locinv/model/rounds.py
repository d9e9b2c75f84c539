"""What each round of the outer approximation solved and proved."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

BoundSource = Literal["lagrangian", "outer"]
BOUND_SOURCES = {"lagrangian": "Lagrangian relaxation", "outer": "outer approximation"}


class Breakpoints(NamedTuple):
    """Where a DC's secants meet √D and √V, rising from 0. Empty if that root costs nothing."""

    demand: tuple[float, ...]
    variance: tuple[float, ...]


@dataclass(frozen=True)
class Round:
    lower_bound: float | None  # the most that the rounds so far have proven, without other help
    total_cost: float | None  # of the best design known at its end
    seconds: float  # from the start of the solve to its end
    lanes: int  # in its model, after elimination
    dcs: Mapping[str, Breakpoints]  # those in its model
    finished: bool = True  # if not, it is under way, and the figures are those at its start

    @property
    def breakpoints(self) -> int:
        return sum(len(dc.demand) + len(dc.variance) for dc in self.dcs.values())

    def to_dict(self) -> dict[str, Any]:
        names = ("lower_bound", "total_cost", "breakpoints", "seconds", "lanes")
        return {name: getattr(self, name) for name in names}
