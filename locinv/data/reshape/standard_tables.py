"""The stage as a whole: the tables as they were read in, and the standard ones out."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from locinv.data.columns import ADDRESS, SIZE
from locinv.data.detect import recognition
from locinv.data.detect.identifiers import Names
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table
from locinv.data.reshape import demand, joins, sites
from locinv.data.reshape.geocoding import geocode
from locinv.data.reshape.grouping import group_customers
from locinv.data.reshape.lanes import join_lanes
from locinv.data.reshape.missing_values import fill_demand, fill_missing
from locinv.data.reshape.network import Network
from locinv.data.reshape.orders import customers_from_orders
from locinv.data.reshape.products import with_holding_factors
from locinv.data.reshape.repeated_rows import combine_repeated_rows, name_by_place


def standard_tables(tables: Sequence[Table], context: Context, *, all_opened: bool) -> Network:
    """Unless all files were opened, what is missing may be in one that was not."""

    def named(name: str) -> list[Table]:
        return [table for table in tables if table.name == name]

    def only(name: str) -> Table | None:
        return next(iter(named(name)), None)

    roles = [table for role in context.roles.values() for table in recognition.tables_of(role)]
    has_lanes = not all_opened or "lanes" in roles
    settings = only("settings") or Table("settings", 1)

    products = only("products")
    has_shares = products is not None and "demand_share" in products
    for table in named("orders") if has_shares else ():
        table.leave_out("product", "a table of products gives the mix")
    customers, measured = _customers(named("customers"), named("orders"), settings, context)
    if measured is not None:
        products = (
            measured if products is None else with_holding_factors(measured, products, context)
        )
    dcs = _joined(named("dcs"), context)
    if dcs is None and all_opened and "dcs" not in roles:
        dcs = sites.sites_named_in([*named("levels"), *named("lanes"), *named("inbound")], context)
    for table in (table for table in (customers, dcs) if table is not None):
        for locations in named("locations"):
            joins.join_locations(table, locations, context.findings)
    levels = _levels(named("levels"), dcs, context)
    network = Network(
        customers, dcs, levels, None, settings, only("assumptions"), has_lanes,
        only("suppliers"), only("inbound"), only("rates"), products,
    )  # fmt: skip

    _find_places(network, context, dcs_given="dcs" in roles)
    if (
        network.customers is not None
        and (network.dcs is not None or "dcs" not in roles)
        and all_opened
    ):
        sites.add_proposed_sites(network, context)
    customers, dcs = network.customers, network.dcs
    if network.levels is None and dcs is not None and all_opened and "levels" not in roles:
        network.levels = _one_level_each(dcs)
    if customers and dcs and "customer" in customers and "dc" in dcs:
        network.lanes = join_lanes(named("lanes"), dcs, customers, context)
    fill_missing(network, context)
    return network


def _find_places(network: Network, context: Context, *, dcs_given: bool) -> None:
    has_lanes, country = network.has_lanes, None
    needed = not has_lanes or network.inbound_by_distance
    if (customers := network.customers) is not None:
        _region_as_group(customers, context)
        customers = _located(customers, context, needed, None)
        countries = Counter(customers.texts("country") if "country" in customers else ())
        country = next(iter(countries.most_common(1)), (None,))[0]
        network.customers = customers = group_customers(customers, context, has_lanes=has_lanes)
    if network.dcs is not None:
        network.dcs = _located(network.dcs, context, needed, country)
    elif customers is not None and not has_lanes and not dcs_given:
        network.dcs = sites.todays_sites(customers, context, country)
    if network.suppliers is not None:
        name_by_place(network.suppliers, "supplier")
        needed = network.inbound_by_distance
        network.suppliers = _located(network.suppliers, context, needed, country)


def _region_as_group(customers: Table, context: Context) -> None:
    declined = any("group" in match.chosen for match in context.matches)
    several = "region" in customers and len(customers["region"].unique()) > 1
    if several and "group" not in customers and not declined:
        customers["group"] = customers["region"]


def _customers(
    sheets: list[Table], orders: list[Table], settings: Table, context: Context
) -> tuple[Table | None, Table | None]:
    """And the products that the orders name. Several rows are made yearly, and then added."""
    for table in sheets:
        name_by_place(table, "customer")
        demand.settle_periods(table, context)
    for i, table in enumerate(sheets):
        if "customer" in table and len(table["customer"].unique()) < len(table):
            demand.to_yearly(table, context)
        sheets[i] = combine_repeated_rows(table, context)
    customers, products = _joined(sheets, context), None
    if orders:
        customers, products = customers_from_orders(
            orders, customers, _unit_name(settings, context), context
        )
    if customers is not None:
        fill_demand(customers, settings, context)
        demand.to_yearly(customers, context)
    return customers, products


def _unit_name(settings: Table, context: Context) -> str:
    given = settings.texts("unit_name")[0] if "unit_name" in settings else ""
    return given or context.basis.unit_name or "units"


def _joined(sheets: list[Table], context: Context) -> Table | None:
    main = next((t for t in sheets if t.match is not None and not t.match.is_piece), None)
    if main is not None:
        if main.name == "dcs":
            name_by_place(main, "dc")
        for piece in (table for table in sheets if table is not main):
            joins.join_piece(main, piece, context.findings)
    return main


def _levels(pieces: list[Table], dcs: Table | None, context: Context) -> Table | None:
    if not pieces:
        return None
    names = Names("DC", dcs.texts("dc"), dcs.label) if dcs is not None and "dc" in dcs else None
    levels = joins.join_levels(pieces, names, context.findings)
    for name in (column.name for column in SIZE if dcs is not None and column.name in dcs):
        assert dcs is not None
        if name not in levels and names is not None and "dc" in levels:
            levels[name] = dcs[name][names.find(levels["dc"])]  # the same at each of a DC's levels
        else:
            message = f"Its {name} is left out, as {levels.label} gives it."
            context.findings.warnings.append(dcs.problem(message, ""))
            _forget_problems(dcs, name, context)
            dcs.leave_out(name, f"{levels.label} gives it")
    return levels


def _forget_problems(table: Table, name: str, context: Context) -> None:
    """What is wrong in a column does not matter once it is left out."""
    if (cells := table.cells.get(name)) is not None and name in cells.match.columns:
        where = cells.match.sheet.label, table.name, cells.match.header(name)
        problems = context.findings.problems
        problems[:] = [p for p in problems if (p.file, p.table, p.column) != where]


def _one_level_each(dcs: Table) -> Table:
    names = [name for name in ("dc", *(column.name for column in SIZE)) if name in dcs]
    cells = {name: dcs.cells[name] for name in names if name in dcs.cells}
    return Table("levels", len(dcs), dcs.match, {name: dcs[name] for name in names}, cells)


def _located(table: Table, context: Context, needed: bool, country: str | None) -> Table:
    if np.isfinite(table.location).all() and len(table):
        grouped_by = ["postal_code", "country"] * bool(context.answers.group_postal)
        grouped_by += ["region"] * ("group" in table and "group" not in table.cells)
        for column in (c for c in ADDRESS if c.name in table.cells and c.name not in grouped_by):
            table.cells[column.name].match.leave_out(column.name, "the coordinates are given")
        return table
    return geocode(table, context, needed=needed, country=country)
