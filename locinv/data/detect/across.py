"""Figures that are laid across a sheet: a column for each level, month or DC."""

import re
from collections.abc import Mapping

import numpy as np

from locinv.data.answers import BY_LEVEL, PERIODS
from locinv.data.columns import COLUMNS, DEMAND, SIZE, SUPPLIER
from locinv.data.detect import contents, headers
from locinv.data.detect.dates import parse_dates
from locinv.data.detect.figures import read_figures
from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Match, Selection
from locinv.data.detect.records import without_limit
from locinv.data.detect.stated_units import sheet_units
from locinv.data.detect.table import Table, periods_of
from locinv.data.formats.grid import equals, matches, texts_of
from locinv.data.text import stem_set, stems
from locinv.model.arrays import Bools

_SIZE_WORDS = {
    "capacity-by-level": stem_set("capacity capacities throughput kapazität capacité capacidad"),
    "fixed-cost-by-level": stem_set("fixed fixkosten rent lease overhead opex operating"),
}
_FEWEST_PERIODS = 4
_QUARTER = re.compile(r"(?i)(\d{4}\W?)?Q[1-4](\W{0,2}\d{2,4})?")
_NOT_OFFERED = r"-|–|(?i:n/a|x)"


def by_level_role(layout: Layout) -> str | None:
    """For a sheet with a row for each DC and a column for each size, what its captions say."""
    sizes = [j for j in range(1, len(layout.headers)) if layout.headers[j]]
    if len(sizes) < 2 or len(set(layout.sample(0))) < len(layout.sample(0)):
        return None
    for j in sizes[: headers.WIDEST_SEARCHED]:
        namings = (headers.naming(layout.headers[j], column) for column in COLUMNS.values())
        if not _holds_sizes(layout, j) or any(n and not n.rank.vague for n in namings):
            return None
    for caption in (layout.headers[0], *layout.title_cells, layout.sheet.name):
        roles = [role for role, said in _SIZE_WORDS.items() if said.intersection(stems(caption))]
        if len(roles) == 1:
            return roles[0]
    return None


def match_levels_across(match: Match) -> None:
    """All columns of a sheet of sizes; or, among a DC's columns, "Capacity small" and the like."""
    layout = match.layout
    if match.role in BY_LEVEL:
        match.columns = {"dc": 0}
        sizes = {layout.titles[j]: j for j in range(1, len(layout.headers)) if layout.headers[j]}
        match.across[BY_LEVEL[match.role]] = sizes
        return
    found: dict[str, dict[str, int]] = {column.name: {} for column in SIZE}
    for j, header in enumerate(layout.headers[: headers.WIDEST_SEARCHED]):
        for column in SIZE if _holds_sizes(layout, j) else ():
            naming = headers.naming(header, column)
            words = [t.text for t in naming.terms if t.kind in ("word", "number")] if naming else []
            if words and column.name not in match.chosen:
                found[column.name][_as_written(header, words)] = j
    capacities, costs = found.values()
    if len(capacities) > 1 and capacities.keys() == costs.keys():
        match.across = found
        match.columns = {name: j for name, j in match.columns.items() if name not in found}


def match_periods_across(match: Match) -> None:
    """With no column of demand, those that are headed by quarters, months or weeks give it."""
    layout = match.layout
    if "demand" in match.columns or "demand" in match.chosen:
        return
    spare = [j for j in match.spare if contents.is_figures(layout.sample(j))]
    texts = [layout.headers[j] for j in spare]
    if (
        len(quarters := [j for j in spare if _QUARTER.fullmatch(layout.headers[j])])
        >= _FEWEST_PERIODS
    ):
        match.across["quarter"] = {layout.titles[j]: j for j in quarters}
        return
    for dated in (texts, [f"{text} 2001" for text in texts]):  # a month's name may have no year
        dates = parse_dates(texts_of("" if text.isdigit() else text for text in dated))
        found = np.flatnonzero(~np.isnat(dates.days)).tolist()
        monthly = np.all(dates.days[found] == dates.days[found].astype("datetime64[M]"))
        if len(found) >= _FEWEST_PERIODS and (monthly or dates.resolution == "week"):
            name = "month" if monthly else "week"
            match.across[name] = {layout.titles[spare[i]]: spare[i] for i in found}
            return


def read_levels_across(table: Table) -> list[Table]:
    """A table of levels for each figure that is laid across this one's sheet."""
    match, pieces = table.match, []
    for name, positions in match.across.items() if match and "dc" in table else ():
        assert match is not None
        column, cells = COLUMNS[name], _cells(table, "dc", positions)
        offered: Bools = cells.filled & ~matches(cells.cells.text, _NOT_OFFERED)
        row, level = np.divmod(np.flatnonzero(offered), len(positions))
        cells = cells.only(offered)
        limited, values = ~without_limit(cells, column), np.full(len(row), np.inf)
        for n, position in enumerate(positions.values()):
            naming = None if match.role else headers.naming(match.layout.headers[position], column)
            said = [t for t in naming.terms if t.kind not in ("word", "number")] if naming else None
            these = limited & (level == n)
            stated = sheet_units(match, column, 0) if said is None else said
            values[these] = read_figures(cells.only(these), column, stated).values
        names = {"dc": table["dc"].take(row), "level": texts_of(positions).take(level)}
        origins = {"dc": table.cells["dc"].only(row), "level": cells, name: cells}
        pieces.append(Table("levels", len(row), match, {**names, name: values}, origins))
    return pieces


def read_dcs_across(table: Table) -> Table:
    """Inbound lanes from a row for each supplier. A cell with no cost is no lane."""
    match, column = table.match, COLUMNS["inbound_cost"]
    assert match is not None
    cells = _cells(table, "supplier", positions := match.across[column.name])
    offered = cells.filled & ~matches(cells.cells.text, _NOT_OFFERED)
    lanes, cells = table.take(np.flatnonzero(offered) // len(positions)), cells.only(offered)
    dcs = Selection(match, np.full(len(lanes), match.layout.header_row), cells.columns)
    lanes.cells |= {"dc": dcs, column.name: cells}
    lanes["dc"] = dcs.cells.text
    corner = len(match.layout.headers) if match.layout.candidates([SUPPLIER]) else 0
    lanes[column.name] = read_figures(cells, column, sheet_units(match, column, corner)).values
    return lanes


def read_periods_across(table: Table) -> None:
    """Demand is the mean of the periods, and its variance their sample variance."""
    match = table.match
    for period, positions in match.across.items() if match and table.cells else ():
        assert match is not None
        cells = _cells(table, next(iter(table.cells)), positions)
        empty, figures = equals(cells.cells.text, ""), np.zeros(len(cells.rows))
        stated = [
            term
            for term in sheet_units(match, DEMAND, len(match.layout.headers))
            if term.kind != "time"
        ]
        figures[~empty] = read_figures(cells.only(~empty), DEMAND, stated).values
        by_period = figures.reshape(len(table), len(positions))
        first, *_, last = positions
        table["demand"] = by_period.mean(axis=1)
        table[periods_of("demand")] = np.full(len(table), float(PERIODS[period]))
        note = f"Demand is the mean of the {len(positions)} {period}s from {first} to {last}"
        if not {"demand_std", "demand_variance", "demand_cv"} & table.values.keys():
            table["demand_variance"] = by_period.var(axis=1, ddof=1)
            note += ", and its variance is theirs"
        blanks = f" Empty cells ({empty.sum():,}) are read as 0." * bool(empty.any())
        match.context.findings.assumptions.append(f"{note}, in {table.label}.{blanks}")


def _cells(table: Table, beside: str, positions: Mapping[str, int]) -> Selection:
    """Row after row."""
    own = table.cells[beside]
    columns = np.tile(np.array(list(positions.values())), len(table))
    return Selection(own.match, np.repeat(own.rows, len(positions)), columns)


def _holds_sizes(layout: Layout, position: int) -> bool:
    sample = [v for v in layout.sample(position) if not re.fullmatch(contents.UNLIMITED, v)]
    return contents.is_figures(sample) or (not sample and bool(layout.sample(position)))


def _as_written(header: str, words: list[str]) -> str:
    found = (
        re.search(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", header, re.IGNORECASE)
        for word in words
    )
    return " ".join(match[0] if match else word for match, word in zip(found, words, strict=True))
