"""Which of a sheet's columns is which, by the user's answers, the headers and the values."""

from locinv.data.answers import BY_LEVEL
from locinv.data.columns import COLUMNS, KEYS, TABLES, VARIABILITY, column_of
from locinv.data.detect import contents, headers
from locinv.data.detect.across import match_levels_across, match_periods_across
from locinv.data.detect.extension_tables import is_inbound_matrix
from locinv.data.detect.kinds import choose_kind, kinds_column
from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Context, Match
from locinv.data.detect.settings import settings_across
from locinv.data.detect.unit_words import terms, tokens
from locinv.data.detect.units import convert
from locinv.data.formats.sheet import HEAD_ROWS
from locinv.data.problems import Remedy, quote
from locinv.data.text import key, stem_set, stems
from locinv.model import InputError

_UNIT_HEADERS = ("unitofmeasure", "uom", "units", "unit", "currency", "period", "frequency", "per")


def match_columns(context: Context, layout: Layout, table: str, role: str = "") -> Match:
    match = Match(context, layout, table, role=role)
    if table == "settings" and "value" not in layout.candidates(TABLES[table]):
        match.columns = settings_across(layout)
        if match.columns:
            match.role = "across"
            return match
    if table == "inbound" and is_inbound_matrix(layout, list(context.roles)):
        dcs = {header: j for j, header in enumerate(layout.headers) if j and header}
        return Match(context, layout, table, {"supplier": 0}, across={"inbound_cost": dcs})
    found = {
        name: _best(layout, name, ranked)
        for name, ranked in layout.candidates(TABLES[table]).items()
    }
    chosen = {
        column.name: context.answers.columns[answer]
        for owner in (table, layout.sheet.label)
        for column in TABLES[table]
        if (answer := f"{owner}.{column.name}") in context.answers.columns
    }
    several = {n for n in chosen if f"{layout.sheet.label}.{n}" not in context.answers.columns}
    given = {
        name: j
        for name, header in chosen.items()
        if header and (j := _position(layout, header, context, name in several)) is not None
    }
    names_it = {j for name, j in given.items() if name not in KEYS.values()}
    taken = set(given.values())
    match.chosen = frozenset(chosen)
    match.columns = {
        name: j
        for name, j in found.items()
        if name not in chosen
        and (j not in taken or (name in ("city", "postal_code") and j not in names_it))
    } | given

    if table in KEYS and (position := kinds_column(layout)) is not None:
        choose_kind(match, position)
    _by_contents(match)
    if table in ("dcs", "levels") and (role in BY_LEVEL or "level" not in match.columns):
        match_levels_across(match)
    if table == "customers":
        match_periods_across(match)
    _units(match)
    wanted = set(map(key, context.answers.only))
    match.serving |= {
        j: "it chooses the rows" for j, h in enumerate(layout.titles) if key(h) in wanted
    }
    return match


def _best(layout: Layout, name: str, ranked: list[tuple[headers.Rank, int]]) -> int:
    positions = [j for _, j in ranked]
    filled = [j for j in positions if layout.sample(j)] or positions
    if name in ("demand", "quantity"):  # revenue is not demand when there is a quantity
        return next((j for j in filled if not is_money(layout, j)), filled[0])
    if name == "region":  # beside a state, a "Region" is a sales region
        return next((j for j in filled if key(layout.headers[j]) != "region"), filled[0])
    return filled[0]


def is_money(layout: Layout, position: int) -> bool:
    in_header = any(term.kind == "currency" for term in terms(tokens(layout.headers[position])))
    return in_header or contents.is_money(layout.sample(position))


def _by_contents(match: Match) -> None:
    """What the headers leave open and the values settle."""
    layout, columns = match.layout, match.columns
    own = TABLES[match.table][0].name

    def lacks(name: str) -> bool:
        return name not in columns and name not in match.chosen

    if match.table in (*KEYS, "locations", "levels", "suppliers") and lacks(own):
        first = layout.sample(0)
        # The index of a data frame or the side of a matrix, unless it only numbers the rows.
        corner = 0 in match.spare and not layout.headers[0][:1].isalpha()
        words = (
            0 in match.spare and len(set(first)) == len(first) and not contents.is_figures(first)
        )
        if first and not all(name.isdigit() for name in first) and (corner or words):
            columns[own] = 0
        elif columns.get("group") == 0 and len(set(first)) == len(first):  # a list of zones
            columns[own] = columns.pop("group")
        elif (
            match.table != "levels"
            and (place := columns.get("city", columns.get("postal_code"))) is not None
        ):
            columns[own] = place
    if match.table == "dcs" and lacks("status"):
        for j in [j for j in match.spare if contents.is_statuses(layout.sample(j))][:1]:
            columns["status"] = j
            match.note_by_values(j, "the DCs' status")
    if match.table in ("customers", "orders") and "group" not in match.chosen:
        _sales_region(match)
    demand = "quantity" if match.table == "orders" else "demand"
    if match.table == "customers" and lacks(demand) and "value" in columns:
        j = columns["value"]
        if headers.rank(layout.headers[j], COLUMNS[demand]) and not is_money(layout, j):
            columns[demand] = columns.pop("value")
            match.context.findings.guess(
                f"Column {layout.titles[j]} of {match.sheet.label} is demand in units, not money.",
                "If it is money, say which column holds the quantity.",
                Remedy("columns", "HEADER", f"customers.{demand}"),
            )
    if not match.context.answers.assume and match.table in ("customers", "orders"):
        for name in ("value", "unit_value"):
            match.leave_out(name, "it is money, and serves only to scale starter values")


def _sales_region(match: Match) -> None:
    """Beside a state, a "Region" is the group, and a better one than a segment or a channel."""
    if "group" not in match.columns or "group" not in key(match.header("group")):
        for j in [j for j in match.spare if key(match.layout.headers[j]) == "region"][:1]:
            match.columns["group"] = j


def _units(match: Match) -> None:
    """A column such as "Distance unit" gives each row's unit for a column of figures."""
    layout = match.layout
    figures = {n: j for n, j in match.columns.items() if column_of(match.table, n).kind == "number"}
    for j in match.spare[: headers.WIDEST_SEARCHED]:
        header, sample = key(layout.headers[j]), layout.sample(j)
        ending = next((end for end in _UNIT_HEADERS if header.endswith(end)), None)
        if ending is None and sample and all(map(_says_per_what, set(sample))):
            costs = [n for n in figures if COLUMNS[n].measure.money and n not in match.units]
            for name in sorted(costs, key=lambda n: (figures[n] > j, abs(figures[n] - j)))[:1]:
                match.units[name] = j
        if ending is None or not sample or contents.is_figures(sample):
            continue
        if match.table == "settings":
            match.units["value"] = j
            continue
        subject, said = header.removesuffix(ending), [terms(tokens(value)) for value in set(sample)]
        takers = [n for n in figures if not any(convert(t, COLUMNS[n]).unclear for t in said)]
        takers = takers if all(said) else []
        named = [
            n for n in figures if subject and _is_about(subject, n, layout.headers[figures[n]])
        ]
        if ending in ("period", "per", "frequency") or (subject and not named):
            named = [name for name in named if name in takers]
        if not subject and ending == "currency":
            named = takers
        elif not subject:
            quantities = [n for n in ("demand", "quantity") if n in figures]
            before = sorted((n for n in takers if figures[n] < j), key=figures.__getitem__)[-1:]
            named = [n for n in before if figures[n] == j - 1 and n not in VARIABILITY]
            if ending != "frequency":  # elsewhere it may be that of deliveries
                named = named or [n for n in quantities if n in takers] or before
            if ending not in ("frequency", "period"):
                named = named or [n for n in quantities if figures[n] == j - 1]
        match.units |= {name: j for name in named if name not in match.units}


def _says_per_what(value: str) -> bool:
    """Such as "per truck" or "$/month", under whatever header."""
    said = terms(tokens(value))
    only_units = all(term.kind not in ("word", "number") for term in said)
    return only_units and any(term.text.startswith("per ") for term in said)


def _is_about(subject: str, name: str, header: str) -> bool:
    words = stems(subject)
    return subject in key(header) or not stem_set(COLUMNS[name].keywords).isdisjoint(words)


def _position(layout: Layout, header: str, context: Context, any_sheet: bool) -> int | None:
    """An answer for a whole table is for whichever of its sheets has that header."""

    def positions(of: Layout) -> list[int]:
        exact = [j for j, title in enumerate(of.titles) if title == header]
        return exact or [j for j, title in enumerate(of.titles) if key(title) == key(header)]

    if len(found := positions(layout)) == 1:
        return found[0]
    if any_sheet and any(positions(other) for other in context.roles if other is not layout):
        return None
    listed = ", ".join(layout.titles[:HEAD_ROWS])
    raise InputError(f"{layout.sheet.label} has no column {quote(header)}. It has: {listed}.")
