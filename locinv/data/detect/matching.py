"""From sheets to tables with their columns matched, refusing any that is beyond the limits."""

from dataclasses import dataclass

from locinv.data.answers import MATRICES, Answers
from locinv.data.columns import LANE_FIGURES, TABLES
from locinv.data.detect import headers, recognition
from locinv.data.detect.layout import Layout, Match
from locinv.data.detect.linking import KEYS, link, link_matrix
from locinv.data.detect.unmatched_columns import doubt_columns
from locinv.data.formats.sheet import HEAD_ROWS, Sheet
from locinv.data.limits import ROWS
from locinv.data.problems import DataError, Findings, Problem, Remedy, quote
from locinv.model import InputError

_MAY_BE_A_MATRIX = (recognition.UNKNOWN, "lanes", "levels")


@dataclass(frozen=True)
class Matching:
    roles: dict[Layout, str]  # every sheet, in order
    matches: list[Match]

    def of(self, table: str) -> list[Match]:
        return [match for match in self.matches if match.table == table]


def match_sheets(sheets: list[Sheet], answers: Answers, findings: Findings) -> Matching:
    _check_answers(sheets, answers)
    layouts = [Layout.of(sheet, answers.header_rows.get(sheet.label)) for sheet in sheets]
    roles = recognition.assign_roles(layouts, answers)

    # The places come first: they are small, and the other tables are known by naming them.
    places = [
        _match(layout, table, answers)
        for layout, role in roles.items()
        for table in recognition.tables_of(role)
        if table in KEYS
    ]
    places = [match for match in places if _admit(match, findings)]
    others = []
    for layout, role in roles.items():
        unsure = role in _MAY_BE_A_MATRIX and layout.sheet.label not in answers.tables
        if (unsure or role in MATRICES) and link_matrix(layout, places) and unsure:
            role = roles[layout] = recognition.matrix_role(layout, findings)
        if role in MATRICES:
            others.append(Match(layout, "lanes", matrix=MATRICES[role]))
        elif role in TABLES and role not in KEYS:
            others.append(_match(layout, role, answers))
            link(others[-1], places)
    matches = places + [match for match in others if _admit(match, findings)]

    matching = Matching(roles, _without_rivals(matches, findings))
    _comment(matching, answers, findings)
    return matching


def _comment(matching: Matching, answers: Answers, findings: Findings) -> None:
    """Tell the user of each decision that they might not expect."""
    for layout, role in matching.roles.items():
        if role == recognition.UNKNOWN:
            recognition.report_unknown(layout, matching.roles, findings)
        elif role == "both":
            findings.assumptions.append(
                f"Each row of {layout.sheet.label} is both a customer and a candidate DC."
            )
    # Among files that have our names, one that has not may well be a stray.
    named = {m.table for m in matching.matches if recognition.is_named(m.layout, m.table)}
    for match in matching.matches:
        if named >= set(KEYS) and not recognition.is_announced(match.layout, match.table, answers):
            message = f"It is read as the {match.table}, going by its columns."
            remedy = Remedy("tables", "ignore", match.sheet.label)
            findings.warnings.append(match.problem(message, "If it is not, leave it out.", remedy))
        doubt_columns(match, findings)


def _match(layout: Layout, table: str, answers: Answers) -> Match:
    found = {
        name: j for name, (j, _) in headers.match_columns(layout.headers, TABLES[table]).items()
    }
    if table in KEYS and KEYS[table] not in found and layout.headers[:1] == [""]:
        names = layout.sample(0)  # the index of a data frame, unless it only numbers the rows
        if not all(name.isdigit() for name in names):
            found[KEYS[table]] = 0
    chosen = {
        column.name: answers.columns[key]
        for owner in (table, layout.sheet.label)
        for column in TABLES[table]
        if (key := f"{owner}.{column.name}") in answers.columns
    }
    given = {name: _position(layout, header) for name, header in chosen.items() if header}
    kept = {name: j for name, j in found.items() if name not in chosen and j not in given.values()}
    return Match(layout, table, kept | given, frozenset(chosen))


def _position(layout: Layout, header: str) -> int:
    if header in layout.titles:
        return layout.titles.index(header)
    alike = [
        j for j, title in enumerate(layout.titles) if headers.key(title) == headers.key(header)
    ]
    if len(alike) != 1:
        listed = ", ".join(layout.titles[:HEAD_ROWS])
        raise InputError(f"{layout.sheet.label} has no column {quote(header)}. It has: {listed}.")
    return alike[0]


def _check_answers(sheets: list[Sheet], answers: Answers) -> None:
    labels = [sheet.label for sheet in sheets]
    for table, _, column in (key.rpartition(".") for key in answers.columns):
        if table in TABLES and column not in (c.name for c in TABLES[table]):
            raise InputError(f"The table {table} has no column {column}.")
    owners = {key.rpartition(".")[0] for key in answers.columns} - TABLES.keys()
    for label in sorted({*answers.tables, *answers.header_rows, *owners} - set(labels)):
        raise InputError(f"There is no table or file {quote(label)}, only: {', '.join(labels)}.")


def _admit(match: Match, findings: Findings) -> bool:
    """Check the size of a sheet, and only then parse it."""
    if not match.layout.headers:
        findings.problems.append(match.problem("It is empty.", "Export it again, or leave it out."))
        return False
    most = ROWS[match.table][0]
    allowance = sum(i <= match.layout.header_row for i in match.sheet.head)
    if match.matrix:
        allowance = ROWS["customers"][0] + ROWS["dcs"][0] + HEAD_ROWS
    if match.sheet.holds_more_than(most + allowance, cells=bool(match.matrix)):
        raise DataError(_too_many(match))
    try:
        return match.sheet.grid is not None
    except DataError as error:
        findings.problems += error.problems
        return False


def _too_many(match: Match) -> Problem:
    most, remedy = ROWS[match.table]
    what = "DCs" if match.table == "dcs" else match.table
    return match.problem(f"It has more than {most:,} {what}, which is the limit.", remedy)


def _without_rivals(matches: list[Match], findings: Findings) -> list[Match]:
    """One sheet for each table; for lanes, one for each of cost, time and distance."""
    kept: list[Match] = []
    given: dict[str, Match] = {}
    for match in sorted(matches, key=lambda m: not recognition.is_named(m.layout, m.table)):
        figures = [c.name for c in LANE_FIGURES if c.name in (*match.columns, match.matrix)]
        gives = figures or [match.table]
        taken = next((what for what in gives if what in given), None)
        if taken is None:
            kept.append(match)
            given |= dict.fromkeys(gives, match)
            continue
        rival = given[taken]
        problem = recognition.rivalry(taken, match.sheet.label, rival.sheet.label)
        named = [recognition.is_named(m.layout, m.table) for m in (rival, match)]
        if named == [True, False]:
            findings.warnings.append(match.problem(f"{problem.message} This is left out.", ""))
        else:
            findings.problems.append(problem)
    return kept
