"""Matching columns by what they hold: other sheets must name the customers and the DCs."""

import numpy as np

from locinv.data.columns import ADDRESS, CUSTOMER, DC, KEYS, TABLES
from locinv.data.detect import headers
from locinv.data.detect.identifiers import spelling
from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Match

_MOSTLY, _NEARLY_ALL = 0.5, 0.9
_MOST_KEYS = 30  # columns of a sheet that are tried as a shared key
_NAMING = (*KEYS.values(), "location", *(column.name for column in ADDRESS))


def link(table: Match, places: list[Match]) -> None:
    for side in places:
        if any(column.name == KEYS[side.table] for column in TABLES[table.table]):
            _link(table, side)


def _link(table: Match, places: Match) -> None:
    """If `table` does not name the places as matched, look for the columns by which it does.

    A list of sites often has a code and a name, and the lanes use either.
    """
    key = KEYS[places.table]
    own = _values(places, places.columns[key]) if key in places.columns else set()
    named = table.layout.sample(table.columns[key]) if key in table.columns else []
    if _share(named, own) >= _MOSTLY:
        return
    if key not in table.chosen:
        for j in _spare_columns(table):
            sample = table.layout.sample(j)
            if (
                _may_be_names(table.layout.headers[j], sample)
                and _share(sample, own) >= _NEARLY_ALL
            ):
                _move(table, key, j)
                return
    _adopt(places, named, _NEARLY_ALL)


def link_matrix(layout: Layout, places: list[Match]) -> bool:
    """Whether the headers are mostly the names of customers or of DCs, by any of their columns."""
    across = [header for header in layout.headers[1:] if header]
    if 4 * len(set(across)) < 3 * len(across):  # a row of figures that happen to be codes
        return False
    for side in places:
        key = KEYS[side.table]
        own = _values(side, side.columns[key]) if key in side.columns else set()
        known = _share(across, own) > _MOSTLY
        if known or _adopt(side, across, _NEARLY_ALL):
            for other in places:
                if other is not side:
                    _adopt(other, layout.sample(0), 1.0)
            return True
    return False


def names(layout: Layout, column: int, places: Match) -> bool:
    """Whether a column mostly names these places."""
    key = KEYS[places.table]
    own = _values(places, places.columns[key]) if key in places.columns else set()
    return _share(layout.sample(column), own) >= _MOSTLY


def shared_key(piece: Match, main: Match, enough: float = _MOSTLY) -> tuple[int, int] | None:
    """The columns of the two sheets that hold the same names, if any do."""
    own = {i: _values(piece, i) for i in _key_columns(piece)}
    best, found = enough - 1e-9, None
    for j in _key_columns(main):
        sample = main.layout.sample(j)
        theirs = set() if main.table == "orders" else _values(main, j)
        for i, values in own.items():
            # A sheet of locations may list many more, and a sheet of demand many fewer.
            share = _share(sample, values)
            if not _only_numbers_the_rows(piece.layout, i):
                share = max(share, _share(piece.layout.sample(i), theirs))
            if share > best:
                best, found = share, (i, j)
    return found


def _only_numbers_the_rows(layout: Layout, column: int) -> bool:
    """Any two sheets agree on 1, 2, 3 under a header such as "id"."""
    sample = layout.sample(column)
    ranks = (headers.rank(layout.headers[column], key) for key in (CUSTOMER, DC))
    counting = sample == [str(n) for n in range(1, len(sample) + 1)]
    return counting and all(rank is None or rank.vague for rank in ranks)


def _key_columns(match: Match) -> list[int]:
    """Its identifiers first. Figures, and a few values repeated, name no places."""
    layout = match.layout
    named = [match.columns[name] for name in _NAMING if name in match.columns]
    named = [
        j for j in named if j not in (match.columns.get("region"), match.columns.get("country"))
    ]
    spare = [
        j
        for j in ([] if match.table == "orders" else match.spare[:_MOST_KEYS])
        if 2 * len(set(layout.sample(j))) > len(layout.sample(j))
        and _may_be_names(layout.headers[j], layout.sample(j))
    ]
    return list(dict.fromkeys([*named, *spare]))


def _adopt(places: Match, named: list[str], enough: float) -> bool:
    """Take as the places' identifiers a column that holds these names, the present one first."""
    key = KEYS[places.table]
    if key in places.chosen:
        return False
    present = [places.columns[key]] if key in places.columns else []
    for j in (*present, *_spare_columns(places)):
        header = places.layout.headers[j]
        if _may_be_names(header, named) and _share(named, _values(places, j)) >= enough:
            places.columns[key] = j
            return True
    return False


def _move(table: Match, key: str, position: int) -> None:
    """Origins may be customers and destinations DCs: then the two change places."""
    holders = (name for name, j in table.columns.items() if j == position)
    holder = next((name for name in holders if name in KEYS.values()), None)
    if holder is not None:
        del table.columns[holder]
        if key in table.columns:
            table.columns[holder] = table.columns[key]
    table.columns[key] = position


def _spare_columns(match: Match) -> list[int]:
    taken = {j for name, j in match.columns.items() if name not in _NAMING}
    width = min(len(match.layout.headers), headers.WIDEST_SEARCHED)
    return [j for j in range(width) if j not in taken]


def _may_be_names(header: str, values: list[str]) -> bool:
    """Small whole numbers agree by chance, so they count only under an identifier's header."""
    return not all(value.isdigit() and len(value) < 4 for value in values) or any(
        headers.rank(header, column) for column in (CUSTOMER, DC)
    )


def _values(match: Match, column: int) -> set[str]:
    rows = np.arange(match.layout.first_row, len(match.grid))
    return set(map(spelling, match.grid.cells(rows, column).text.unique().to_pylist())) - {""}


def _share(sample: list[str], known: set[str]) -> float:
    return sum(spelling(name) in known for name in sample) / len(sample) if sample else 0.0
