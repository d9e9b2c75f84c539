"""The start and the cooling of the paper's methods: steps 1, 7 and 8 of section 3.2.2."""

import math
from collections.abc import Generator

import numpy as np

from locinv.solvers.limits import Annealing
from locinv.solvers.paper.defaults import COOLING_RATE, DEFAULTS
from locinv.solvers.paper.moves import move_for
from locinv.solvers.paper.state import State, adopt, construct, state_for
from locinv.solvers.paper.walk import Rules, memory_for, walk
from locinv.solvers.random_numbers import random_state_from
from locinv.solvers.run import Run
from locinv.solvers.solution import Draft, solution_of
from locinv.solvers.tracks import Track

VISITS = 5000  # neighbours in a slice of work, which is what `iterations` counts


def paper_track(run: Run, method: str, start: Draft | None, seed: int, given: Annealing) -> Track:
    problem, rng = run.problem, np.random.default_rng(seed)
    state = yield from _first_solution(run, start, rng)
    walker = _Walker(run, state, given.transfer_move)
    customers, usual = len(problem.demand), DEFAULTS[method, given.transfer_move]
    tenure = given.tabu_tenure
    if tenure is None:
        tenure = math.ceil(usual.tenure * math.sqrt(customers))

    if method == "ts":
        sample = max(given.moves_per_temperature or round(usual.sample * customers), 2)
        while True:
            yield from walker.visit(Rules(math.inf, tenure, sample), sample)

    rate, freezing = given.cooling_rate or COOLING_RATE, given.freezing_temperature
    temperature = given.initial_temperature or max(
        usual.initial_share * walker.typical_rise(), freezing or 0.0
    )
    freezing = freezing or temperature * usual.freezing_share
    stages = math.floor(math.log(freezing / temperature, rate)) + 1
    for stages_left in range(stages, 0, -1):  # step 8
        visits = given.moves_per_temperature or walker.visits_left() // stages_left + 1
        rules = Rules(float(temperature), tenure if method == "sa-ts" else 0, 1)
        yield from walker.visit(rules, visits)
        temperature *= rate  # step 7
    walker.offer_best()


class _Walker:
    """Cuts the walk into slices."""

    def __init__(self, run: Run, state: State, transfer_move: bool) -> None:
        self.run, self.state, self.started = run, state, run.seconds
        self.move = move_for(run.problem, state, transfer_move=transfer_move)
        self.memory = memory_for(state)
        self.visited = 0
        self.offer_best()

    def visit(self, rules: Rules, visits: int) -> Track:
        while visits > 0:
            now = min(visits, max(VISITS // rules.sample, 1) * rules.sample)
            walk(self.run.problem, self.state, self.move, self.memory, rules, now)
            slices = (self.visited + now) // VISITS - self.visited // VISITS
            visits, self.visited = visits - now, self.visited + now
            if slices:
                self.offer_best()
            yield from [None] * slices

    def offer_best(self) -> None:
        self.run.offer(solution_of(self.run.problem, self.memory.best_dc_of.copy()))

    def typical_rise(self) -> float:
        """The median rise in cost among the first solution's neighbours."""
        changes = self.memory.changes
        never_choose = Rules(math.inf, 0, len(changes) + 1)
        walk(self.run.problem, self.state, self.move, self.memory, never_choose, len(changes))
        rises = changes[(changes > 0) & np.isfinite(changes)]
        return float(np.median(rises)) if len(rises) else 1.0

    def visits_left(self) -> int:
        """What the budget allows, or else the clock at the pace so far."""
        run = self.run
        if run.limits.iterations is not None:
            return run.limits.iterations * VISITS - self.visited
        pace = max(self.visited, len(self.memory.changes)) / (run.seconds - self.started)
        return int(pace * min(run.seconds_left, 1e6))


def _first_solution(
    run: Run, start: Draft | None, rng: np.random.Generator
) -> Generator[None, None, State]:
    problem = run.problem
    state = state_for(problem, random_state_from(rng))
    if start is not None and (start.dc_of >= 0).all():
        solution = solution_of(problem, start.dc_of)
        if solution.cost < math.inf:
            adopt(problem, state, solution.dc_of, solution.option)
            return state

    customers = rng.permutation(len(problem.demand))
    while True:
        forced = np.flatnonzero(problem.must_open)
        optional = rng.permutation(np.flatnonzero(~problem.must_open & (problem.option_count > 0)))
        forced = np.append(forced, optional[: max(problem.min_dcs - len(forced), 0)])
        if construct(problem, state, customers, forced):
            return state
        # Where a random order has failed, the largest customers go first.
        customers = np.argsort(-problem.size * rng.uniform(0.8, 1, len(customers)))
        yield
