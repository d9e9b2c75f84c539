"""The sheets of an OpenDocument spreadsheet, with their error cells, which calamine drops."""

import re
from collections.abc import Iterator
from datetime import timedelta
from typing import Any
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from locinv.data.formats.grid import NOT_CALCULATED
from locinv.data.limits import check_cells

_MOST_ROWS, _MOST_COLUMNS = 16_777_216, 16_384  # that LibreOffice allows
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def tables(label: str, book: ZipFile) -> Iterator[tuple[str, bool, list[list[Any]]]]:
    """Each sheet's name, whether it is hidden, and its rows."""
    hidden_styles, rows, blank_rows, cells = set(), list[list[Any]](), 0, 0
    with book.open("content.xml") as xml:
        for _, element in iterparse(xml):
            tag, attributes = _local(element.tag), _attributes(element)
            if tag == "style" and any(_attributes(e).get("display") == "false" for e in element):
                hidden_styles.add(attributes.get("name"))
            elif tag == "table-row":
                row, repeats = _row(element), int(attributes.get("number-rows-repeated", 1))
                element.clear()
                if not row:  # a sheet ends in one blank row, repeated a million times
                    blank_rows += repeats
                    continue
                cells += len(row) * repeats
                check_cells(f"A sheet of {label}", cells)
                if len(rows) + blank_rows + repeats > _MOST_ROWS:
                    raise ValueError("a row beyond the last that a sheet has")
                rows += [[]] * blank_rows + [row] * repeats
                blank_rows = 0
            elif tag == "table":
                yield attributes["name"], attributes.get("style-name") in hidden_styles, rows
                rows, blank_rows, cells = [], 0, 0


def _row(element: Element) -> list[Any]:
    row, blanks = list[Any](), 0
    for cell in element:
        value, repeats = _value(cell), int(_attributes(cell).get("number-columns-repeated", 1))
        if value == "":
            blanks += repeats
            continue
        if len(row) + blanks + repeats > _MOST_COLUMNS:
            raise ValueError("a column beyond the last that a sheet has")
        row += [""] * blanks + [value] * repeats
        blanks = 0
    return row


def _value(cell: Element) -> Any:
    attributes = _attributes(cell)
    kind = attributes.get("value-type")
    text = "\n".join(_text(part) for part in cell if _local(part.tag) == "p")
    if kind == "error":
        return text or "#VALUE!"
    if "value" in attributes:
        return float(attributes["value"])
    if duration := _DURATION.fullmatch(attributes.get("time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups())
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if "formula" in attributes and kind is None and len(cell) == 0:
        return NOT_CALCULATED
    return attributes.get("date-value") or attributes.get("boolean-value") or text


def _text(element: Element) -> str:
    spaces = min(int(_attributes(element).get("c", 1)), 1000) if _local(element.tag) == "s" else 0
    inner = "".join(_text(part) + (part.tail or "") for part in element)
    return " " * spaces + (element.text or "") + inner


def _attributes(element: Element) -> dict[str, str]:
    """Without their namespaces. LibreOffice's own value-type comes last, and tells of errors."""
    return {_local(name): value for name, value in element.items()}


def _local(name: str) -> str:
    return name.rpartition("}")[2]
