"""Why simulated figures differ from the model's, in sentences of plain text."""

from collections.abc import Iterator

from locinv.analysis.stress.estimates import CHANCE
from locinv.analysis.stress.findings import Finding
from locinv.analysis.stress.simulation_result import Simulation
from locinv.model.wording import counted, listed


def simulation_findings(simulation: Simulation) -> list[Finding]:
    """The verdict on service, then each cause of a difference that is at work."""
    return [
        _service(simulation),
        *_added_conditions(simulation),
        *_remedy(simulation),
        _stock(simulation),
        *_overflow(simulation),
        *_caveats(simulation),
    ]


def _service(simulation: Simulation) -> Finding:
    service = simulation.network.service_level
    figures = (
        f"{service.simulated:.2%} of order cycles end without a stock-out, give or take "
        f"{service.margin * 100:.2f} points, where the model predicts {service.predicted:.2%}."
    )
    if service.differs:
        by_dc = {name: dc.measures.service_level.simulated for name, dc in simulation.dcs.items()}
        worst = min(by_dc, key=by_dc.__getitem__)
        if service.difference > 0:
            return Finding("Service is better than promised", figures)
        lowest = f" {worst} does worst, at {by_dc[worst]:.1%}." if len(by_dc) > 1 else ""
        return Finding("The service level is missed", figures + lowest)
    estimates = [service, *(dc.measures.service_level for dc in simulation.dcs.values())]
    if not all(estimate.agrees for estimate in estimates):
        figures += " Not every interval covers its prediction; one in twenty misses by chance."
    return Finding("The service level holds", figures)


def _added_conditions(simulation: Simulation) -> Iterator[Finding]:
    conditions, dcs = simulation.conditions, simulation.dcs.values()
    causes = []
    if conditions.lead_time_cv:
        causes.append(f"lead times that vary by {conditions.lead_time_cv:.0%}")
    if conditions.correlation:
        causes.append(f"a correlation of {conditions.correlation:g} between customers")
    spread, planned = sum(dc.spread for dc in dcs), sum(dc.model_spread for dc in dcs)
    if causes:
        text = (
            f"With {listed(causes)}, demand during a lead time has a standard deviation of "
            f"{spread:,.0f} units, added over the DCs. Safety stock was sized for {planned:,.0f}."
        )
        if conditions.correlation and spread > planned * (1 + 1e-9):
            text += " Customers who move together cancel out less, so pooling saves less."
        overtaking = sum(dc.overtaking for dc in dcs) / len(dcs)
        if overtaking >= 0.005:
            text += (
                f" {overtaking:.0%} of orders overtake an earlier one, which softens the effect "
                "of a late delivery."
            )
        yield Finding("The model plans for less uncertainty", text)

    undershoots = [dc.undershoot for dc in dcs if dc.undershoot]
    if undershoots:
        yield Finding(
            "Lumpy demand skips past the reorder point",
            f"A DC is on average {sum(undershoots) / len(undershoots):,.0f} units below it when "
            "it orders, and large surges are more common than the normal curve allows.",
        )
    smooth = [name for name, dc in simulation.dcs.items() if not dc.undershoot]
    if conditions.lumpy and smooth:
        yield Finding(
            "Some demand is too steady to be lumpy",
            f"At {listed(smooth)} the sales would be so small that normal demand is used.",
        )


def _remedy(simulation: Simulation) -> Iterator[Finding]:
    service, dcs = simulation.network.service_level, simulation.dcs.values()
    needed, held = sum(dc.safety_stock_needed for dc in dcs), sum(dc.safety_stock for dc in dcs)
    if service.differs and service.difference < 0 and needed > held:
        promise = simulation.result.instance.settings.service_level
        yield Finding(
            "More safety stock would keep the promise",
            f"Reaching {promise:.1%} at every DC takes about {needed:,.0f} units in place of "
            f"{held:,.0f}.",
        )


def _stock(simulation: Simulation) -> Finding:
    stock, cost = simulation.network.average_stock, simulation.network.stock_cost
    if not stock.differs and not cost.differs:
        return Finding(
            "Stock and its cost are as predicted",
            f"The DCs average {stock.simulated:,.0f} units, against {stock.predicted:,.0f}.",
        )
    dcs = simulation.dcs.values()
    resized = sum(dc.order_quantity / 2 + dc.safety_stock for dc in dcs) - stock.predicted
    omissions = {
        "{} that come back when normal demand dips below zero": sum(d.returned_stock for d in dcs),
        "{} that it takes off for backorders": sum(dc.backorders for dc in dcs),
        "{} from the changed order sizes": resized,
    }
    parts = [words.format(f"{units:,.0f}") for words, units in omissions.items() if units >= 0.5]
    total = stock.predicted + sum(omissions.values())
    text = f"The model's {stock.predicted:,.0f} units are half an order plus the safety stock."
    if parts:
        text += f" Add {', and '.join(parts)}: that makes {total:,.0f}"
        agrees = stock.covers(total, CHANCE)
        text += f", {'in line with' if agrees else 'against'} the {stock.simulated:,.0f} simulated."
    way = "more" if cost.difference > 0 else "less"
    text += f" Inbound and stock cost is {abs(cost.difference):,.0f} a year {way} than predicted."
    return Finding("Why stock and its cost differ", text)


def _overflow(simulation: Simulation) -> Iterator[Finding]:
    shares = {name: dc.overflowing for name, dc in simulation.dcs.items() if dc.overflowing >= 0.01}
    if shares:
        worst = max(shares, key=shares.__getitem__)
        yield Finding(
            f"Deliveries overfill {counted(len(shares), 'DC')}",
            "The storage rule leaves room for the average stock just after a delivery, but after "
            f"a quiet spell there is more. At {worst}, {shares[worst]:.0%} of deliveries lift "
            "stock above capacity. The simulation lets them.",
        )


def _caveats(simulation: Simulation) -> Iterator[Finding]:
    dcs = simulation.dcs
    changed = [name for name, dc in dcs.items() if dc.order_quantity != dc.model_order_quantity]
    if changed:
        yield Finding(
            "Some order sizes were changed",
            f"At {listed(changed)} the model's order size is next to nothing or unlimited, as "
            "happens when ordering or holding is free. The simulation uses a small lot for the "
            "first and a year's demand for the second.",
        )
    certain = [name for name, dc in dcs.items() if not dc.model_spread]
    if certain:
        yield Finding(
            "Some DCs face no risk in the model",
            f"{listed(certain)}: with no variability or no lead time, it predicts no stock-outs.",
        )
    design = simulation.result.design
    left_out = [name for name in (design.levels if design else ()) if name not in dcs]
    if left_out:
        yield Finding("Some DCs hold no stock", f"Not simulated: {listed(left_out)}.")
    if simulation.stopped:
        yield Finding("Stopped early", f"The intervals rest on {simulation.runs} runs.")
