"""What happens when one DC goes down and the others take on its customers."""

import time
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from locinv.analysis.stress.reassignment import Reassignment, reassign
from locinv.analysis.stress.running import OnProgress, ShouldStop, Step, solved
from locinv.model import Design, Instance, Pricing, Result, price
from locinv.model.errors import require_amount
from locinv.model.side_constraints import misses
from locinv.solvers import warm_up


@dataclass(frozen=True, eq=False)
class DcLoss:
    """The loss of one DC. Demand is in units a year, and costs are yearly."""

    dc: str
    demand: float  # that it served
    moved: Mapping[str, str]  # customer → the DC that takes it on
    unserved: tuple[str, ...]
    unserved_demand: float
    extra_cost: float  # of the moves; the unserved are priced as if they stayed
    late_demand: float  # in the whole network
    extra_late_demand: float
    fixed_cost: float  # of the lost DC: still paid in an outage, saved if it closes for good
    pricing: Pricing  # afterwards, with the unserved still at the lost DC
    least_unserved: float  # proven: no reassignment leaves less
    least_extra_cost: float | None  # proven: none serves the same customers for less
    proven: bool  # both figures meet their bounds
    target_shares: tuple[float, ...] = ()  # of all demand, served within each target's limit


@dataclass(frozen=True, eq=False, repr=False)
class DcLosses:
    result: Result
    ranked: tuple[DcLoss, ...]  # worst first: by unserved demand, then by extra cost
    stopped: bool  # early, so some DCs are missing

    def __getitem__(self, dc: str) -> DcLoss:
        return {loss.dc: loss for loss in self.ranked}[dc]

    def __repr__(self) -> str:
        return f"<DcLosses, worst first: {', '.join(loss.dc for loss in self.ranked)}>"


def lose_each_dc(
    result: Result,
    *,
    time_limit: float = 6.0,
    seed: int = 0,
    on_progress: OnProgress = None,
    should_stop: ShouldStop = None,
) -> DcLosses:
    """Take each open DC away in turn, and move its customers to the other open DCs.

    Those keep their levels, suppliers and own customers. As much demand as possible is served,
    whole customers at a time, and then as cheaply as possible. The `time_limit`, in seconds, is
    shared among the DCs. Each loss has its `unserved_demand` in units a year and its yearly
    `extra_cost`.

    >>> import locinv
    >>> losses = locinv.lose_each_dc(locinv.solve(locinv.sample("tiny")))
    >>> losses, losses["South"].unserved
    (<DcLosses, worst first: North, South>, ('Cedar', 'Dale'))
    """
    design, pricing = solved(result)
    require_amount("time_limit", time_limit, positive=True)
    warm_up()
    deadline = time.perf_counter() + time_limit
    # The small DCs are quickly proven, and leave their time to the large ones.
    rows = sorted(pricing.dcs.open.tolist(), key=lambda j: np.sum(pricing.customers.dc == j))
    losses: list[DcLoss] = []
    for j in rows:
        share = (deadline - time.perf_counter()) / (len(rows) - len(losses))
        seconds = min(max(share, time_limit / len(rows) / 4), time_limit / min(len(rows), 3))
        answer = reassign(result.instance, pricing, j, seconds, seed, should_stop)
        if should_stop and should_stop():
            break
        losses.append(_price_loss(result.instance, design, pricing, j, answer))
        if on_progress:
            on_progress(Step(len(losses), len(rows)))
    losses.sort(key=lambda loss: (-loss.unserved_demand, -loss.extra_cost))
    return DcLosses(result, tuple(losses), stopped=len(losses) < len(rows))


def priced_after(instance: Instance, design: Design, moved: Mapping[str, str]) -> Pricing:
    """The unserved are priced as if they stayed, or failing them would look like a saving."""
    suppliers = design.suppliers
    if instance.suppliers is not None and suppliers.keys() != design.levels.keys():
        chosen = price(instance, design).dcs.option.supplier  # each DC keeps the one that it had
        suppliers = {
            dc: instance.suppliers.ids[chosen[instance.dcs.row[dc]]] for dc in design.levels
        }
    return price(instance, Design({**design.assignment, **moved}, design.levels, suppliers))


def _price_loss(
    instance: Instance, design: Design, pricing: Pricing, lost: int, answer: Reassignment
) -> DcLoss:
    after = priced_after(instance, design, answer.moved)
    customers, unserved = instance.customers, after.customers.dc == lost
    rows = np.arange(len(customers))
    extra_cost = after.total_cost - pricing.total_cost
    late_before, late_after = (
        float(customers.demand[~unserved & (side.customers.days_late > 0)].sum())
        for side in (pricing, after)
    )
    unserved_demand = float(customers.demand[unserved].sum())
    return DcLoss(
        dc=instance.dcs.ids[lost],
        demand=float(pricing.dcs.demand[lost]),
        moved=answer.moved,
        unserved=tuple(customers.ids[k] for k in np.flatnonzero(unserved & (customers.demand > 0))),
        unserved_demand=unserved_demand,
        extra_cost=extra_cost,
        late_demand=late_after,
        extra_late_demand=late_after - late_before,
        fixed_cost=float(instance.levels.fixed_cost[pricing.dcs.level[lost]]),
        pricing=after,
        least_unserved=min(answer.least_unserved, unserved_demand),
        least_extra_cost=None if answer.could_save is None else extra_cost - answer.could_save,
        proven=answer.proven,
        target_shares=tuple(
            float(
                customers.demand @ ~(unserved | misses(instance, target, rows, after.customers.dc))
            )
            / (float(customers.demand.sum()) or 1.0)
            for target in instance.constraints.service_targets
        ),
    )
