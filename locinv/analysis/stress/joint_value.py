"""What is gained by choosing sites with stock and delay in view, over plain facility location."""

from dataclasses import dataclass, replace

import numpy as np

from locinv.analysis.stress.running import OnProgress, ShouldStop, Step, solved
from locinv.model import Design, Instance, Pricing, Progress, Result, price
from locinv.model.allowed import allowed_in
from locinv.model.errors import require_amount
from locinv.solvers import solve


@dataclass(frozen=True, eq=False, repr=False)
class JointValue:
    result: Result  # the joint model's
    plain: Result  # plain facility location's design, priced with all costs
    plain_search: Result  # the same design as plain facility location sees it, with its bound
    resized: tuple[str, ...]  # DCs whose level was changed afterwards to suit their stock
    stopped: bool

    @property
    def pricings(self) -> tuple[Pricing, Pricing]:
        """The plain design's, then the joint one's."""
        return solved(self.plain)[1], solved(self.result)[1]

    @property
    def saving(self) -> float:
        """A year, by the joint model. Negative only when `result` is short of optimal."""
        plain, joint = self.pricings
        return plain.total_cost - joint.total_cost

    @property
    def share_saved(self) -> float:
        """Of the plain design's cost."""
        return self.saving / self.pricings[0].total_cost if self.pricings[0].total_cost else 0.0

    @property
    def same_design(self) -> bool:
        return self.plain.design == self.result.design

    @property
    def solver_error(self) -> float | None:
        """The two solves' gaps together, as a yearly cost; None if either has no bound."""
        error = 0.0
        for result in (self.result, self.plain_search):
            if result.total_cost is None or result.lower_bound is None:
                return None
            error += max(result.total_cost - result.lower_bound, 0.0)
        return error

    @property
    def clear(self) -> bool:
        """Whether the saving is larger than the solvers' error could be."""
        return self.solver_error is not None and self.saving > self.solver_error

    def __repr__(self) -> str:
        return f"<JointValue: saves {self.saving:,.0f} a year>"


def value_of_joint_model(
    result: Result,
    *,
    time_limit: float = 4.0,
    seed: int = 0,
    on_progress: OnProgress = None,
    should_stop: ShouldStop = None,
) -> JointValue:
    """Solve for fixed and transport costs alone, then price that design in full beside `result`.

    The plain design obeys the same constraints. Under the storage rule it must leave room for its
    safety stock, and its DCs are then sized for their stock, as a planner's second step would.
    `time_limit` is in seconds. The `saving` is yearly, and `clear` says whether it is larger than
    the two solves could be out.

    >>> import locinv
    >>> value = locinv.value_of_joint_model(locinv.solve(locinv.sample("tiny")))
    >>> round(value.saving), value.clear
    (95, True)
    """
    design, _ = solved(result)
    require_amount("time_limit", time_limit, positive=True)

    def report(progress: Progress) -> None:
        if on_progress:
            on_progress(Step(min(progress.seconds, time_limit), time_limit))

    # Starting from the joint design, the search leaves it only for one that is really plainer.
    search = solve(
        ignoring_stock_and_delay(result.instance),
        time_limit=time_limit,
        seed=seed,
        start=design,
        on_progress=report,
        should_stop=should_stop,
    )
    chosen = search.design or design
    sized = _at_cheapest_levels(result.instance, chosen)
    return JointValue(
        result,
        plain=Result(result.instance, "plain facility location", sized),
        plain_search=search,
        resized=tuple(dc for dc, level in sized.levels.items() if level != chosen.levels[dc]),
        stopped=bool(should_stop and should_stop()),
    )


def ignoring_stock_and_delay(instance: Instance) -> Instance:
    """Handling, one-off costs, suppliers' freight and every rule stay as they are."""
    free, inbound = np.zeros(len(instance.dcs)), instance.inbound
    if inbound is not None:
        inbound = replace(inbound, shipment_cost=np.zeros(len(inbound)))
    return replace(
        instance,
        dcs=replace(instance.dcs, holding_cost=free, order_cost=free, shipment_cost=free),
        inbound=inbound,
        settings=replace(instance.settings, delay_penalty=0.0),
    )


def _at_cheapest_levels(instance: Instance, design: Design) -> Design:
    """The same design, with each DC at the level that costs least with its stock."""
    levels, allowed = instance.levels, allowed_in(instance).levels
    choices = {
        dc: [levels.name[n] for n in np.flatnonzero(allowed & (levels.dc == instance.dcs.row[dc]))]
        for dc in design.levels
    }
    best, cost = dict(design.levels), price(instance, design).dcs.costs.sum(axis=1)
    for rank in range(max(map(len, choices.values()), default=0)):
        trial = {dc: names[rank % len(names)] for dc, names in choices.items()}
        dcs = price(instance, replace(design, levels=trial)).dcs
        for dc, level in trial.items():
            j = instance.dcs.row[dc]
            if dcs.policy.fits[j] and dcs.costs[j].sum() < cost[j]:
                best[dc], cost[j] = level, dcs.costs[j].sum()
    return replace(design, levels=best)
