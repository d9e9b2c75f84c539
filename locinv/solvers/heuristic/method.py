"""The default heuristic: one core searches for designs while the other proves a bound."""

from collections import deque

from locinv.solvers.bounds.tree import Tree
from locinv.solvers.heuristic.search import Search
from locinv.solvers.run import Run
from locinv.solvers.solution import Layout
from locinv.solvers.tracks import follow_both


def solve_heuristically(run: Run, start: Layout | None, seed: int) -> None:
    hints: deque[Layout] = deque(maxlen=4)
    search = Search(run, hints, seed)
    search.begin(start)
    run.report()
    tree = Tree(run, hints)
    follow_both(run, search.track(), tree.track())
