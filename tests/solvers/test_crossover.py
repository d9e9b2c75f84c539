"""Two towns too far apart to share a DC, each with a cheap site and a dear one."""

import numpy as np

from locinv.model import Customers, Dcs, Instance, Lanes, Levels
from locinv.solvers.heuristic.crossover import Crossover
from locinv.solvers.problem import problem_of
from locinv.solvers.solution import Draft, solution_of

WEST_CHEAP, WEST_DEAR, EAST_CHEAP, EAST_DEAR = range(4)


def towns():
    ids, ones, none = tuple("abcd"), np.ones(4), np.zeros(4)
    dc, customer = np.divmod(np.arange(16), 4)
    return problem_of(
        Instance(
            Customers(ids, demand=ones, variance=none, promised_days=ones),
            Dcs(ids, none, none, none, none, none, status=("candidate",) * 4),
            Levels(np.arange(4), ids, capacity=3 * ones, fixed_cost=np.array([10.0, 20, 10, 20])),
            Lanes(dc, customer, unit_cost=np.where(dc // 2 == customer // 2, 1.0, 100.0)),
        )
    )


def draws(own, other):
    problem = towns()
    own, other = (solution_of(problem, np.repeat(dcs, 2)) for dcs in (own, other))
    crossover = Crossover(problem, np.random.default_rng(0))
    crossover.parents.append(Draft(other.dc_of, other.option))
    return [crossover.draw(own, np.full(4, 6.0), unit_price=1.0, noise=0.0) for _ in range(20)]


def test_it_takes_the_area_where_the_other_design_is_better_and_keeps_the_rest():
    drawn = list(filter(None, draws([WEST_CHEAP, EAST_DEAR], [WEST_DEAR, EAST_CHEAP])))
    assert drawn
    for draft, area in drawn:
        assert draft.dc_of.tolist() == [WEST_CHEAP, WEST_CHEAP, EAST_CHEAP, EAST_CHEAP]
        assert draft.option.tolist() == [0, -1, 0, -1]
        assert area.tolist() == [EAST_CHEAP]


def test_it_takes_nothing_from_a_design_that_is_nowhere_better():
    assert not any(draws([WEST_CHEAP, EAST_CHEAP], [WEST_DEAR, EAST_DEAR]))
    assert not any(draws([WEST_CHEAP, EAST_CHEAP], [WEST_CHEAP, EAST_CHEAP]))
