"""The ends of distance bands, as a tariff writes them: 100, "0–100 km", "over 500"."""

from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from locinv.data.answers import CHOICES, KILOMETRES
from locinv.data.columns import COLUMNS
from locinv.data.detect.contents import UNLIMITED
from locinv.data.detect.figures import read_figures
from locinv.data.detect.table import Table
from locinv.data.detect.unit_words import Term
from locinv.data.findings import Question
from locinv.data.formats.grid import Cells, equals, matches
from locinv.data.problems import Remedy
from locinv.data.text import words

_NO_END = rf"(?i)(>|≥|over|above|beyond|more than).*|.*(\+|and over|or more)[a-z ]*|{UNLIMITED}"
_START = r"(?i)^(<=?|≤|up to|under|\d[\d.,]*[a-z ]*([-–—]|to))\s*"


def read_band_ends(table: Table, stated: Sequence[Term]) -> None:
    selection = table.cells["up_to_km"]
    findings, told = selection.findings, selection.match.context.answers.distance_unit
    empty = equals(selection.cells.text, "") & (np.arange(len(table)) == len(table) - 1)
    if empty.any():
        findings.assumptions.append(f"The last band of {table.label} has no end.")
    ends = ~(empty | matches(selection.cells.text, _NO_END))
    part = selection.only(ends)
    cells = Cells(pc.replace_substring_regex(part.cells.text, _START, ""), part.cells.exact)
    read = read_figures(part, COLUMNS["up_to_km"], stated, cells=cells)
    table["up_to_km"], table.length_unit = np.full(len(table), np.inf), read.length
    table["up_to_km"][ends] = read.values
    message = "A band ends at {}, so these may be where the bands start."
    part.warn(read.values == 0, message, "Give the longest distance in each band.")
    if read.length is None and "km" not in words(selection.match.header("up_to_km")):
        findings.ask(Question("distance_unit", "Distances are in", default="km"))
        table["up_to_km"], table.length_unit = table["up_to_km"] * KILOMETRES[told or "km"], told
        note = (
            f"The bands in {table.label} are in {CHOICES['distance_unit'][told or 'km'].lower()}."
        )
        if told:
            findings.assumptions.append(note)
        else:
            findings.guess(note, "If not, say so.", Remedy("distance_unit", "mi"))
