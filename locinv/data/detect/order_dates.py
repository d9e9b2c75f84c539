"""The dates of order lines: read, or asked about."""

from typing import cast

import numpy as np

from locinv.data.detect.dates import Order, parse_dates
from locinv.data.detect.figures import firsts_of, refuse_errors, text_of
from locinv.data.detect.table import Table
from locinv.data.findings import Question
from locinv.data.formats.grid import equals
from locinv.data.problems import Remedy, quote

RESOLUTIONS = ("day", "week", "month")


def read_dates(table: Table) -> None:
    """Sets `date`, which is NaT where a cell is reported or left out, and `resolution`."""
    whole = table.cells["date"]
    answers, findings = whole.match.context.answers, whole.findings
    firsts, codes = firsts_of(text_of(whole))
    selection = whole.only(firsts)
    text = selection.cells.text
    dates = parse_dates(text, cast(Order | None, answers.dates))

    if dates.ambiguous or answers.dates:
        findings.ask(Question("dates", "Dates such as 01/02/2025 have the"))
    if dates.conflict:
        day_first, month_first = dates.conflict
        message = f"{{}} has the month first, and {quote(text[day_first].as_py())} the day."
        findings.problems.append(
            selection.problem(month_first, message, "Write all dates one way.")
        )
    elif dates.ambiguous:
        findings.problems.append(
            whole.match.problem(
                f"{quote(dates.ambiguous)} can have the day or the month first, and no date in "
                "the column shows which.",
                "Say which comes first.",
                Remedy("dates", "day-first"),
                Remedy("dates", "month-first"),
                column=int(whole.columns),
            )
        )
    elif dates.note:
        findings.assumptions.append(dates.note)

    if not answers.skip_incomplete:
        unread, empty = np.isnat(dates.days) & ~refuse_errors(selection, text), equals(text, "")
        fix, skip = "Type the date, or leave such lines out.", Remedy("skip_incomplete", True)
        selection.refuse(empty, "The cell is empty.", fix, skip)
        selection.refuse(unread & ~empty, "{} is not a date.", fix, skip)
    table["date"] = dates.days[codes]
    table["resolution"] = np.full(len(table), RESOLUTIONS.index(dates.resolution), np.int8)
