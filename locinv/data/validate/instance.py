"""The stage as a whole: the standard tables in, and an instance or every problem out."""

from typing import NamedTuple

from locinv.data import limits
from locinv.data.columns import LANE_FIGURES
from locinv.data.detect import recognition
from locinv.data.detect.match import Context
from locinv.data.detect.table import AXES, Table
from locinv.data.problems import Problem, Remedy, quote
from locinv.data.reshape.network import Network
from locinv.data.reshape.requirements import require_column
from locinv.data.starter_values import STARTER_NAMES
from locinv.data.validate import extensions, tables
from locinv.data.validate.likely_units import doubtful_units
from locinv.data.validate.settings import settings_of
from locinv.model import Customers, Dcs, Instance, Lanes
from locinv.model.routes import Coordinates
from locinv.model.wording import listed


class Validated(NamedTuple):
    instance: Instance | None  # it is whole only if there is no problem
    # As far as they could be read, for a preview. A figure that is missing or wrong is NaN.
    customers: Customers | None
    dcs: Dcs | None
    coordinates: Coordinates | None


def validate(network: Network, context: Context, *, all_opened: bool) -> Validated:
    """Each table is checked whatever is wrong with the others, so all problems show at once."""
    customer_table, dc_table = network.customers, network.dcs
    if all_opened:
        _require_tables(network, context)
    _take_up_assumptions(network.assumptions, context)
    customer_names = None if customer_table is None else tables.names_of(customer_table, context)
    dc_names = None if dc_table is None else tables.names_of(dc_table, context)
    kind = _coordinates(network, context)

    customers = dcs = levels = lanes = instance = None
    if customer_table is not None:
        location = customer_table.location if kind else None
        customers = tables.customers_of(customer_table, customer_names, dc_names, location, context)
    if dc_table is not None:
        dcs = tables.dcs_of(dc_table, dc_names, dc_table.location if kind else None, context)
        if network.levels is not None:
            levels = tables.levels_of(network.levels, dc_table, dc_names, dcs, context)
    if (given := network.lanes) is not None:
        figures = {
            column.name: given[column.name] for column in LANE_FIGURES if column.name in given
        }
        lanes = Lanes(given["dc"], given["customer"], **figures)
    suppliers = inbound = None
    if dcs is not None and dc_names is not None:
        suppliers, inbound = extensions.supply_of(network, dc_names, dcs, kind, context)
    rates = extensions.rates_of(network, context)
    products = extensions.products_of(network.products, context)
    settings = settings_of(network, context)
    context.findings.warnings += doubtful_units(network, context)
    if customers is not None and dcs is not None and levels is not None:
        if len(customers) <= limits.MAX_CUSTOMERS or not context.findings.problems:
            limits.check_size(len(customers), len(dcs), len(lanes or ()))
        instance = Instance(
            customers, dcs, levels, lanes, settings, kind,
            suppliers=suppliers, inbound=inbound, rates=rates, products=products,
        )  # fmt: skip
    return Validated(instance, customers, dcs, kind)


def _require_tables(network: Network, context: Context) -> None:
    given = {table for role in context.roles.values() for table in recognition.tables_of(role)}
    problems = context.findings.problems
    if not given & {"customers", "orders"}:
        problems.append(
            Problem(
                "There is no customers table, and no order history.",
                "Add a file with each customer's demand and place, or say which file holds that.",
                remedies=(Remedy("tables", "customers", "FILE"),),
            )
        )
    elif network.dcs is None and network.customers is not None and "dcs" not in given:
        if network.customers.coordinates is None:
            message = (
                "There is no dcs table, and the customers have no places to propose sites among."
            )
            fix = "Give them coordinates, towns or postal codes, or add dcs.csv and lanes.csv."
        else:
            message, fix = "There is no dcs table.", "Add dcs.csv, or have some sites proposed."
        if not (network.has_lanes and problems):
            problems.append(Problem(message, fix, remedies=(Remedy("tables", "dcs", "FILE"),)))


def _coordinates(network: Network, context: Context) -> Coordinates | None:
    """What both tables have. Where lanes are given, places serve only the map."""
    if network.customers is None or network.dcs is None:
        return None
    both, findings, kind = (network.customers, network.dcs), context.findings, network.coordinates
    halves = [
        (t, axis)
        for t in both
        for axes in AXES.values()
        if any(a in t for a in axes)
        for axis in axes
    ]
    if not all([require_column(table, axis, context) for table, axis in halves]):  # noqa: C419
        return None
    fix = "Give both tables lat and lon, a town or a postal code, or both x and y"
    if kind is None and not network.has_lanes:
        message = (
            "There is no lanes table, and customers and DCs do not have coordinates of one kind."
        )
        findings.problems.append(Problem(message, f"{fix}, or add lanes.csv."))
    elif kind is None:
        for table in (table for table in both if table.coordinates):
            message = "Its coordinates are left out, as the other table has none of their kind."
            findings.warnings.append(table.problem(message, f"{fix}, to see a map."))
    for table in both if kind and not findings.problems else ():
        unplaced = table.take(table.unplaced)
        if len(unplaced):
            names = listed(
                [quote(name) for name in unplaced.texts("dc" if "dc" in table else "customer")]
            )
            said = findings.warnings if network.has_lanes else findings.problems
            message = f"There is no place for {names}{', so there is no map' * network.has_lanes}."
            said.append(table.problem(message, "Add the coordinates, a town or a postal code."))
            kind = None
    return kind


def _take_up_assumptions(table: Table | None, context: Context) -> None:
    """Those that were saved with the data come first."""
    if table is None or not require_column(table, "assumption", context):
        return
    context.findings.assumptions[:0] = table.texts("assumption")
    if "starter" in table and "starter_value" in table:
        saved = zip(table.texts("starter"), table["starter_value"].tolist(), strict=True)
        for name, value in (pair for pair in saved if pair[0] in STARTER_NAMES):
            context.findings.starter_values.setdefault(name, value)
