"""Which table each sheet holds, going by the user's answers, its name, and then its columns."""

from collections.abc import Iterator

from locinv.data.answers import MATRICES, Answers
from locinv.data.columns import LANE_FIGURES, TABLES
from locinv.data.detect import headers
from locinv.data.detect.layout import Layout
from locinv.data.problems import Findings, Problem, Remedy

UNKNOWN, MATRIX = "unknown", "matrix"  # roles that are not settled yet

_NAME_HINTS = {
    "customers": "customer client demand store account market retailer kunden",
    "dcs": "dc warehouse site depot facility facilities candidate hub lager",
    "levels": "level capacity capacities size tier",
    "lanes": "lane distance route arc transport freight transit matrix",
    "settings": "setting parameter config",
    "assumptions": "",
}
_MATRIX_HINTS = {
    "distance-matrix": "distance dist km mile mileage metre meter kilometre kilometer",
    "time-matrix": "time transit day hour duration",
    "cost-matrix": "cost rate freight price tariff",
}
# The template's help, and the results that we write, may lie beside the tables.
_NEVER_TABLES = {"guide", "notes", "readme", "summary", "opendcs", "assignments"}
_TELLING = {"demand", "holding_cost", "level", "setting", "assumption"} | {
    column.name for column in LANE_FIGURES
}
_VAGUE_WEIGHT, _NAME_WEIGHT, _LEAST_SCORE = 0.4, 1.5, 1.5


def assign_roles(layouts: list[Layout], answers: Answers) -> dict[Layout, str]:
    """A role for each sheet. Whether lanes are a matrix shows only once the places are known."""
    roles = {layout: role for layout in layouts if (role := _stated_role(layout, answers))}
    stated = {table for role in roles.values() for table in tables_of(role)} - {"lanes"}
    scores = {layout: _scores(layout) for layout in layouts if layout not in roles}
    best = {layout: max(scores[layout].values()) for layout in scores}
    likeliest = {
        layout: [t for t, score in scores[layout].items() if score == best[layout] >= _LEAST_SCORE]
        for layout in scores
    }
    # Of two sheets that are as likely, the one that can be nothing else chooses first.
    for layout in sorted(scores, key=lambda layout: (-best[layout], len(likeliest[layout]))):
        free = [t for t in likeliest[layout] if t == "lanes" or t not in {*stated, *roles.values()}]
        roles[layout] = free[0] if free else UNKNOWN
    for table, other in (("customers", "dcs"), ("dcs", "customers")):
        if not any(other in tables_of(role) for role in roles.values()):
            for layout, role in roles.items():
                if role == table and layout.sheet.label not in answers.tables and _is_both(layout):
                    roles[layout] = "both"
    return {layout: roles[layout] for layout in layouts}


def tables_of(role: str) -> tuple[str, ...]:
    if role == "both":
        return ("customers", "dcs")
    if role in MATRICES:
        return ("lanes",)
    return (role,) if role in TABLES else ()


def is_named(layout: Layout, table: str) -> bool:
    return headers.key(layout.sheet.name) == table


def is_announced(layout: Layout, table: str, answers: Answers) -> bool:
    """Whether more than its columns says that a sheet holds this table."""
    told = layout.sheet.label in answers.tables or is_named(layout, table)
    hints = [_NAME_HINTS[table], *(_MATRIX_HINTS.values() if table == "lanes" else ())]
    return told or _hinted(layout.sheet.name, " ".join(hints))


def matrix_role(layout: Layout, findings: Findings) -> str:
    """What a matrix holds, by its corner, its title or its name."""
    label = layout.sheet.label
    for caption in captions(layout):
        hinted = [role for role, hints in _MATRIX_HINTS.items() if _hinted(caption, hints)]
        if len(hinted) == 1:
            return hinted[0]
    remedies = [Remedy("tables", role, label) for role in MATRICES]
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


def captions(layout: Layout) -> Iterator[str]:
    yield "".join(layout.headers[:1])
    yield " ".join(" ".join(row) for i, row in layout.sheet.head.items() if i < layout.header_row)
    yield layout.sheet.name


def report_unknown(layout: Layout, roles: dict[Layout, str], findings: Findings) -> None:
    """Say that a sheet is left out. If it is as good as the one that was taken, ask."""
    scores, label = _scores(layout), layout.sheet.label
    table = max(scores, key=scores.__getitem__)
    rival = next((other for other, role in roles.items() if table in tables_of(role)), None)
    fix, remedy = "If it is needed, say which table it holds.", Remedy("tables", "TABLE", label)
    if rival is None or scores[table] < _LEAST_SCORE:
        message = "It is left out: its columns are not those of any table."
        if not layout.headers:
            message, fix = "It is left out: it is empty.", ""
        findings.warnings.append(Problem(message, fix, label, remedies=(remedy,)))
    elif is_named(rival, table) or scores[table] < _scores(rival)[table] - 1:
        message = f"It is left out: it looks like {table}, which {rival.sheet.label} gives."
        findings.warnings.append(Problem(message, fix, label, remedies=(remedy,)))
    else:
        findings.problems.append(rivalry(table, label, rival.sheet.label))


def rivalry(what: str, label: str, other: str) -> Problem:
    fix = "Put them in one table, leave one out, or say what else it holds."
    remedy = Remedy("tables", "ignore", label)
    return Problem(
        f"Both this and {other} seem to give the {what}.", fix, label, remedies=(remedy,)
    )


def _stated_role(layout: Layout, answers: Answers) -> str | None:
    if layout.sheet.label in answers.tables:
        return answers.tables[layout.sheet.label]
    name = headers.key(layout.sheet.name)
    claimed = {table for role in answers.tables.values() for table in tables_of(role)} - {"lanes"}
    if name in TABLES and name not in claimed:
        return name
    return "ignore" if name in _NEVER_TABLES else None


def _scores(layout: Layout) -> dict[str, float]:
    scores = {}
    for table, columns in TABLES.items():
        found = headers.match_columns(layout.headers[: headers.WIDEST_SEARCHED], columns)
        score = sum(
            (_VAGUE_WEIGHT if rank.vague else 1) * (2 if name in _TELLING else 1)
            for name, (_, rank) in found.items()
        )
        scores[table] = round(
            score + _NAME_WEIGHT * _hinted(layout.sheet.name, _NAME_HINTS[table]), 6
        )
    return scores


def _hinted(text: str, hints: str) -> bool:
    return any({word, word.removesuffix("s")} & set(hints.split()) for word in headers.words(text))


def _is_both(layout: Layout) -> bool:
    def plainly_named(table: str) -> set[str]:
        found = headers.match_columns(layout.headers, TABLES[table])
        return {name for name, (_, rank) in found.items() if not rank.vague}

    return "demand" in plainly_named("customers") and bool(
        plainly_named("dcs") & {"fixed_cost", "capacity", "holding_cost"}
    )
