"""The default heuristic: one core proves a bound while the others search for designs."""

from locinv.solvers.bounds.feasibility import settle_feasibility
from locinv.solvers.bounds.tree import Tree
from locinv.solvers.heuristic.search import Search
from locinv.solvers.run import Run
from locinv.solvers.solution import Draft, Hints
from locinv.solvers.tracks import Track, follow_all


class Heuristic:
    """Its tracks, ready to follow. The first design is found and reported on the way."""

    def __init__(self, run: Run, start: Draft | None, seed: int) -> None:
        self.run, self.hints, self.seed = run, Hints(), seed
        self.search = Search(run, self.hints, seed)
        self.search.begin(start)
        run.report()
        run.prove(run.floor)
        self.tree = Tree(run, self.hints, seed)
        self.designs, self.bounds = self.search.track(), self._bounds()

    def carry_on(self) -> None:
        if not self.run.over:
            more = self.more_searches(self.run.limits.cores - 2)
            follow_all(self.run, [self.designs, self.bounds, *more])

    def more_searches(self, count: int) -> list[Track]:
        """For spare cores. Each has a current design of its own, and they share the best."""
        seeds = [[self.seed, i + 1] for i in range(count)]
        return [Search(self.run, self.hints, seed).track() for seed in seeds]

    def _bounds(self) -> Track:
        feasibility = settle_feasibility(self.run, self.seed)
        for _ in self.tree.track():
            if self.run.best is None and self.tree.root is not None:
                next(feasibility, None)
            yield
