"""The textbook's table: a matrix of lanes, with the DCs' figures beside it and demand below."""

from collections.abc import Sequence

import numpy as np

from locinv.data.columns import DCS, DEMAND, TABLES
from locinv.data.detect import headers
from locinv.data.detect.layout import Layout
from locinv.data.formats.sheet import HEAD_ROWS, SEPARATOR, Sheet, ValueSheet
from locinv.data.text import key

_OF_A_DC = [column for column in DCS if column.kind == "number"]


def without_tableaux(sheets: Sequence[Sheet]) -> list[Sheet]:
    """Each tableau gives way to a sheet for each of its parts."""
    return [part for sheet in sheets for part in _parts(sheet) or [sheet]]


def _parts(sheet: Sheet) -> list[Sheet]:
    head = sheet.head
    if (
        not 2 < len(head) < HEAD_ROWS
        or sheet.hidden
        or key(sheet.name) in TABLES.keys() - {"lanes"}
    ):
        return []
    last = max(head)
    label, *demand = head[last]
    if (rank := headers.rank(label, DEMAND)) is None or rank.vague:
        return []
    top = Layout.of(sheet, None).header_row
    names = head[top]
    if any(len(row) > len(names) for i, row in head.items() if i > top):
        return []
    found = headers.candidates(names[1:], _OF_A_DC).values()
    beside = sorted(j + 1 for ranked in found for rank, j in ranked if not rank.vague)
    lanes = [j for j in range(1, len(names)) if j not in beside and names[j]]
    if len(lanes) < 2 or len(demand) < lanes[-1] or not all(demand[j - 1] for j in lanes):
        return []
    if min(beside, default=len(names)) < lanes[-1] or headers.recognised(names[: lanes[-1] + 1]):
        return []

    def part(name: str, what: str, rows: Sequence[Sequence[object]]) -> Sheet:
        titles = [head.get(i, []) for i in range(top)]
        made = ValueSheet(f"{sheet.label}{SEPARATOR}{what}", name, sheet.form, [*titles, *rows])
        made.delimiter = sheet.delimiter  # it tells the decimal mark
        return made

    *body, bottom = (_values(sheet, i, len(names)) for i in range(top, last + 1))
    customers: list[list[object]] = [["customer", label], *([names[j], bottom[j]] for j in lanes)]
    dcs: list[list[object]] = [["dc", *(names[j] for j in beside)]]
    dcs += [[row[j] for j in (0, *beside)] for row in body[1:]]
    return [
        part(sheet.name, "matrix", [row[: lanes[-1] + 1] for row in body]),
        part("demand", "demand", customers),
        *([part("sites", "sites", dcs)] if beside else []),
    ]


def _values(sheet: Sheet, row: int, width: int) -> list[object]:
    """What a workbook holds as a number stays one, so that its decimal mark is not in doubt."""
    texts, exact = sheet.grid.cells(np.full(width, row), np.arange(width))
    return [
        float(text) if sure and text.replace(".", "", 1).isdecimal() else text
        for text, sure in zip(texts.to_pylist(), exact, strict=True)
    ]
