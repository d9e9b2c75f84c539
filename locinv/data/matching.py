"""From sheets to tables with their columns matched, refusing any that is beyond the limits."""

import difflib
from dataclasses import dataclass

from locinv.data import headers, recognition
from locinv.data.answers import MATRICES, Answers
from locinv.data.columns import LANE_FIGURES, TABLES
from locinv.data.layout import Layout, Match
from locinv.data.limits import ROWS
from locinv.data.linking import KEYS, is_matrix, link
from locinv.data.problems import DataError, Findings, Problem, Remedy, quote
from locinv.data.sheet import HEAD_ROWS, Sheet
from locinv.model import InputError


@dataclass(frozen=True)
class Matching:
    roles: dict[Layout, str]  # every sheet, in order
    matches: list[Match]

    def of(self, table: str) -> list[Match]:
        return [match for match in self.matches if match.table == table]


def match_sheets(sheets: list[Sheet], answers: Answers, findings: Findings) -> Matching:
    _check_files_named(sheets, answers)
    layouts = [Layout.of(sheet, answers.header_rows.get(sheet.label)) for sheet in sheets]
    roles = recognition.assign_roles(layouts, answers)

    places = [
        _match(layout, table, answers)
        for layout, role in roles.items()
        for table in recognition.tables_of(role)
        if table in KEYS
    ]
    places = [match for match in places if _admit(match, findings)]
    settled = {
        (m, key) for m in places for key in KEYS.values() if _chosen(m, key, answers) is not None
    }

    matches = list(places)
    for layout, role in roles.items():
        told = layout.sheet.label in answers.tables
        unsure = role in (recognition.UNKNOWN, "lanes", "levels") and not told
        if (unsure or role in MATRICES) and is_matrix(layout, places, settled) and not told:
            role = roles[layout] = recognition.matrix_role(layout, findings)
        if role in MATRICES:
            matches.append(Match(layout, "lanes", matrix=MATRICES[role]))
        elif role in TABLES and role not in KEYS:
            matches.append(match := _match(layout, role, answers))
            settled |= {(match, k) for k in KEYS.values() if _chosen(match, k, answers) is not None}
            for side in places:
                if role == "lanes" or (role, side.table) == ("levels", "dcs"):
                    link(match, side, settled)
    matches = [match for match in matches if match in places or _admit(match, findings)]

    for layout, role in roles.items():
        if role == recognition.UNKNOWN:
            recognition.report_unknown(layout, roles, findings)
        if role == "both":
            findings.assumptions.append(
                f"Each row of {layout.sheet.label} is both a customer and a candidate DC."
            )
    matches = _without_rivals(matches, findings)
    in_our_format = bool(places) and all(
        recognition.is_named(match.layout, match.table) for match in places
    )
    for match in matches:
        if in_our_format and not recognition.is_announced(match.layout, match.table, answers):
            message = f"It is read as the {match.table}, going by its columns."
            remedy = Remedy("tables", "ignore", match.sheet.label)
            findings.warnings.append(match.problem(message, "If it is not, leave it out.", remedy))
        _doubt_columns(match, answers, findings)
    return Matching(roles, matches)


def _match(layout: Layout, table: str, answers: Answers) -> Match:
    found = headers.match_columns(layout.headers, TABLES[table])
    match = Match(layout, table, {name: position for name, (position, _) in found.items()})
    if table in KEYS and KEYS[table] not in found and layout.headers[:1] == [""]:
        names = layout.sample(0)  # the index of a data frame, unless it only numbers the rows
        if names and not all(name.isdigit() for name in names):
            match.columns[KEYS[table]] = 0
    chosen = {
        c.name: h for c in TABLES[table] if (h := _chosen(match, c.name, answers)) is not None
    }
    positions = {name: _position(layout, header) for name, header in chosen.items() if header}
    match.columns = {
        name: j
        for name, j in match.columns.items()
        if name not in chosen and j not in positions.values()
    } | positions
    return match


def _chosen(match: Match, column: str, answers: Answers) -> str | None:
    by_table = answers.columns.get(f"{match.table}.{column}")
    return answers.columns.get(f"{match.sheet.label}.{column}", by_table)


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


def _check_files_named(sheets: list[Sheet], answers: Answers) -> None:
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


def _doubt_columns(match: Match, answers: Answers, findings: Findings) -> None:
    """Speak up about the columns left out that look as if they were meant to be read."""
    if match.matrix:
        return
    texts = match.layout.headers[: headers.WIDEST_SEARCHED]
    spare = [j for j, text in enumerate(texts) if text and j not in match.columns.values()]
    for column in TABLES[match.table]:
        if _chosen(match, column.name, answers) is not None:
            continue
        used = match.columns.get(column.name)
        best = None if used is None else headers.rank(match.layout.headers[used], column)
        for j in spare:
            remedy = Remedy("columns", match.layout.titles[j], f"{match.table}.{column.name}")
            rank = headers.rank(texts[j], column)
            if used is None:
                if difflib.get_close_matches(
                    headers.key(texts[j]), [headers.key(column.name)], 1, 0.8
                ):
                    message = f"It is left out, though it looks like {column.name}."
                    fix = "If that is what it holds, rename it or say so."
                    findings.warnings.append(match.problem(message, fix, remedy, column=j))
            elif (
                rank
                and best
                and not rank.vague
                and headers.match_columns([texts[j]], TABLES[match.table]).keys() == {column.name}
            ):
                message = (
                    f"Both this and {quote(match.header(column.name))} could be {column.name}."
                )
                if rank == best:
                    fix = "Rename or delete one, or say which to read."
                    findings.problems.append(match.problem(message, fix, remedy, column=j))
                elif column.kind == "number" and (best.synonym or best.dropped):
                    fix = "The other is read; say so if it should be this one."
                    findings.warnings.append(match.problem(message, fix, remedy, column=j))
