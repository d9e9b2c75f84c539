"""Columns that are not read although they look as if they were meant to be."""

import difflib
import math
from collections.abc import Iterator

from locinv.data.columns import COLUMNS, EXTENSIONS, KEYS, TABLES, VARIABILITY, Column
from locinv.data.detect import contents, headers
from locinv.data.detect.columns_of_sheet import is_money
from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Context, Match
from locinv.data.detect.units import convert
from locinv.data.findings import Question
from locinv.data.problems import Problem, Remedy, quote
from locinv.data.text import key, stem_set, stems

_ALIKE = 0.8
_COST = stem_set(
    "cost charge fee price expense expenditure spend budget rate tariff "
    "surcharge toll duty kosten coût costo coste custo"
)
_PER_UNIT = stem_set("unit variable handling pallet case kg ton tonne piece item throughput")
_NO_INPUT = stem_set("id code no nr number index phone tel fax year zip row key objectid fid icon")
_LONGEST_PROMISE = 30  # days, for a column whose header says nothing


def could_be(match: Match, column: Column) -> list[int]:
    """The unread columns of a sheet that may hold this one, going by headers and values."""
    read = {
        j for other in match.context.matches if other.layout is match.layout for j in other.used
    }
    spare = [j for j in match.spare[: headers.WIDEST_SEARCHED] if j not in read]
    return [j for j in spare if resembles(match.layout, j, column)]


def resembles(layout: Layout, position: int, column: Column) -> bool:
    header, sample = layout.headers[position], layout.sample(position)
    if not sample or not header:
        return False
    misspelt = difflib.get_close_matches(key(header), [key(column.name)], 1, _ALIKE)
    if misspelt and (key(header) == key(column.name) or key(header) not in COLUMNS):
        return column.kind != "number" or contents.is_figures(sample)
    words = set(stems(header))
    keyword = bool(words & stem_set(column.keywords))
    if column.name == "status":
        statuses = any(contents.is_statuses([value]) for value in sample)
        return statuses or (keyword and len(set(sample)) <= 4 and not contents.is_money(sample))
    if column.kind != "number":
        return keyword and not contents.is_figures(sample)
    if not holds_figures(layout, position):
        return False
    money = bool(words & _COST) or is_money(layout, position)
    if not column.measure.money:
        return keyword and not money
    if keyword:
        return money or column.name in ("fixed_cost", "holding_cost")
    for other in (c for c in TABLES["dcs"] if c.measure.money):
        if words & stem_set(other.keywords):
            return False
    per_unit = bool(words & _PER_UNIT)
    return money and column.name == ("inbound_cost" if per_unit else "fixed_cost")


def holds_figures(layout: Layout, position: int) -> bool:
    """Numbers that measure something, unlike flags, codes and row numbers."""
    sample, words = layout.sample(position), stems(layout.headers[position])
    counting = len(sample) > 2 and sample in (
        [str(n + start) for n in range(len(sample))] for start in (0, 1)
    )
    named = bool(words) and words[-1] not in _NO_INPUT
    flag = contents.is_flag(sample) and not _COST.intersection(words)
    negative = all(value.startswith("-") for value in sample)
    return named and contents.is_figures(sample) and not (flag or counting or negative)


def ask_which(match: Match, column: Column, positions: list[int]) -> tuple[Remedy, ...]:
    """Put the question, and give the answers that would settle it."""
    layout, several = match.layout, len(match.context.of(match.table)) > 1
    titles = [layout.titles[j] for j in (*positions, *match.spare[: headers.WIDEST_SEARCHED])]
    if column.name in match.columns:
        titles.insert(0, match.header(column.name))
    options = {title: title for title in titles if title} | {"": "None of them"}
    label = f"Which column of {match.sheet.name} is {column.label}?"
    answer = f"{match.sheet.label}.{column.name}"
    read = match.header(column.name) if column.name in match.columns else ""
    match.context.findings.ask(Question("columns", label, answer, options, read, column.help))
    answer = answer if several else f"{match.table}.{column.name}"
    return tuple(Remedy("columns", layout.titles[j], answer) for j in positions[:4])


def report_rivals(match: Match) -> None:
    """Where two columns fit, ask; or warn, if the one that is read has the column's own name."""
    layout, findings = match.layout, match.context.findings
    if match.role:
        return
    found = layout.candidates(TABLES[match.table])
    read = match.columns.keys() - {"value", "unit_value"}  # either of two will do for a scale
    for column in (c for c in TABLES[match.table] if c.name in read):
        position = match.columns[column.name]
        ranks = {j: rank for rank, j in found.get(column.name, [])}
        others = [
            j for j in ranks if j in match.spare and not _says_the_same(layout, position, j, column)
        ]
        if column.name in ("demand", "quantity"):
            others = [j for j in others if not is_money(layout, j)]
        if column.name in match.chosen and (others or position not in ranks):
            ask_which(match, column, others)
        if column.name in match.chosen or position not in ranks or not others:
            continue
        first, second = ranks[position], ranks[others[0]]
        # Beside a volume, a weight is as likely to be the demand.
        weight = column.name == "demand" and "weight" in stems(layout.headers[others[0]])
        unlikely = second.vague and not first.vague and not weight
        if first != second and (column.kind != "number" or unlikely):
            continue
        own_name = first.synonym == 0 and (first.further == 0 or second.synonym > 0)
        clearer = first != second and (own_name or second.unclear > first.unclear)
        clearer |= match.context.may_choose and _is_the_likelier(match, column, ranks, others)
        message = f"Both this and {quote(match.header(column.name))} could be {column.name}."
        remedies = ask_which(match, column, others if clearer else [position, *others])
        if clearer:
            fix = "The other is read; say so if it should be this one."
            findings.warnings.append(match.problem(message, fix, *remedies, column=others[0]))
        else:
            fix = "Say which to read, or rename one."
            findings.problems.append(match.problem(message, fix, *remedies, column=others[0]))


def _is_the_likelier(
    match: Match, column: Column, ranks: dict[int, headers.Rank], others: list[int]
) -> bool:
    """Whether the header that is read comes before the others among the column's synonyms.

    A volume beside a quantity is always asked about: release 0.1.0 read the volume.
    """
    read = ranks[match.columns[column.name]]
    volume = any("volume" in stems(match.layout.headers[j]) for j in others)
    earlier = all((read.vague, read.synonym) < (ranks[j].vague, ranks[j].synonym) for j in others)
    return earlier and not (volume and column.name == "demand")


def report_optional_inputs(context: Context) -> Iterator[Problem]:
    """Unread columns that may hold what the model goes without, or a cost that it leaves out."""
    for match in (
        m
        for m in context.matches
        if not m.role and m.table in (*KEYS, "levels", "lanes", *EXTENSIONS)
    ):
        layout, mentioned = match.layout, set()
        given = {n for m in context.of(match.table) for n in (*m.columns, *m.chosen)}
        given |= set(VARIABILITY) | {"capacity", "fixed_cost", "demand", "unit_cost", "value"}
        for column in (c for c in TABLES[match.table] if not c.required and c.name not in given):
            positions = could_be(match, column) or _unexplained(match, column)
            for j in [j for j in positions if j not in mentioned][:1]:
                mentioned.add(j)
                message = f"It is left out, though it looks like {column.name}."
                fix = f"If that is what it holds, say so. {column.label}: {column.help}"
                yield match.problem(
                    message, fix, *ask_which(match, column, positions)[:1], column=j
                )
        costs = [
            layout.titles[j]
            for j in could_be(match, COLUMNS["fixed_cost"])
            + could_be(match, COLUMNS["inbound_cost"])
            if match.table != "customers"
        ]
        if costs:
            names = ", ".join(map(quote, dict.fromkeys(costs)))
            fix = "If one is a cost that the model has, say which."
            yield match.problem(f"These look like costs, and are in no total: {names}.", fix)


def _unexplained(match: Match, column: Column) -> list[int]:
    """Whatever its header, a column of a few days may be a promise, and one of flags a status."""
    layout, found = match.layout, []
    for j in (j for j in match.spare[: headers.WIDEST_SEARCHED] if layout.headers[j]):
        sample = layout.sample(j)
        if column.name == "status" and contents.is_flag(sample) and len(set(sample)) > 1:
            found.append(j)
        if column.name in ("promised_days", "transit_days") and holds_figures(layout, j):
            days = [_number(value) for value in sample]
            if all(0 <= d <= _LONGEST_PROMISE and (4 * d).is_integer() for d in days):
                found.append(j)
    return found


def _says_the_same(layout: Layout, one: int, other: int, column: Column) -> bool:
    """As a distance in miles does beside the same in kilometres."""
    samples = layout.sample(one), layout.sample(other)
    if not samples[1] or samples[0] == samples[1]:
        return True
    if column.kind != "number" or len(samples[0]) != len(samples[1]):
        return False
    factors = []
    for j in (one, other):
        naming = headers.naming(layout.headers[j], column)
        unit = convert(naming.terms if naming else (), column)
        factors.append(unit.factor * (unit.periods or 1))
    pairs = zip(*samples, strict=True)
    return all(
        math.isclose(_number(a) * factors[0], _number(b) * factors[1], rel_tol=0.02)
        for a, b in pairs
    )


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan
