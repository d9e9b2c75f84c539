"""From sheets to tables with their columns matched."""

from locinv.data.answers import BY_LEVEL, MATRICES, Answers
from locinv.data.columns import COLUMNS, EXTENSIONS, KEYS, LANE_FIGURES, ORDERS, TABLES
from locinv.data.detect import exports, headers, linking, preferences, recognition
from locinv.data.detect.addresses import find_towns
from locinv.data.detect.columns_of_sheet import match_columns
from locinv.data.detect.extension_tables import INBOUND_NAMES, has_only_our_headers
from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Context, Match
from locinv.data.detect.pieces import PLACE_COLUMNS, with_pieces
from locinv.data.detect.recognition import UNKNOWN
from locinv.data.detect.sizes import admit
from locinv.data.formats.sheet import Sheet
from locinv.data.problems import Problem, Remedy, quote
from locinv.data.text import key
from locinv.model import InputError

_MAY_BE_A_MATRIX = (UNKNOWN, "lanes", "levels")


def match_sheets(sheets: list[Sheet], context: Context) -> None:
    """Sets the context's roles and matches."""
    answers = context.answers
    _check_answers(sheets, answers)
    layouts = [Layout.of(sheet, answers.header_rows.get(sheet.label)) for sheet in sheets]
    for header in answers.only:
        if not any(key(header) == key(title) for layout in layouts for title in layout.titles):
            raise InputError(f"No sheet has a column {quote(header)} to choose rows by.")
    tool = exports.exporting_tool(layouts)
    context.roles = recognition.assign_roles(layouts, answers, tool)

    # The places come first: they are small, and the other tables are known by naming them.
    places = _places(context)
    orders = _orders(context, places)
    places = with_pieces(context, places, orders)
    mains = [match for match in places if match.table in KEYS and not match.is_piece]
    others = _others(context, mains)
    for match in orders:
        linking.link(match, mains)
    context.matches = _without_rivals(context, places + orders + others)
    preferences.prefer_demands_unit(context)
    preferences.prefer_fixed_cost_to_opening_cost(context)
    if not context.of("lanes"):
        listed = any(match.table == "customers" for match in mains)
        for match in (m for m in (*mains, *orders * (not listed)) if not m.shared_keys):
            find_towns(match)
    if answers.use_names:
        preferences.prefer_names_to_codes(context)
    if tool is not None:
        for match in places:
            exports.adjust(tool, match)
        exports.report_unused(tool, context.roles, context.findings)


def _places(context: Context) -> list[Match]:
    """A table's main sheet is the one with its name, or else the first."""
    matches = [
        match_columns(context, layout, table)
        for layout, role in context.roles.items()
        for table in recognition.tables_of(role)
        if table in KEYS
    ]
    matches.sort(
        key=lambda m: (
            m.table,
            not recognition.is_named(m.layout, m.table),
            not PLACE_COLUMNS & m.columns.keys(),
        )
    )
    for match in matches:
        match.is_piece = match is not next(m for m in matches if m.table == match.table)
    return [match for match in matches if admit(match)]


def _orders(context: Context, places: list[Match]) -> list[Match]:
    """An order history gives way to a column of demand, unless the user asks for it."""
    _find_order_lines(context, places)
    with_demand = [
        m for m in places if "demand" in m.columns or (m.table == "customers" and m.across)
    ]
    matches = []
    for layout, role in context.roles.items():
        if role == "orders" and with_demand and layout.sheet.label not in context.answers.tables:
            context.roles[layout] = "ignore"
            context.findings.warnings.append(
                Problem(
                    f"It is left out: it looks like an order history, and "
                    f"{with_demand[0].sheet.label} gives the demand.",
                    "To take demand from the orders, say that it holds them.",
                    layout.sheet.label,
                    remedies=(Remedy("tables", "orders", layout.sheet.label),),
                )
            )
        elif role == "orders":
            matches.append(match_columns(context, layout, role))
    for match in with_demand if matches else ():
        match.across = {}
        for name in ("demand", "demand_std", "demand_variance", "demand_cv"):
            match.leave_out(name, "the order history gives the demand")
    return [match for match in matches if admit(match, parse=False)]


def _find_order_lines(context: Context, places: list[Match]) -> None:
    """Where one sheet has the orders' dates and places, another may have their quantities."""
    heads = [x for x, role in context.roles.items() if role == "orders"]
    found = [layout.candidates(ORDERS) for layout in heads]
    if not any("order" in columns and "quantity" not in columns for columns in found):
        return
    for layout, role in context.roles.items():
        is_free = (
            role in (UNKNOWN, "customers") and layout.sheet.label not in context.answers.tables
        )
        if is_free and {"order", "quantity"} <= layout.candidates(ORDERS).keys():
            context.roles[layout] = "orders"
            places[:] = [match for match in places if match.layout is not layout]


def _others(context: Context, mains: list[Match]) -> list[Match]:
    found = []
    for layout, role in context.roles.items():
        told = layout.sheet.label in context.answers.tables
        unsure = role in _MAY_BE_A_MATRIX and not told
        if (unsure or role in MATRICES) and _is_matrix(layout, mains) and unsure:
            role = context.roles[layout] = recognition.matrix_role(layout, context.findings)
        if role in MATRICES:
            found.append(Match(context, layout, "lanes", role=role))
        elif role in (*BY_LEVEL, *EXTENSIONS, "levels", "lanes", "settings", "assumptions"):
            (table,) = recognition.tables_of(role)
            match = match_columns(context, layout, table, role * (role in BY_LEVEL))
            if not (table == "inbound" and match.across):
                linking.link(match, mains)
            named = recognition.is_named(layout, role) and role != "suppliers"
            if told or named or _is_confirmed(match, mains):
                found.append(match)
            else:
                context.roles[layout] = UNKNOWN
        if context.roles[layout] == UNKNOWN and (inbound := _as_inbound(context, layout, mains)):
            context.roles[layout] = "inbound"
            found.append(inbound)
    return [match for match in found if admit(match)]


def _as_inbound(context: Context, layout: Layout, mains: list[Match]) -> Match | None:
    """Lanes that end at the DCs and start somewhere else, if they are called so or are needed."""
    ends = {"supplier", "dc", "inbound_cost"}
    dcs = next((main for main in mains if main.table == "dcs"), None)
    if dcs is None or not ends <= (found := layout.candidates(TABLES["inbound"])).keys():
        return None
    wanted = layout.is_called(INBOUND_NAMES) or "inbound_cost" not in dcs.columns
    if not wanted or "inbound" in context.roles.values():
        return None
    known = any(linking.names(layout, found["supplier"][0][1], main) for main in mains)
    if known or not linking.names(layout, found["dc"][0][1], dcs):
        return None
    return match_columns(context, layout, "inbound")


def _is_confirmed(match: Match, mains: list[Match]) -> bool:
    """Many a sheet has a column of costs. Lanes also name both ends, and levels give sizes."""
    if match.table == "levels":
        return bool(match.across or match.columns.keys() - {"dc"})
    if match.table == "suppliers":
        return _may_replace_the_dcs_terms(match, mains)
    if match.table == "inbound" and not match.across:
        dcs = [main for main in mains if main.table == "dcs"]
        return all(linking.names(match.layout, match.columns["dc"], main) for main in dcs)
    if match.table != "lanes":
        return True
    layout, by_table = match.layout, {main.table: main for main in mains}
    hinted = recognition.is_announced(layout, "lanes", match.context.answers)
    if not hinted and not any(column.name in match.columns for column in LANE_FIGURES):
        return False
    for table, name in KEYS.items():
        if name not in match.columns:
            return False
        rank = headers.rank(layout.headers[match.columns[name]], COLUMNS[name])
        plainly = rank is not None and not rank.vague
        main = by_table.get(table)
        if not (plainly or main is None or linking.names(layout, match.columns[name], main)):
            return False
    return True


def _may_replace_the_dcs_terms(suppliers: Match, mains: list[Match]) -> bool:
    """A list of contacts does not, where the DCs have their inbound cost or lead time."""
    own_terms = any(m.columns.keys() & {"inbound_cost", "lead_time_days"} for m in mains)
    placed = not PLACE_COLUMNS.isdisjoint(suppliers.columns)
    return (
        not own_terms
        or ("lead_time_days" in suppliers.columns and placed)
        or "inbound" in suppliers.context.roles.values()
        or has_only_our_headers(suppliers.layout, "suppliers")
    )


def _is_matrix(layout: Layout, mains: list[Match]) -> bool:
    """Its headers name places. With no table of DCs, they may be the first mention of them."""
    if linking.link_matrix(layout, mains):
        return True
    announced = recognition.hinted_matrix_role(layout) or recognition.is_named(layout, "lanes")
    lanes = layout.candidates(TABLES["lanes"])
    long = any(j > 0 and not rank.vague for ranked in lanes.values() for rank, j in ranked
               if rank.further == 0)  # fmt: skip
    only_customers = [match.table for match in mains] == ["customers"]
    return bool(announced and only_customers and not long and linking.names(layout, 0, mains[0]))


def _check_answers(sheets: list[Sheet], answers: Answers) -> None:
    labels = [sheet.label for sheet in sheets]
    for table, _, column in (answer.rpartition(".") for answer in answers.columns):
        if table in TABLES and column not in (c.name for c in TABLES[table]):
            raise InputError(f"The table {table} has no column {column}.")
    owners = {answer.rpartition(".")[0] for answer in answers.columns} - TABLES.keys()
    for label in sorted({*answers.tables, *answers.header_rows, *owners} - set(labels)):
        raise InputError(f"There is no table or file {quote(label)}, only: {', '.join(labels)}.")


def _without_rivals(context: Context, matches: list[Match]) -> list[Match]:
    """Each figure comes from one sheet. Order histories add up, and so may costs, if so told."""
    kept: list[Match] = []
    given: dict[tuple[str, str], Match] = {}
    for match in sorted(matches, key=lambda m: not recognition.is_named(m.layout, m.table)):
        gives = [(match.table, what) for what in _what_it_gives(match)]
        taken = next((what for what in gives if what in given), None)
        if taken is None:
            kept.append(match)
            given |= dict.fromkeys(gives, match)
            continue
        rival, label = given[taken], match.sheet.label
        message = f"Both this and {rival.sheet.label} seem to give the {taken[1]}."
        if [recognition.is_named(m.layout, m.table) for m in (rival, match)] == [True, False]:
            context.findings.warnings.append(match.problem(f"{message} This is left out.", ""))
        else:
            added = [Remedy("tables", "added-cost-matrix", label)] * (match.role == "cost-matrix")
            context.findings.problems.append(rivalry(message, label, *added))
    return [match for match in matches if match in kept]


def rivalry(message: str, label: str, *remedies: Remedy) -> Problem:
    fix = "Put them in one table, leave one out, or say what else it holds."
    return Problem(message, fix, label, remedies=(Remedy("tables", "ignore", label), *remedies))


def _what_it_gives(match: Match) -> list[str]:
    if match.table in ("orders", "locations") or match.role == "added-cost-matrix":
        return []
    if match.table == "lanes":
        figures = [
            c.name for c in LANE_FIGURES if c.name in (*match.columns, MATRICES.get(match.role))
        ]
        return figures or ["lanes"]
    if match.table in (*KEYS, "levels"):
        own = [*match.columns, *match.across]
        return [name for name in own if name not in (*KEYS.values(), "level", *PLACE_COLUMNS)]
    return [match.table]
