"""A matched sheet as a `Table`: what each column's cells stand for."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from locinv.data.columns import NO_LIMIT, ONE_OFF, TABLES, Column, column_of
from locinv.data.detect import headers
from locinv.data.detect.addresses import without_streets
from locinv.data.detect.bands import read_band_ends
from locinv.data.detect.contents import NOT_GIVEN, UNLIMITED
from locinv.data.detect.conversions import PER_PERIOD
from locinv.data.detect.coordinates import read_coordinates
from locinv.data.detect.figures import MAY_BE_SKIPPED, figures_at, firsts_of, refuse_errors, text_of
from locinv.data.detect.match import Match, Selection
from locinv.data.detect.numbers import Numerals
from locinv.data.detect.order_dates import read_dates
from locinv.data.detect.rows import chosen_rows, data_rows
from locinv.data.detect.stated_units import header_terms, stated_units
from locinv.data.detect.table import Table, periods_of, shared_key
from locinv.data.detect.unit_words import Term
from locinv.data.detect.units import convert
from locinv.data.findings import SKIP_INCOMPLETE
from locinv.data.formats.grid import distinct, equals, matches
from locinv.data.problems import Remedy
from locinv.model.arrays import Bools, Floats

_MAY_BE_EMPTY = (("assumptions", "starter_value"), ("levels", "handling_cost"))
_MAY_BE_LEFT_OUT = ("delivery_size", "handling_cost", *ONE_OFF)
_GROUPED_BY = {"levels": "dc", "lanes": "dc", "inbound": "supplier"}


def read_records(match: Match) -> Table:
    rows, notes = data_rows(match)
    rows, skipped = chosen_rows(match, rows)
    table = Table(match.table, len(rows), match, skipped_names=skipped)
    for name, position in list(match.columns.items()):
        selection = Selection(match, rows, position)
        if name == TABLES[match.table][0].name or selection.filled.any() or not len(rows):
            table.cells[name] = selection
        else:
            match.leave_out(name, "it is empty")
    if (name := _GROUPED_BY.get(match.table, "")) in table.cells:
        table.cells[name] = _filled_down(table.cells[name])
    for label, position in match.shared_keys.items():
        table.cells[shared_key(label)] = Selection(match, rows, position)
        table[shared_key(label)] = text_of(table.cells[shared_key(label)])

    columns = [column for column in TABLES[match.table] if column.name in table.cells]
    stated = stated_units(match, [c for c in columns if c.kind == "number"], notes)
    for column in columns:
        selection = table.cells[column.name]
        if column.kind == "date":
            read_dates(table)
        elif column.kind != "number":
            table[column.name] = text_of(selection)
            if column.name == "city" and match.has_streets:
                table["city"] = without_streets(table["city"])
            if column.kind == "identifier" or column.name in ("status", "existing"):
                refuse_errors(selection, table[column.name])
        elif column.name in ("value", "unit_value"):
            table[column.name] = _rough_figures(selection, column, stated[column.name])
        elif column.name == "up_to_km":
            read_band_ends(table, stated[column.name])
        elif column.name in _MAY_BE_LEFT_OUT:
            _read_optional_column(table, column, stated[column.name])
        elif column.name not in ("lat", "lon", "x", "y"):
            _read_column(table, column, stated[column.name])
    read_coordinates(table, stated)
    return table


def _filled_down(names: Selection) -> Selection:
    """A merged cell, like a pivot table's label, has its text only in the first of its rows."""
    filled = names.filled
    if filled.all() or not filled[0] or len(names.only(filled).cells.text.unique()) < filled.sum():
        return names
    note = f"{names.where} has empty cells ({(~filled).sum():,}), which repeat the name above."
    names.findings.guess(note, "If they do not, fill them in.")
    return names.only(np.maximum.accumulate(np.where(filled, np.arange(len(filled)), 0)))


def without_limit(selection: Selection, column: Column) -> Bools:
    """The cells that say that there is no promise, or no limit on capacity."""
    if column.name not in ("promised_days", "capacity"):
        return np.zeros(len(selection.rows), bool)
    text, promise = selection.cells.text, column.name == "promised_days"
    meaning = "no promise" if promise else "no limit"
    said = matches(text, UNLIMITED)
    implied = ~said & (equals(text, "") | matches(text, NOT_GIVEN if promise else "(?i)n/?a"))
    if implied.any():
        what = "The cell is empty, which" if equals(text, "")[implied.argmax()] else "{}"
        fix = f"Type the figure, or {NO_LIMIT} to confirm it."
        selection.warn(implied, f"{what} is read as {meaning}.", fix)
        note = (
            f"{selection.where} has cells with no figure ({implied.sum():,}), which mean {meaning}."
        )
        selection.findings.assumptions.append(note)
    return said | implied


def _read_optional_column(table: Table, column: Column, stated: list[Term]) -> None:
    """Going without it settles its problems. Nobody need be asked about a size that no cost uses:
    if a minimum charge does, its absence is the problem."""
    name, match = column.name, table.cells[column.name].match
    problems = match.context.findings.problems
    before = len(problems)
    _read_column(table, column, stated)
    meant = name in match.chosen or match.header(name) == name
    if name == "delivery_size" and not meant and (problems[before:] or not table[name].all()):
        del problems[before:]
        table.leave_out(name, "not all its cells are a number of units above 0")
    without = Remedy("columns", "", f"{match.table}.{name}")
    problems[before:] = [replace(p, remedies=(*p.remedies, without)) for p in problems[before:]]


def _read_column(table: Table, column: Column, stated: list[Term]) -> None:
    selection = table.cells[column.name]
    match, name = selection.match, column.name
    unlimited = without_limit(selection, column)
    blank = np.zeros(len(table), bool)
    # A site has only one of the one-off costs, as a rule.
    zero_if_blank = name in ONE_OFF or (match.blank_costs_are_zero and column.measure.money)
    if name in MAY_BE_SKIPPED and match.context.answers.skip_incomplete:
        blank, zero_if_blank = _without_a_figure(selection, name), name == "demand"
    elif (table.name, name) in _MAY_BE_EMPTY:
        blank = ~selection.filled
    elif zero_if_blank and (blank := matches(selection.cells.text, "(?i)|n/?a|none")).any():
        note = f"{selection.where} has cells with no figure ({blank.sum():,}), which are read as 0."
        selection.findings.assumptions.append(note)
    if name == "demand_std" and not any(term.kind == "scale" for term in stated):
        stated = [*stated, *_scale_of_demand(table, selection)]
    read = figures_at(selection, column, stated, ~(unlimited | blank))
    values = np.where(unlimited, np.inf, np.where(blank & zero_if_blank, 0, read.values))

    if name == "demand_std" and read.percent and "demand_cv" not in table.cells:
        selection.findings.assumptions.append(f"{selection.where} is a share of demand.")
        name, table.cells["demand_cv"] = "demand_cv", table.cells.pop(name)
    if name == "handling_cost" and name not in match.chosen:
        _note_a_vague_header(selection, column)
    if name == "lead_time_days" and match.header(name).lower() == "l":
        values = _lead_time_in_days(selection, values)
    table[name] = values
    table.length_unit = read.length or table.length_unit
    if name in PER_PERIOD:
        table[periods_of(name)] = read.periods


def _without_a_figure(selection: Selection, name: str) -> Bools:
    """Empty cells, and words such as "tbc". Order lines are counted where they are left out."""
    texts, codes = distinct(text_of(selection))
    blank = matches(texts, r"\D*")[codes]
    if name == "demand" and blank.any():
        selection.findings.ask(SKIP_INCOMPLETE)
        note = f"{selection.where} has cells with no figure ({blank.sum():,}), which are read as 0."
        selection.findings.guess(note, "")
    return blank


def _note_a_vague_header(selection: Selection, column: Column) -> None:
    rank = headers.rank(selection.match.header(column.name), column)
    if rank and rank.vague:
        note = f"{selection.where} is the {column.label.lower()}."
        remedy = Remedy("columns", "", f"{selection.match.table}.{column.name}")
        selection.findings.guess(note, "If it is not, leave it out.", remedy)


def _scale_of_demand(table: Table, std: Selection) -> list[Term]:
    """A standard deviation is in its mean's unit, unless it says otherwise."""
    match = std.match
    if "demand" not in match.columns or pc.any(pc.ends_with(std.cells.text, "%")).as_py():
        return []
    said = header_terms(
        match.layout.headers[match.columns["demand"]], column_of(table.name, "demand")
    )
    scales = [term for term in said if term.kind == "scale"]
    if scales and "%" not in match.header("demand_std"):
        std.findings.guess(
            f"{std.where} is in {scales[0].value}s, as demand is.", "If not, say so in its header."
        )
        return scales
    return []


def _lead_time_in_days(selection: Selection, figures: Floats) -> Floats:
    """The paper's l is in years, but people who borrow the letter often write days."""
    in_years = bool(np.all(figures < 1))
    unit = "years" if in_years else "days"
    note = f"The lead time l in {selection.match.sheet.label} is in {unit}."
    selection.findings.guess(note, "If not, put the unit in its header.")
    return figures * 365 if in_years else figures


def _rough_figures(selection: Selection, column: Column, stated: Sequence[Term]) -> Floats:
    """Values only set the scale of starter values, so a cell that is no number is passed over."""
    firsts, codes = firsts_of(text_of(selection))
    numerals, unit = Numerals(selection.only(firsts).cells), convert(stated, column)
    context = selection.match.context
    context.value_currency = context.value_currency or unit.currency
    mark = numerals.mark or context.answers.decimal or "point"
    return numerals.values(mark)[codes] * unit.factor * (unit.periods or 1)
