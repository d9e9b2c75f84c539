"""Applying a column's unit to its figures: what is known is listed, and what is not is asked."""

from collections.abc import Sequence

import numpy as np

from locinv.data.columns import VARIABILITY, Column
from locinv.data.detect.match import Selection
from locinv.data.detect.unit_words import ANY_UNIT, Term, terms, tokens
from locinv.data.detect.units import Conversion, convert, may_be_a_remark
from locinv.data.findings import Question
from locinv.data.formats.grid import Texts, distinct
from locinv.data.problems import Problem, Remedy, quote
from locinv.model.arrays import Bools, Floats
from locinv.model.wording import listed

# Their periods stay with them, as a variance does not grow with time the way a mean does.
PER_PERIOD = ("demand", *VARIABILITY)
_SET_THE_BASIS = ("demand", "quantity")
_LARGEST_LIKELY_SHARE = 3.0
_PERCENT = Term("percent", "percent", "%")


def convert_figures(
    selection: Selection,
    column: Column,
    values: Floats,
    stated: Sequence[Term],
    unit_cells: Texts | None,
    in_percent: Bools,
) -> tuple[Floats, Floats, str | None, bool]:
    """The fields of `Figures`. `in_percent` marks the cells that had a percent sign."""
    context, findings = selection.match.context, selection.findings
    if in_percent.any() and not column.share:
        message = "{} has no percent sign, unlike other cells here."
        selection.refuse(~in_percent & ~np.isnan(values), message, "Write them all the same way.")
        stated = [*stated, _PERCENT]
    texts, codes = [""], np.zeros(len(values), np.int64)
    if unit_cells is not None:
        units, codes = distinct(unit_cells)
        texts = units.to_pylist()

    factors, periods = np.ones(len(texts)), np.full(len(texts), np.nan)
    length, percent = None, False
    clear, unclear = list[int](), list[int]()
    used = np.unique(codes[~np.isnan(values)]).tolist()
    for i in used:
        own = terms(tokens(texts[i]))
        said = [*own, *(term for term in stated if term.kind not in {t.kind for t in own})]
        unit = _conversion(selection, column, said, spelt_out=bool(own))
        if context.unattended and len(used) == 1 and column.name not in context.answers.multiply:
            _assume_demands_unit(selection, column, unit)
            _assume_remarks(selection, column, unit)
        factors[i], length, percent = _settled(selection, column, unit), unit.length, unit.percent
        (unclear if unit.unclear else clear).append(i)
        if unit.periods is not None:
            periods[i] = unit.periods
    values = values * factors[codes]

    if percent and not in_percent.any() and (values > _LARGEST_LIKELY_SHARE).any():
        findings.assumptions.append(f"{selection.where} is in percent.")
        values = values / 100  # otherwise they are fractions that a spreadsheet shows in percent
    if column.name in context.answers.multiply:
        # A factor for the rows in a foreign unit is none for the others.
        foreign = [texts[i] for i in unclear] if clear or len(unclear) > 1 else []
        rows = np.isin(codes, unclear) | (not foreign)
        values = np.where(rows, values * _told_factor(selection, column, foreign), values)
    return values, periods[codes], length, percent


def _told_factor(selection: Selection, column: Column, units: list[str]) -> float:
    """`units` are those of the rows that it is for, unless it is for all."""
    findings, factor = selection.findings, selection.match.context.answers.multiply[column.name]
    findings.ask(_factor_question(column))
    named = listed([quote(unit) for unit in units]) if units else ""
    if len(units) > 1 and factor != 1:
        message = f"One factor cannot convert the rows in {named}."
        findings.problems.append(_problem(selection, message, "Convert them in the file."))
    where = f" where it is in {named}" * bool(units)
    findings.assumptions.append(
        f"{selection.where} is multiplied by {factor:,.10g}{where}, as told."
    )
    return factor


def _conversion(
    selection: Selection, column: Column, said: list[Term], spelt_out: bool
) -> Conversion:
    context = selection.match.context
    if spelt_out and column.measure.goods > 0:  # in "1.2M" the letter can only be a scale
        said = [
            term._replace(kind="scale", value="million") if term.text == "m" else term
            for term in said
        ]
    if column.name in ("value", "unit_value"):
        return convert(said, column)
    if column.name in _SET_THE_BASIS and context.basis.goods is None:
        goods = convert(said, column).goods
        context.basis = context.basis._replace(goods=goods)
        if goods not in (None, ANY_UNIT, "weight", "volume"):
            note = f"Demand is in {goods}, so those are the unit of every quantity."
            selection.findings.assumptions.append(note)
    unit = convert(said, column, context.basis)
    context.basis = context.basis._replace(currency=context.basis.currency or unit.currency)
    return unit


def _assume_demands_unit(selection: Selection, column: Column, unit: Conversion) -> None:
    """Pallets may well be what demand counts, if it names no unit and no column names another."""
    context, goods = selection.match.context, unit.goods
    named = [term for term in unit.unclear if term.kind == "goods"]
    per_pallet = unit.load and goods and goods.startswith(unit.load)
    if per_pallet:
        if context.answers.units_per_load is not None:
            return
    elif not named or any(t.value != goods or (t.per and column.measure.goods > 0) for t in named):
        return
    if goods == ANY_UNIT:
        note = f"{selection.where} counts units, which are taken to be those of demand."
    elif context.basis.goods is None and context.assumed_goods in (None, goods):
        context.assumed_goods = goods
        note = f"{selection.where} counts {goods}, and so demand is taken to be in {goods} too."
    else:
        return
    if per_pallet:
        fix, remedy = (
            f"If not, say how many units go in one {unit.load}.",
            Remedy("units_per_load", "N"),
        )
        unit.load = None
    else:
        fix, remedy = "If not, say what to multiply the column by.", _factor_remedy(column)
    selection.findings.guess(note, fix, remedy)
    unit.unclear = [term for term in unit.unclear if term not in named]


def _assume_remarks(selection: Selection, column: Column, unit: Conversion) -> None:
    if unit.unclear and all(may_be_a_remark(term, column, unit) for term in unit.unclear):
        note = (
            f"{selection.where} says {_quoted(unit.unclear)}, which is taken to change no figure."
        )
        if column.measure.angle:
            selection.findings.guess(note, "They must be in degrees.")
        else:
            fix = "If it does, say what to multiply the column by."
            selection.findings.guess(note, fix, _factor_remedy(column))
        unit.unclear = []


def _quoted(said: list[Term]) -> str:
    return quote(" ".join(term.text for term in said))


def _factor_remedy(column: Column) -> Remedy:
    return Remedy("multiply", "FACTOR", column.name)


def _settled(selection: Selection, column: Column, unit: Conversion) -> float:
    """The factor for all that the unit says, once it is listed or asked."""
    findings, answers = selection.findings, selection.match.context.answers
    factor, words = unit.factor, list(unit.understood)
    if unit.periods not in (None, 1) and column.name not in PER_PERIOD:
        factor *= unit.periods or 1
        words.append(f"per {unit.period}")
    if unit.load:
        findings.ask(Question("units_per_load", f"Units in one {unit.load}"))
        if answers.units_per_load is None:
            message = f"The cost is per {unit.load}, and the model charges each unit."
            fix = f"Say how many units go in one {unit.load}."
            findings.problems.append(
                _problem(selection, message, fix, Remedy("units_per_load", "N"))
            )
        else:
            factor /= answers.units_per_load
            words.append(f"per {unit.load} of {answers.units_per_load:,.10g} units")
    if words:
        shown = f"{factor:,.0f}" if factor >= 1e5 else f"{factor:,.6g}"
        note = f"{selection.where} is {' and '.join(words)}, and is multiplied by {shown}."
        findings.assumptions.append(note)
    period_told = answers.demand_per and column.name in PER_PERIOD
    unclear = [term for term in unit.unclear if not (period_told and term.kind == "time")]
    if unclear and column.measure.angle:  # no factor can be given for these
        message = f"It says {_quoted(unclear)}, and must be in degrees."
        findings.problems.append(_problem(selection, message, "If it is, mend the header."))
    elif unclear:
        findings.ask(_factor_question(column))
        if column.name not in answers.multiply:
            findings.problems.append(_unclear(selection, column, unclear))
    return factor


def _unclear(selection: Selection, column: Column, unclear: list[Term]) -> Problem:
    basis, first = selection.match.context.basis, unclear[0]
    remedies = [_factor_remedy(column)]
    fix = "Say what to multiply the figures by: 1 if they are right as they stand."
    if first.kind == "percent" and column.name == "holding_cost":
        message = "The holding cost is in percent, and the model needs it in money for one unit."
        fix = "Give the value of one unit as the factor to multiply by."
    elif first.kind == "currency" and column.measure.money:
        message = f"It is in {first.value}, and other costs are in {basis.currency}."
        fix = "Give the exchange rate as the factor to multiply by."
    elif first.kind == "currency":
        message = "It is a sum of money, and the model needs a quantity."
        fix = "Read another column, or give the units for each 1 of money as the factor."
    elif first.kind == "goods" and column.measure.goods:
        demand = f"is in {basis.goods}" if basis.goods else "names no unit"
        if assumed := selection.match.context.assumed_goods:
            demand += f", while another column counts {assumed}"
        message = f"It says {quote(first.text)}, and demand {demand}."
    else:
        said = _quoted(unclear)
        message = (
            f"It is not clear what {said} does to these figures. {column.label}: {column.help}"
        )
        if first.kind == "time" and column.name == "demand":
            remedies.insert(0, Remedy("demand_per", "PERIOD"))
    return _problem(selection, message, fix, *remedies)


def _factor_question(column: Column) -> Question:
    help = f"{column.help} Type 1 if the figures are right as they stand."
    return Question("multiply", f"Multiply {column.label} by", column.name, help=help)


def _problem(selection: Selection, message: str, fix: str, *remedies: Remedy) -> Problem:
    match = selection.match
    row = int(selection.rows[0]) if match.table == "settings" else None
    column = selection.columns if isinstance(selection.columns, int) else None
    return match.problem(message, fix, *remedies, row=row, column=column)
