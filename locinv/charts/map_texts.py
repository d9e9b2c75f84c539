"""What a map says about the DC or customer under the pointer."""

import numpy as np

from locinv.analysis.capacity import capacity_phrase
from locinv.analysis.names import LABEL_LENGTH
from locinv.charts.formats import percent
from locinv.charts.theme import plain
from locinv.model import Instance, Pricing
from locinv.model.arrays import Ints
from locinv.model.wording import counted


def about_customers(instance: Instance, pricing: Pricing | None, rows: Ints) -> list[str]:
    customers, units = instance.customers, instance.settings.units
    texts = [
        f"<b>{plain(customers.ids[k])}</b><br>{units.quantity(demand)} a year"
        for k, demand in zip(rows.tolist(), customers.demand[rows].tolist(), strict=True)
    ]
    if pricing is None:
        return texts
    served, dcs = pricing.customers, [plain(dc) for dc in instance.dcs.ids]
    columns = served.dc, served.transit_days, served.days_late, served.cost_to_serve
    return [
        f"{text}<br>From {dcs[j]} in {days:,.2f} days"
        f"{f', <b>{late:,.2f} late</b>' if late else ''}<br>Cost to serve {units.money(cost)}"
        for text, j, days, late, cost in zip(
            texts, *(column[rows].tolist() for column in columns), strict=True
        )
    ]


def about_open_dc(instance: Instance, pricing: Pricing, j: int) -> str:
    dcs, units = pricing.dcs, instance.settings.units
    level = instance.levels.name[dcs.level[j]]
    served = counted(int((pricing.customers.dc == j).sum()), "customer")
    return (
        f"<b>{plain(instance.dcs.ids[j])}</b> · level {plain(level, LABEL_LENGTH)}"
        f"<br>{served}, {units.quantity(dcs.demand[j])} a year"
        f"<br>{load_text(pricing, j)}"
        f"<br>Safety stock {units.quantity(dcs.policy.safety_stock[j])}"
        f"<br>Yearly cost {units.money(dcs.costs[j].sum())}"
    )


def load_text(pricing: Pricing, j: int) -> str:
    """How full an open DC is."""
    capacity = pricing.dcs.capacity[j]
    if np.isinf(capacity):
        return capacity_phrase(capacity).capitalize()
    return f"{percent(pricing.dcs.utilisation[j], 0)} of {capacity_phrase(capacity)}"
