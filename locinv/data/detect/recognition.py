"""Which table each sheet holds, going by the user's answers, its name, and then its columns."""

from collections.abc import Iterator, Sequence

from locinv.data.answers import BY_LEVEL, MATRICES, Answers
from locinv.data.columns import ADDRESS, LANE_FIGURES, ORDERS, PLACE, TABLES, VARIABILITY
from locinv.data.detect import exports
from locinv.data.detect.across import by_level_role
from locinv.data.detect.dates import looks_like_dates
from locinv.data.detect.extension_tables import extension_role
from locinv.data.detect.headers import WIDEST_SEARCHED
from locinv.data.detect.kinds import kinds_column
from locinv.data.detect.layout import Layout
from locinv.data.detect.settings import settings_across
from locinv.data.findings import Findings
from locinv.data.problems import Problem, Remedy
from locinv.data.text import key, stem_set, stems

UNKNOWN, MATRIX = "unknown", "matrix"  # roles that are not settled yet

# An order history and a list of locations are known by what they hold, whatever they are called.
_NAME_HINTS = {
    "customers": "customer client demand store shop account market retailer kunden",
    "dcs": "dc warehouse site depot facility facilities candidate hub lager plant",
    "levels": "level capacity capacities size tier",
    "lanes": "lane distance route arc transport freight transit matrix",
    "settings": "setting parameter config",
    "assumptions": "",
}
_ORDER_HINTS = "order shipment sale history transaction invoice deliveries dispatch"
_MATRIX_HINTS = {
    "distance-matrix": "distance dist km mile mileage metre meter kilometre kilometer",
    "time-matrix": "time transit day hour duration",
    "cost-matrix": "cost rate freight price tariff",
}
# The template's help, and the results that we write, may lie beside the tables.
_NEVER_TABLES = {"guide", "notes", "readme", "summary", "opendcs", "assignments", "stockbyproduct"}
_TELLING = (
    "demand",
    "holding_cost",
    "level",
    "setting",
    "assumption",
    *(c.name for c in LANE_FIGURES),
)
_WEIGHTS = (
    dict.fromkeys(_TELLING, 2.0)
    | dict.fromkeys((column.name for column in ADDRESS), 0.4)
    | {"unit_value": 0.0, "group": 0.0, "handling_cost": 0.4, "distance_km": 2.5}
)
_VAGUE_WEIGHT, _NAME_WEIGHT, _LEAST_SCORE = 0.4, 1.5, 1.5


def assign_roles(
    layouts: Sequence[Layout], answers: Answers, tool: exports.Tool | None
) -> dict[Layout, str]:
    """A role for each sheet. Matrices and pieces of tables show only once the places are known."""
    roles = {x: role for x in layouts if (role := _plain_role(x, layouts, answers, tool))}
    stated = {table for role in roles.values() for table in tables_of(role)} - {"lanes"}
    scores = {x: _scores(x) for x in layouts if x not in roles and not x.sheet.hidden}
    best = {layout: max(scores[layout].values()) for layout in scores}
    likeliest = {
        layout: [t for t, score in scores[layout].items() if score == best[layout] >= _LEAST_SCORE]
        for layout in scores
    }
    # Of two sheets that are as likely, the one that can be nothing else chooses first.
    for layout in sorted(scores, key=lambda layout: (-best[layout], len(likeliest[layout]))):
        free = [t for t in likeliest[layout] if t == "lanes" or t not in {*stated, *roles.values()}]
        sites_beside_orders = "orders" in stated and "dcs" in free
        roles[layout] = "dcs" if sites_beside_orders else free[0] if free else UNKNOWN
    for layout in (layout for layout in layouts if layout not in roles):
        name = key(layout.sheet.name)
        wanted = name in _NAME_HINTS and not any(name in tables_of(r) for r in roles.values())
        roles[layout] = name if wanted else "ignore"

    unknown = [layout for layout, role in roles.items() if role == UNKNOWN and layout.headers]
    no_customers = not {"customers", "both", "orders"} & set(roles.values())
    if no_customers and len(unknown) == 1 and unknown[0].candidates(PLACE):
        roles[unknown[0]] = "customers"
    for table, other in (("customers", "dcs"), ("dcs", "customers")):
        if not any(other in tables_of(role) for role in roles.values()):
            for layout, role in roles.items():
                if role == table and layout.sheet.label not in answers.tables and _is_both(layout):
                    roles[layout] = "both"
    return {layout: roles[layout] for layout in layouts}


def tables_of(role: str) -> tuple[str, ...]:
    if role == "both":
        return ("customers", "dcs")
    if role in (*MATRICES, MATRIX):
        return ("lanes",)
    if role in BY_LEVEL:
        return ("levels",)
    return (role,) if role in TABLES else ()


def is_named(layout: Layout, table: str) -> bool:
    return key(layout.sheet.name) == table


def is_announced(layout: Layout, table: str, answers: Answers) -> bool:
    """Whether more than its columns says that a sheet holds this table."""
    told = layout.sheet.label in answers.tables or is_named(layout, table)
    hints = [_NAME_HINTS.get(table, ""), *(_MATRIX_HINTS.values() if table == "lanes" else ())]
    return told or layout.is_called(" ".join(hints))


def hinted_matrix_role(layout: Layout) -> str | None:
    """What a matrix holds, by its corner, its title or its name."""
    for caption in _captions(layout):
        hinted = [role for role, hints in _MATRIX_HINTS.items() if _hinted(caption, hints)]
        if len(hinted) == 1:
            return hinted[0]
    return None


def matrix_role(layout: Layout, findings: Findings) -> str:
    label = layout.sheet.label
    if role := hinted_matrix_role(layout):
        return role
    remedies = [Remedy("tables", role, label) for role in reversed(_MATRIX_HINTS)]
    if is_named(layout, "lanes"):
        fix = "If they are distances or times, say so."
        findings.guess(
            f"The cells of the matrix in {label} are costs per unit.", fix, *remedies[1:]
        )
        return "cost-matrix"
    message = "This is a matrix of lanes, and nothing says what its cells hold."
    fix = "Say whether they are costs per unit, distances or transit times."
    findings.problems.append(Problem(message, fix, label, remedies=tuple(remedies)))
    return MATRIX


def likeliest_table(layout: Layout) -> tuple[str | None, float]:
    scores = _scores(layout)
    table = max(scores, key=scores.__getitem__)
    return table if scores[table] >= _LEAST_SCORE else None, scores[table]


def score(layout: Layout, table: str) -> float:
    return _scores(layout)[table]


def _captions(layout: Layout) -> Iterator[str]:
    yield "".join(layout.headers[:1])
    yield " ".join(layout.title_cells)
    yield layout.sheet.name


def _plain_role(
    layout: Layout, layouts: Sequence[Layout], answers: Answers, tool: exports.Tool | None
) -> str | None:
    """A role that other sheets do not compete for."""
    sheet, name = layout.sheet, key(layout.sheet.name)
    if sheet.label in answers.tables:
        return answers.tables[sheet.label]
    if not sheet.head and sheet.delimiter is None:
        return "ignore"
    if tool is not None and (role := exports.role_in(tool, layout)):
        return role
    if sheet.hidden:
        return None
    if name in _NEVER_TABLES:
        return "ignore"
    if _is_order_history(layout) or (name == "orders" and _has_only_lines(layout)):
        return "orders"
    claimed = {table for role in answers.tables.values() for table in tables_of(role)} - {"lanes"}
    if name == "assumptions" and len(layout.candidates(TABLES["settings"])) > 1:  # with values
        given = "settings" in claimed or any(is_named(other, "settings") for other in layouts)
        return UNKNOWN if given else "settings"
    if name in _NAME_HINTS and name not in claimed:
        return name
    if (role := extension_role(layout, layouts)) and role not in claimed:
        return role if layout.has_rows else "ignore"
    if name not in _NAME_HINTS and settings_across(layout) and not likeliest_table(layout)[0]:
        return "settings"
    return by_level_role(layout)


def _is_order_history(layout: Layout) -> bool:
    """It has dates, and more than a list of customers with a date for each would have."""
    found = {name: ranked[0] for name, ranked in layout.candidates(ORDERS).items()}
    who = next((n for n in ("customer", *(c.name for c in PLACE)) if n in found), None)
    if "date" not in found or not looks_like_dates(dates := layout.sample(found["date"][1])):
        return False
    hinted = layout.is_called(_ORDER_HINTS)
    if who is None or "quantity" not in found:
        lanes = layout.candidates(LANE_FIGURES)
        return "order" in found or (
            hinted and not lanes and (who is not None or "quantity" in found)
        )
    places, vague = layout.sample(found[who][1]), found["date"][0].vague
    repeats = len(set(places)) < len(places)
    if is_named(layout, "orders") or (repeats and (who == "customer" or not vague)):
        return True
    if layout.candidates(TABLES["customers"]).keys() & VARIABILITY:
        return False
    yearly = "demand" in stems(layout.headers[found["quantity"][1]])
    named, several = layout.is_called(_NAME_HINTS["customers"]), len(set(dates)) > 1
    if hinted or "order" in found:
        of_something_else = vague and "date" in stems(layout.headers[found["date"][1]])
        return repeats or not ((yearly and several) or (of_something_else and "order" not in found))
    return several and not (yearly or named or vague)


def _has_only_lines(layout: Layout) -> bool:
    """Dates under whatever header. Which column is which is then asked."""
    if "quantity" in (found := layout.candidates(ORDERS)) and "date" in found:
        return not layout.has_rows
    samples = (layout.sample(j) for j in range(min(len(layout.headers), WIDEST_SEARCHED)))
    return "quantity" not in found and any(looks_like_dates(s, serials=False) for s in samples)


def _scores(layout: Layout) -> dict[str, float]:
    scores = {}
    for table, hints in _NAME_HINTS.items():
        found = layout.candidates(TABLES[table])
        total = sum(
            (_VAGUE_WEIGHT if ranked[0][0].vague else 1) * _WEIGHTS.get(name, 1)
            for name, ranked in found.items()
        )
        scores[table] = round(total + _NAME_WEIGHT * layout.is_called(hints), 6)
    return scores


def _hinted(text: str, hints: str) -> bool:
    return not stem_set(hints).isdisjoint(stems(text))


def _is_both(layout: Layout) -> bool:
    own = layout.plainly_named(TABLES["dcs"]) & {"fixed_cost", "capacity", "holding_cost"}
    if kinds_column(layout) is not None and layout.candidates(PLACE):
        return True
    return bool(own) and "demand" in layout.plainly_named(TABLES["customers"])
