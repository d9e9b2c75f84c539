"""Each open DC's (Q, R) policy under random demand, beside what the model predicts for it."""

import numpy as np

from locinv.analysis.stress.running import OnProgress, ShouldStop, Step, solved
from locinv.analysis.stress.simulation_result import Conditions, Simulation
from locinv.model import InputError, Result
from locinv.model.errors import require_amount, require_count
from locinv.model.inventory import stock_rates

RUNS = 50
FEWEST_RUNS = 5  # that give an interval worth having, so a stop waits for them
MOST_YEARS = 100_000


def simulate(
    result: Result,
    *,
    years: float = 2000,
    lead_time_cv: float = 0.0,
    correlation: float = 0.0,
    lumpy: bool = False,
    seed: int = 0,
    on_progress: OnProgress = None,
    should_stop: ShouldStop = None,
) -> Simulation:
    """Run each open DC for about so many `years`, shared among 50 independent runs.

    Three things that the model leaves out can be added: `lead_time_cv`, the standard deviation of
    a lead time over its mean, and the `correlation` between any two customers' demands, both from
    0 to 1; and `lumpy` demand in place of normal. The same seed gives the same figures.

    `network` and each of `dcs` has the service level (α), the fill rate, the average stock in units
    and the yearly cost of inbound freight and stock: as predicted, as simulated, and the margin of
    a 95% confidence interval.

    >>> import locinv
    >>> result = locinv.solve(locinv.sample("tiny"))
    >>> service = locinv.simulate(result, years=200, correlation=1).network.service_level
    >>> round(service.predicted, 3), service.simulated + service.margin < service.predicted
    (0.977, True)
    """
    from locinv.analysis.stress.dc_simulator import DcSimulator  # loads Numba

    _, pricing = solved(result)
    _check(years, lead_time_cv, correlation, seed)
    instance, conditions = result.instance, Conditions(lead_time_cv, correlation, lumpy)
    simulators = {
        instance.dcs.ids[j]: DcSimulator(instance, pricing, j, conditions, seed)
        for j in stocking_dcs(result)
    }
    if not simulators:
        raise InputError(
            "There is no stock to simulate: no open DC has both demand and a cost of holding or "
            "ordering it."
        )

    for runs in range(1, RUNS + 1):
        for simulator in simulators.values():
            simulator.run(years / RUNS)
        if on_progress:
            on_progress(Step(runs, RUNS))
        if runs >= FEWEST_RUNS and should_stop and should_stop():
            break
    dcs = {dc: simulator.outcome() for dc, simulator in simulators.items()}
    return Simulation(result, dcs, conditions, years, seed, runs, stopped=runs < RUNS)


def stocking_dcs(result: Result) -> list[int]:
    """The rows of the open DCs that have a stock policy to simulate."""
    _, pricing = solved(result)
    rates, stock = stock_rates(result.instance, pricing.dcs.option), pricing.dcs.policy
    has_costs = rates.cycle_holding + rates.cost_per_order > 0
    stocking = (pricing.dcs.demand > 0) & (has_costs | (stock.safety_stock > 0))
    return [int(j) for j in np.flatnonzero(stocking)]


def _check(years: float, lead_time_cv: float, correlation: float, seed: int) -> None:
    require_amount("years", years, positive=True)
    require_count("seed", seed, least=0)
    limits = (
        ("years", years, MOST_YEARS),
        ("lead_time_cv", lead_time_cv, 1),
        ("correlation", correlation, 1),
    )
    for name, value, most in limits:
        require_amount(name, value)
        if value > most:
            raise InputError(f"{name} must be at most {most:,}, not {value:g}.")
