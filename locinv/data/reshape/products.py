"""The table of products: the user's, or the mix that an order history shows."""

import math

import numpy as np

from locinv.data.detect.identifiers import Names
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table
from locinv.data.formats.grid import distinct, texts_of
from locinv.data.reshape.demand_history import History
from locinv.model.wording import counted

_UNNAMED = "(not named)"
_BOUGHT_TOGETHER = 1.1  # the safety stock of the model over that of the products one by one


def measured_products(lines: Table, history: History, context: Context) -> Table | None:
    """None unless the history names several. Those that were only ever returned are left out."""
    mix = history.mix
    if mix is None or np.count_nonzero(mix.units) < 2:
        lines.leave_out("product", "it names only one product")
        return None
    names = [name or _UNNAMED for name in distinct(lines["product"])[0].to_pylist()]
    values = {"product": texts_of(names), "demand_share": mix.units / mix.units.sum()}
    note = (
        f"The mix of {counted(int(np.count_nonzero(mix.units)), 'product')} is measured from the "
        "orders. Every customer is taken to buy that same mix, and each DC to order its products "
        "together and hold safety stock of each."
    )
    if mix.variance is not None and history.variance is not None and mix.variance.any():
        values["variance_share"] = mix.variance / mix.variance.sum()
        if (ratio := math.sqrt(history.variance.sum() / mix.variance.sum())) > _BOUGHT_TOGETHER:
            note += (
                " Products are taken to vary independently. These are bought together, so their "
                f"safety stock is overstated by about {ratio - 1:.0%}."
            )
    context.findings.assumptions.append(note)
    table = Table("products", len(mix.units), None, values, source=lines.label)
    return table.take(mix.units > 0)


def with_holding_factors(measured: Table, given: Table, context: Context) -> Table:
    """For a sheet of products that has no shares of its own."""
    if "product" in given and "holding_factor" in given and len(given):
        rows = Names("product", given.texts("product"), given.label).find(measured["product"])
        measured["holding_factor"] = np.where(rows < 0, 1.0, given["holding_factor"][rows])
        if lacking := int((rows < 0).sum()):
            note = f"{given.label} lacks {counted(lacking, 'product')} of the orders."
            context.findings.guess(f"{note} Their holding factor is 1.", "Add them.")
    given.leave_out("variance_share", "the orders give the shares")
    return measured
