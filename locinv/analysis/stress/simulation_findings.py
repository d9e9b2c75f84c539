"""What a simulation shows, and why it differs from the model, in sentences of plain text."""

from collections.abc import Iterator

from locinv.analysis.stress.estimates import CHANCE
from locinv.analysis.stress.findings import Finding
from locinv.analysis.stress.simulation_result import Simulation
from locinv.model.wording import counted, listed


def simulation_findings(simulation: Simulation) -> list[Finding]:
    """The verdict on service, then each cause of a difference that is at work."""
    return [
        _service(simulation),
        *_more_uncertainty(simulation),
        *_lumps(simulation),
        *_remedy(simulation),
        _stock(simulation),
        *_overflow(simulation),
        *_caveats(simulation),
    ]


def _service(simulation: Simulation) -> Finding:
    service = simulation.network.service_level
    figures = (
        f"Stock lasts until the supplier's next delivery {service.simulated:.1%} of the time. "
        f"The plan is {service.predicted:.1%}."
    )
    if not service.differs:
        return Finding("The service level holds", figures)
    if service.difference > 0:
        return Finding("Service is better than planned", figures)
    by_dc = {name: dc.measures.service_level.simulated for name, dc in simulation.dcs.items()}
    worst = min(by_dc, key=by_dc.__getitem__)
    lowest = f" {worst} does worst, at {by_dc[worst]:.1%}." if len(by_dc) > 1 else ""
    return Finding("The service level is missed", figures + lowest)


def _more_uncertainty(simulation: Simulation) -> Iterator[Finding]:
    conditions, dcs = simulation.conditions, simulation.dcs.values()
    causes = []
    if conditions.lead_time_cv:
        causes.append(f"lead times that vary by {conditions.lead_time_cv:.0%}")
    if conditions.correlation:
        causes.append(f"a correlation of {conditions.correlation:g} between customers")
    spread, planned = sum(dc.spread for dc in dcs), sum(dc.model_spread for dc in dcs)
    if not causes or spread <= planned * (1 + 1e-9):
        return
    effect = "stock can run out, and no safety stock was planned for that"
    if planned:
        effect = (
            f"demand swings {spread / planned:.1f} times as much while a DC waits for its supplier "
            "as its safety stock allows for"
        )
    text = f"With {listed(causes)}, {effect}."
    if conditions.correlation:
        text += " When customers peak together, one's quiet week no longer covers another's rush."
    if (overtaking := sum(dc.overtaking for dc in dcs) / len(dcs)) >= 0.005:
        text += f" It helps that {overtaking:.0%} of orders overtake an earlier one that is late."
    yield Finding("There is more uncertainty than planned for", text)


def _lumps(simulation: Simulation) -> Iterator[Finding]:
    if undershoots := [dc.undershoot for dc in simulation.dcs.values() if dc.undershoot]:
        below = _quantity(simulation, sum(undershoots) / len(undershoots))
        yield Finding(
            "A large sale skips past the reorder point",
            f"So a DC orders late: on average it is already {below} below that point.",
        )
    smooth = [name for name, dc in simulation.dcs.items() if not dc.undershoot]
    if simulation.conditions.lumpy and smooth:
        yield Finding(
            "Some demand is too steady to be lumpy",
            f"At {listed(smooth)} each sale would be tiny, so demand is left as a steady flow.",
        )


def _remedy(simulation: Simulation) -> Iterator[Finding]:
    service, dcs = simulation.network.service_level, simulation.dcs.values()
    needed, held = sum(dc.safety_stock_needed for dc in dcs), sum(dc.safety_stock for dc in dcs)
    if service.differs and service.difference < 0 and needed > held:
        promise = simulation.result.instance.settings.service_level
        yield Finding(
            "More safety stock would keep the promise",
            f"Reaching {promise:.1%} at every DC takes about {_quantity(simulation, needed)} in "
            f"place of {held:,.0f}.",
        )


def _stock(simulation: Simulation) -> Finding:
    stock, cost = simulation.network.average_stock, simulation.network.stock_cost
    text = (
        f"The DCs hold {_quantity(simulation, stock.simulated)} on average, against a plan of "
        f"{stock.predicted:,.0f}."
    )
    if not stock.differs and not cost.differs:
        return Finding("Stock and its cost are as planned", text)
    money = simulation.result.instance.settings.units.money(round(abs(cost.difference)))
    text += f" That costs {money} a year {'more' if cost.difference > 0 else 'less'}."
    dcs = simulation.dcs.values()
    resized = sum(dc.order_quantity / 2 + dc.safety_stock for dc in dcs) - stock.predicted
    returned, owed = sum(dc.returned_stock for dc in dcs), sum(dc.backorders for dc in dcs)
    causes = {
        "the model lets erratic demand dip below zero, as if goods were returned": returned,
        "the plan counts what customers are still owed as negative stock": owed,
        "some order sizes had to be changed": resized,
    }
    main = max(causes, key=causes.__getitem__)
    if stock.differs and stock.covers(stock.predicted + sum(causes.values()), CHANCE):
        text += f" The main reason is that {main}."
        text += " Lumpy demand leaves that out." * (causes[main] == returned)
    if not stock.differs:
        return Finding("The cost of stock is not as planned", text)
    return Finding(
        f"There is {'more' if stock.difference > 0 else 'less'} stock than planned", text
    )


def _overflow(simulation: Simulation) -> Iterator[Finding]:
    shares = {name: dc.overflowing for name, dc in simulation.dcs.items() if dc.overflowing >= 0.01}
    if shares:
        worst = max(shares, key=shares.__getitem__)
        yield Finding(
            f"Deliveries overfill {counted(len(shares), 'DC')}",
            "The plan leaves just enough room after an average week, but after a quiet one more "
            f"stock is left. At {worst}, {shares[worst]:.0%} of deliveries do not fit. The "
            "simulation takes them in anyway.",
        )


def _caveats(simulation: Simulation) -> Iterator[Finding]:
    dcs, instance = simulation.dcs, simulation.result.instance
    if instance.products is not None and len(instance.products) > 1:
        yield Finding(
            f"The {len(instance.products):,} products are simulated as one flow",
            "It swings as much as all of them added up, as one product's stock cannot cover for "
            "another's. The service level is that of a typical product, not of all at once.",
        )
    changed = [name for name, dc in dcs.items() if dc.order_quantity != dc.model_order_quantity]
    if changed:
        yield Finding(
            "Some order sizes were changed",
            f"At {listed(changed)} the planned order is next to nothing, or unlimited. The "
            "simulation orders a small lot in the first case and a year's demand in the second.",
        )
    if certain := [name for name, dc in dcs.items() if not dc.model_spread]:
        yield Finding(
            "Some DCs face no risk in the plan",
            f"At {listed(certain)} demand is certain or supply is instant, so none runs out.",
        )
    design = simulation.result.design
    if left_out := [name for name in (design.levels if design else ()) if name not in dcs]:
        yield Finding("Some DCs hold no stock", f"Not simulated: {listed(left_out)}.")
    if simulation.stopped:
        yield Finding("Stopped early", f"The figures rest on {simulation.runs} runs, so are rough.")


def _quantity(simulation: Simulation, amount: float) -> str:
    return simulation.result.instance.settings.units.quantity(round(amount))
