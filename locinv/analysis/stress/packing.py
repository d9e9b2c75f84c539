"""A quick, tight packing of displaced customers into the room that other DCs have left."""

import numpy as np

from locinv.model import Instance
from locinv.model.arrays import Bools, Floats, Ints
from locinv.model.inventory import policy

TRIES = 1000  # random orders of the customers, for each DC


def pack(problem: Instance, displaced: int, seed: int) -> Ints:
    """A DC row for each of the first so many customers, or the last DC's where there is no room.

    The other customers are the DCs' own, in the same order. DCs are filled one at a time, and the
    fullest go first, since few customers fit there.
    """
    rng, lost = np.random.default_rng(seed), len(problem.dcs) - 1
    customers, rows = problem.customers, np.arange(displaced)
    fits_alone = [
        (problem.routes.find(np.full(displaced, j), rows) >= 0)
        & _fits(problem, j, displaced + j, customers.demand[rows], customers.variance[rows])
        for j in range(lost)
    ]
    placed = np.full(displaced, lost)
    for j in sorted(range(lost), key=lambda j: fits_alone[j].sum()):
        waiting = np.flatnonzero(fits_alone[j] & (placed == lost))
        if len(waiting):
            placed[_fill(problem, j, displaced + j, waiting, rng)] = j
    return placed


def _fill(problem: Instance, dc: int, own: int, waiting: Ints, rng: np.random.Generator) -> Ints:
    """The most demand that the DC takes from any of many queues, skipping whoever does not fit."""
    customers = problem.customers
    queues = rng.permuted(np.tile(waiting[:, None], TRIES), axis=0)
    taken, demand, variance = np.zeros(queues.shape, bool), np.zeros(TRIES), np.zeros(TRIES)
    for turn, k in enumerate(queues):
        more, more_variance = customers.demand[k], customers.variance[k]
        taken[turn] = _fits(problem, dc, own, demand + more, variance + more_variance)
        demand += more * taken[turn]
        variance += more_variance * taken[turn]
    best = np.argmax(demand)
    return np.asarray(queues[taken[:, best], best])


def _fits(problem: Instance, dc: int, own: int, demand: Floats, variance: Floats) -> Bools:
    """Whether the DC can take this much on top of its own."""
    customers, row = problem.customers, np.array([dc])
    load = demand + customers.demand[own], variance + customers.variance[own]
    return policy(problem, row, *load, problem.levels.capacity[row]).fits
