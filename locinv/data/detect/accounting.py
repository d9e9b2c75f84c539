"""Every sheet and column is either used or listed, with a warning if it looks as if it matters."""

from collections.abc import Iterator

import numpy as np

from locinv.data.columns import EXTENSIONS, KEYS, TABLES
from locinv.data.detect import recognition
from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Context, Match
from locinv.data.detect.matching import rivalry
from locinv.data.detect.unmatched_columns import report_optional_inputs
from locinv.data.detect.unread_rules import report_unread_rules
from locinv.data.findings import Unused
from locinv.data.problems import Problem, Remedy
from locinv.data.text import key
from locinv.model.wording import listed


def account_for_everything(context: Context) -> None:
    findings = context.findings
    # Among files that have our names, one that has not may well be a stray.
    named = {m.table for m in context.matches if recognition.is_named(m.layout, m.table)}
    for layout, role in context.roles.items():
        matches, label = [m for m in context.matches if m.layout is layout], layout.sheet.label
        if not matches:
            findings.unused.append(Unused(label, why=_report_left_out(context, layout, role)))
            continue
        findings.unused += _unused_columns(layout, matches)
        table, leave_out = matches[0].table, Remedy("tables", "ignore", label)
        if role == "both" and not matches[0].excluded:
            findings.assumptions.append(
                f"Each row of {label} is both a customer and a candidate DC."
            )
        if layout.sheet.hidden and label not in context.answers.tables:
            message = f"The sheet is hidden. It is read as the {table}, as no other gives them."
            findings.warnings.append(
                matches[0].problem(message, "If it is out of date, leave it out.", leave_out)
            )
        joined = matches[0].is_piece or matches[0].across or table in ("locations", "orders")
        if named >= set(KEYS) and not (
            joined or recognition.is_announced(layout, table, context.answers)
        ):
            message = f"It is read as the {table}, going by its columns."
            findings.warnings.append(
                matches[0].problem(message, "If it is not, leave it out.", leave_out)
            )
    findings.warnings += report_optional_inputs(context)
    findings.warnings += (p for match in context.matches for p in report_unread_rules(match))


def _unused_columns(layout: Layout, matches: list[Match]) -> Iterator[Unused]:
    used = {j for match in matches for j in match.used}
    reasons = {j: why for match in matches for j, why in match.left_out.items()}
    width = len(layout.headers)
    headless = {j for j in range(width) if not layout.headers[j] and layout.sample(j)}
    if matches[0].table != "orders":
        grid = layout.sheet.grid
        rows = np.arange(layout.first_row, len(grid))
        if not all(layout.headers) or grid.overflows(rows, width).any():
            row, column = grid.filled_cells()
            filled = np.unique(column[row >= layout.first_row]).tolist()
            headless = {j for j in filled if j >= width or not layout.headers[j]}
    for j in sorted({*(j for j in range(width) if layout.headers[j]), *headless} - used):
        why = reasons.get(j, "it has no header" if j in headless else "")
        yield Unused(layout.sheet.label, layout.title(j), why)


def _report_left_out(context: Context, layout: Layout, role: str) -> str:
    """Why a sheet is not read. If it is as good as one that was, ask."""
    findings, label = context.findings, layout.sheet.label
    fix, remedy = "If it is needed, say which table it holds.", Remedy("tables", "TABLE", label)
    if context.answers.tables.get(label) == "ignore":
        return "it is left out, as told"
    if not layout.headers or (role == "ignore" and not layout.has_rows):
        if not layout.headers and layout.sheet.delimiter and key(layout.sheet.name) in TABLES:
            findings.warnings.append(Problem("It is empty.", "Export it again.", label))
        return "it has no rows of data" if layout.headers else "it is empty"
    table, score = recognition.likeliest_table(layout)
    if layout.sheet.hidden:
        if table is not None and score > 2.5:
            message = f"The sheet is hidden, and is left out, though it looks like {table}."
            findings.warnings.append(Problem(message, fix, label, remedies=(remedy,)))
        return "it is hidden"
    if role != recognition.UNKNOWN:
        return ""
    rival = next((m.layout for m in context.matches if m.table == table), None)
    if (name := key(layout.sheet.name)) in EXTENSIONS:
        needed = listed([column.name for column in TABLES[name] if column.required])
        needed += " and a place" * (name == "suppliers")
        why = f"a table of {name} has the columns {needed}, and none of another table's"
    elif table == "lanes":
        why = "it has costs or distances, but not between these DCs and customers"
    elif rival is None or table is None:
        why = "its columns are not those of any table"
    elif recognition.is_named(rival, table) or score < recognition.score(rival, table) - 1:
        why = f"it looks like {table}, which {rival.sheet.label} gives"
    else:
        message = f"Both this and {rival.sheet.label} seem to give the {table}."
        findings.problems.append(rivalry(message, label))
        return ""
    findings.warnings.append(Problem(f"It is left out: {why}.", fix, label, remedies=(remedy,)))
    return why
