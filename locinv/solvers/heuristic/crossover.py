"""Taking one area from another design, which may be better there though dearer as a whole.

Two DCs are linked by the demand that one serves in this design and the other in that. A set of
DCs with weak links to the rest serves much the same customers in both, so it can be exchanged.
"""

from collections import deque

import numpy as np

from locinv.model.arrays import Floats, Ints
from locinv.solvers.dc_cost import unconstrained_costs
from locinv.solvers.problem import LocationProblem
from locinv.solvers.random_numbers import log_uniform
from locinv.solvers.solution import Draft, Solution, loads

MOST_PARENTS, CANDIDATES = 12, 3
MOST_EXCHANGED = 24  # DCs, of both designs together
FEWEST_NEIGHBOURS, MOST_NEIGHBOURS = 2, 8  # whose customers may move too
CUT_LINK_COST = 0.01, 0.1  # its range, as a share of what it costs to move that demand


class Crossover:
    def __init__(self, problem: LocationProblem, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.parents: deque[Draft] = deque(maxlen=MOST_PARENTS)  # each assigns every customer

    def draw(
        self, solution: Solution, multipliers: Floats, unit_price: float, noise: float
    ) -> tuple[Draft, Ints] | None:
        """A draft, and its open DCs near enough to be affected.

        None unless some exchange looks like a saving at the bound's `multipliers`, give or take
        `noise`. `unit_price` is what it costs to move a unit of demand.
        """
        problem, rng = self.problem, self.rng
        own = Draft(solution.dc_of, solution.option)
        other = self.parents[rng.integers(len(self.parents))]
        used = np.flatnonzero((own.option >= 0) | (other.option >= 0))
        differing = np.flatnonzero((own.option != other.option)[used])
        if len(differing) == 0:
            return None
        links = np.zeros((len(used), len(used)))
        pairs = np.searchsorted(used, own.dc_of), np.searchsorted(used, other.dc_of)
        np.add.at(links, pairs, problem.demand)
        links += links.T
        np.fill_diagonal(links, 0.0)

        dearer = self._reduced_costs(other, multipliers) - self._reduced_costs(own, multipliers)
        capacity = self._capacity(own)
        larger, spare = self._capacity(other) - capacity, capacity.sum() - problem.throughput.sum()
        link_cost, least, best = log_uniform(rng, *CUT_LINK_COST) * unit_price, 0.0, used[:0]
        for seed in rng.choice(differing, CANDIDATES):
            order, cut = _grown_from(seed, links, rng)
            dcs = used[order]
            score = np.cumsum(dearer[dcs]) + link_cost * cut + noise * rng.normal(size=len(cut))
            allowed = (np.cumsum(larger[dcs]) >= -spare) & (np.cumsum(other.option[dcs] >= 0) > 0)
            if (score := np.where(allowed, score, np.inf)).min() < least:
                least, best = score.min(), order[: score.argmin() + 1]
        if len(best) == 0:
            return None

        draft, pull = _exchanged(own, other, used[best]), links[best].sum(axis=0)
        pull[best], pull[draft.option[used] < 0] = 0.0, 0.0
        count = min(
            int(log_uniform(rng, FEWEST_NEIGHBOURS, MOST_NEIGHBOURS)), int((pull > 0).sum())
        )
        nearby = used[np.union1d(best, np.argsort(-pull)[:count])]
        return draft, nearby[draft.option[nearby] >= 0]

    def _reduced_costs(self, design: Draft, multipliers: Floats) -> Floats:
        """[j] what a DC and its lanes cost, less its customers' multipliers."""
        problem, (dc_of, option) = self.problem, design
        lanes = problem.lane_cost(dc_of) - multipliers[: len(dc_of)]
        costs = np.bincount(dc_of, lanes, len(option)).astype(np.float64)
        dcs = np.flatnonzero(option >= 0)
        demand, variance = (load[dcs] for load in loads(problem, dc_of))
        costs[dcs] += unconstrained_costs(problem.options[dcs, option[dcs]], demand, variance)
        return costs

    def _capacity(self, design: Draft) -> Floats:
        """[j] as far as any demand could use it."""
        problem, option = self.problem, design.option
        capacity = np.where(option >= 0, problem.capacity[np.arange(len(option)), option], 0.0)
        return np.asarray(np.minimum(capacity, problem.throughput.sum()))


def _grown_from(seed: int, links: Floats, rng: np.random.Generator) -> tuple[Ints, Floats]:
    """DCs in order of their links to those before, and the links that leave each prefix."""
    order, pull, weight = [seed], links[seed].copy(), links.sum(axis=1)
    cut, luck = [weight[seed]], rng.uniform(0.7, 1, len(pull)) / np.where(weight > 0, weight, 1.0)
    while len(order) < MOST_EXCHANGED:
        pull[order[-1]] = -np.inf
        if pull[i := int(np.argmax(pull * luck))] <= 0:
            break
        order.append(i)
        cut.append(cut[-1] + weight[i] - 2 * pull[i])
        pull += links[i]
    return np.array(order), np.array(cut)


def _exchanged(own: Draft, other: Draft, dcs: Ints) -> Draft:
    """Their customers go where `other` sends them, or have no DC if that is outside the set."""
    taken = np.isin(np.arange(len(own.option)), dcs)
    moved = np.where(taken[other.dc_of], other.dc_of, -1)
    return Draft(
        np.where(taken[own.dc_of], moved, own.dc_of), np.where(taken, other.option, own.option)
    )
