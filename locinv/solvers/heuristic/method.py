"""The default heuristic: one core searches for designs while the other proves a bound."""

from locinv.solvers.bounds.feasibility import settle_feasibility
from locinv.solvers.bounds.tree import Tree
from locinv.solvers.heuristic.search import Search
from locinv.solvers.run import Run
from locinv.solvers.solution import Hints, Layout
from locinv.solvers.tracks import Track, follow_both


class Heuristic:
    """Its two tracks, ready to follow. The first design is found and reported on the way."""

    def __init__(self, run: Run, start: Layout | None, seed: int) -> None:
        self.run, self.hints = run, Hints()
        search = Search(run, self.hints, seed)
        search.begin(start)
        run.report()
        run.prove(run.floor)
        self.tree = Tree(run, self.hints, seed)
        self.designs, self.bounds = search.track(), self._bounds(seed)

    def carry_on(self) -> None:
        if not self.run.over:
            follow_both(self.run, self.designs, self.bounds)

    def _bounds(self, seed: int) -> Track:
        feasibility = settle_feasibility(self.run, seed)
        for _ in self.tree.track():
            if self.run.best is None and self.tree.root is not None:
                next(feasibility, None)
            yield
