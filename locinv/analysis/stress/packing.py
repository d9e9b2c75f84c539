"""A quick, tight packing of displaced customers into the room that other DCs have left.

In a `problem`, the first so many customers are the displaced. The others are the DCs' own, one for
each DC but the last, which is the lost one.
"""

import numpy as np

from locinv.model import Instance
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.inventory import Policy, policy
from locinv.model.options import Options, options_at

TRIES = 1000  # random queues of the customers, for each DC


def pack(problem: Instance, displaced: int, seed: int) -> Ints:
    """A DC row for each displaced customer: the lost DC's where there is no room.

    DCs are filled one at a time, starting with those where the fewest customers fit.
    """
    rng, lost = np.random.default_rng(seed), len(problem.dcs) - 1
    fitting = [fits_alone(problem, j, displaced) for j in range(lost)]
    placed = np.full(displaced, lost)
    for j in sorted(range(lost), key=lambda j: fitting[j].sum()):
        waiting = np.flatnonzero(fitting[j] & (placed == lost))
        if len(waiting):
            placed[_fill(problem, j, displaced, waiting, rng)] = j
    return placed


def fits_alone(problem: Instance, dc: int, displaced: int) -> Bools:
    """For each displaced customer, whether the DC has a lane to it and room for it."""
    customers, rows = problem.customers, np.arange(displaced)
    has_lane = problem.routes.find(np.full(displaced, dc), rows) >= 0
    load = customers.demand[rows], customers.variance[rows]
    return has_lane & policy_with(problem, dc, displaced, *load).fits


def policy_with(
    problem: Instance, dc: int, displaced: int, demand: Floats, variance: Floats
) -> Policy:
    """The DC's policy with each of these loads on top of its own."""
    customers = problem.customers
    own = slice(displaced + dc, displaced + dc + 1)  # empty for the lost DC
    load = demand + customers.demand[own].sum(), variance + customers.variance[own].sum()
    return policy(problem, option_of(problem, dc), *load)


def option_of(problem: Instance, dc: int) -> Options:
    """Each DC has one level, in its own row, and one supplier."""
    row = np.array([dc])
    return options_at(problem, row, row, np.array([0]))


def _fill(
    problem: Instance, dc: int, displaced: int, waiting: Ints, rng: np.random.Generator
) -> Ints:
    """The most demand that the DC takes from any of many queues, skipping whoever does not fit."""
    customers = problem.customers
    queues = rng.permuted(np.tile(waiting[:, None], TRIES), axis=0)
    taken, demand, variance = np.zeros(queues.shape, bool), np.zeros(TRIES), np.zeros(TRIES)
    for turn, k in enumerate(queues):
        load = demand + customers.demand[k], variance + customers.variance[k]
        taken[turn] = policy_with(problem, dc, displaced, *load).fits
        demand, variance = np.where(taken[turn], load, (demand, variance))
    best = np.argmax(demand)
    return np.asarray(queues[taken[:, best], best])
