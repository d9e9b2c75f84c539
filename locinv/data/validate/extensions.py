"""Suppliers, inbound lanes, rate bands and products, from their standard tables."""

from dataclasses import replace

import numpy as np

from locinv.data.columns import TABLES
from locinv.data.detect.identifiers import Names, pair_keys, refuse_repeats
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table
from locinv.data.formats.grid import equals
from locinv.data.problems import quote
from locinv.data.reshape.network import Network
from locinv.data.reshape.requirements import require_column, require_rows
from locinv.data.reshape.supply import TERMS
from locinv.data.validate.tables import names_of
from locinv.model import Dcs
from locinv.model.routes import Coordinates
from locinv.model.tables import Inbound, Products, Rates, Suppliers
from locinv.model.wording import listed


def supply_of(
    network: Network, dc_names: Names, dcs: Dcs, kind: Coordinates | None, context: Context
) -> tuple[Suppliers | None, Inbound | None]:
    table, lanes, suppliers, names = network.suppliers, network.inbound, None, None
    if table is not None and (names := names_of(table, context)):
        location = table.location if _is_placed(table, kind, lanes is None, context) else None
        suppliers = Suppliers(tuple(names.ids), table.values.get("lead_time_days"), location)
    if lanes is None or not _is_complete(lanes, ("supplier", "dc"), context):
        return suppliers, None
    if names is None:
        ids = tuple(filter(None, dict.fromkeys(lanes.texts("supplier"))))
        names, suppliers = Names("supplier", ids, lanes.label), Suppliers(ids)
    own = lanes.take(np.arange(len(lanes.cells["dc"].rows)))  # the rest are those of proposed sites
    pairs = (n.resolve(own.cells[k], own[k]) for k, n in (("supplier", names), ("dc", dc_names)))
    refuse_repeats(own.cells["dc"], pair_keys(*pairs), "This supplier's lane to {} is a duplicate.")
    supplier, dc = names.find(lanes["supplier"]), dc_names.find(lanes["dc"])
    unsupplied = ~np.isin(np.arange(len(dcs)), dc) & (np.array(dcs.status) != "closed")
    if unsupplied.any() and (dc >= 0).all():
        which = listed([quote(dcs.ids[j]) for j in np.flatnonzero(unsupplied)])
        message = f"No supplier has a lane to {which}, which therefore cannot open."
        context.findings.warnings.append(lanes.problem(message, "Add one if it should."))
    figures = (lanes.values.get(name, np.full(len(lanes), np.nan)) for name in TERMS)
    return suppliers, Inbound(supplier, dc, *figures)


def rates_of(network: Network, context: Context) -> Rates | None:
    """The bands may come in any order."""
    table, lanes = network.rates, network.lanes
    if table is None or not _is_complete(table, ("up_to_km", "unit_cost"), context):
        return None
    ends = table["up_to_km"]
    keys = np.where(np.isnan(ends), -1, np.unique(ends, return_inverse=True)[1])
    refuse_repeats(table.cells["up_to_km"], keys, "The band up to {} is a duplicate.")
    if lanes is not None and ("unit_cost" in lanes or "distance_km" not in lanes):
        message = f"It is left out, as {lanes.label} gives each lane's cost."
        fix = "To price lanes by these bands, give them only a distance."
        context.findings.warnings.append(table.problem(message, fix))
        return None
    bands = table.take(np.argsort(ends))
    return Rates(bands["up_to_km"], bands["unit_cost"], bands.values.get("transit_days"))


def products_of(table: Table | None, context: Context) -> Products | None:
    if table is None:
        return None
    names = names_of(table, context)
    if not (require_column(table, "demand_share", context) and names):
        return None
    figures = {c.name: table[c.name] for c in TABLES["products"][1:] if c.name in table}
    for name in (n for n in figures if n.endswith("_share") and not figures[n].any()):
        problem = table.problem(f"Every {name} is 0.", "Give at least one product a share.")
        context.findings.problems.append(replace(problem, column=name))
    return Products(tuple(names.ids), **figures)


def _is_complete(table: Table, columns: tuple[str, ...], context: Context) -> bool:
    given = [require_column(table, name, context) for name in columns]
    return all(given) and require_rows(table, "Add some, or leave the table out.", context)


def _is_placed(suppliers: Table, kind: Coordinates | None, needed: bool, context: Context) -> bool:
    """Without inbound lanes a supplier needs a place. With them, that serves only the map."""
    findings, unplaced = context.findings, suppliers.unplaced & ~equals(suppliers["supplier"], "")
    if kind is not None and suppliers.coordinates == kind and not unplaced.any():
        return True
    if kind is None or suppliers.coordinates != kind:
        message = "Suppliers, DCs and customers do not all have places of one kind."
    else:
        names = listed([quote(name) for name in suppliers.take(unplaced).texts("supplier")])
        message = f"There is no place for {names}."
    fix = "Give them coordinates, towns or postal codes"
    if needed and not findings.problems:
        findings.problems.append(suppliers.problem(message, f"{fix}, or add inbound.csv."))
    elif not needed and suppliers.coordinates is not None:
        findings.warnings.append(suppliers.problem(message, f"{fix}, to see them on the map."))
    return False
