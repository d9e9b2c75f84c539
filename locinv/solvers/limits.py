"""What a caller may set about a solve."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from locinv.model.errors import InputError, require_amount, require_count

MOST_THREADS = 64


@dataclass(frozen=True)
class Limits:
    seconds: float
    gap: float
    iterations: int | None
    threads: int
    should_stop: Callable[[], bool]

    def __post_init__(self) -> None:
        if self.seconds != math.inf:
            require_amount("time_limit", self.seconds, positive=True)
        require_amount("gap", self.gap)
        if self.gap >= 1:
            raise InputError(f"gap is a fraction below 1, such as 0.001, not {self.gap:g}.")
        if self.iterations is not None:
            require_count("iterations", self.iterations, least=1)
        require_count("threads", self.threads, least=1)

    @property
    def cores(self) -> int:
        """One under a budget of iterations, as the timing of more would make a run unrepeatable."""
        return min(self.threads, MOST_THREADS) if self.iterations is None else 1


@dataclass(frozen=True)
class Annealing:
    """Parameters of the paper's three methods. Those left out are fitted to the instance.

    Attributes:
        initial_temperature: T₀, in money a year.
        cooling_rate: DR, the share of each temperature that the next one has.
        freezing_temperature: FT, in money a year. Annealing ends below it.
        moves_per_temperature: MN. For tabu search, the neighbours that each step chooses from.
        tabu_tenure: For how many listed moves one may not be undone.
        transfer_move: Add a fifth move, which is not in the paper: one customer goes to any other
            DC, opening it if it is closed.

    >>> import locinv
    >>> ours = locinv.Annealing(cooling_rate=0.9, transfer_move=True)
    >>> tiny = locinv.sample("tiny")
    >>> result = locinv.solve(tiny, "sa-ts", annealing=ours, iterations=20)
    >>> result.design == locinv.solve(tiny).design
    True
    """

    initial_temperature: float | None = None
    cooling_rate: float | None = None
    freezing_temperature: float | None = None
    moves_per_temperature: int | None = None
    tabu_tenure: int | None = None
    transfer_move: bool = False

    def __post_init__(self) -> None:
        for name in ("initial_temperature", "cooling_rate", "freezing_temperature"):
            if getattr(self, name) is not None:
                require_amount(name, getattr(self, name), positive=True)
        for name, least in (("moves_per_temperature", 1), ("tabu_tenure", 0)):
            if getattr(self, name) is not None:
                require_count(name, getattr(self, name), least)
        if self.cooling_rate is not None and self.cooling_rate >= 1:
            raise InputError(f"cooling_rate must be below 1, not {self.cooling_rate:g}.")
        if (self.freezing_temperature or 0) > (self.initial_temperature or math.inf):
            raise InputError("freezing_temperature must not be above initial_temperature.")
