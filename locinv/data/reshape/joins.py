"""Sheets that each hold a part of one table, joined on the key that they share."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from locinv.data.columns import ADDRESS, KEYS, VARIABILITY
from locinv.data.detect.identifiers import Names, codes_of, refuse_repeats
from locinv.data.detect.table import Table, periods_of, plain, shared_key
from locinv.data.findings import Findings
from locinv.data.problems import quote
from locinv.model.arrays import Ints
from locinv.model.wording import counted, listed

_OF_A_LEVEL = ("capacity", "fixed_cost", "handling_cost")
_ZERO_IF_ABSENT = ("demand", *VARIABILITY, "value", "opening_cost", "closing_cost")
_MAY_BE_ABSENT = {"promised_days", "status", "group", "existing", "opening_cost", "closing_cost"}


def join_piece(main: Table, piece: Table, findings: Findings) -> None:
    """Every row of the piece must be one of the main sheet's."""
    key, on = KEYS[main.name], shared_key(piece.label)
    if key not in piece or on not in main:
        message = f"No column of it names the rows of {main.label}."
        findings.problems.append(piece.problem(message, "Add one, or leave the sheet out."))
        return
    if main.skipped_names:
        piece = piece.take(Names("", main.skipped_names, "").find(piece[key]) < 0)
    what = "DC" if key == "dc" else key
    rows = Names(what, main.texts(on), main.label).resolve(piece.cells[key], piece[key])
    refuse_repeats(piece.cells[key], rows, f"The {what} {{}} is a duplicate.")
    source = np.full(len(main), -1)
    source[rows[rows >= 0]] = np.flatnonzero(rows >= 0)
    add_columns(main, piece, source, findings)


def join_locations(main: Table, locations: Table, findings: Findings) -> None:
    """A sheet of locations may list many that are not wanted."""
    on = shared_key(locations.label)
    if on not in main or not len(locations):
        return
    selection, used = locations.cells["location"], Names("", main.texts(on), "")
    wanted = used.find(locations["location"]) >= 0
    keys = np.where(wanted, codes_of(locations["location"]), -1)
    refuse_repeats(selection, keys, "The location {} is a duplicate.")
    names = Names("location", locations.texts("location"), locations.label)
    add_columns(main, locations, names.find(main[on]), findings)


def add_columns(main: Table, piece: Table, source: Ints, findings: Findings) -> None:
    """`source` is the piece's row for each of the main table's, or -1."""
    absent, own_key = source < 0, KEYS.get(piece.name, "location")
    if not len(piece):
        findings.problems.append(piece.problem("The table has no rows.", "Leave it out."))
        return
    taken = piece.take(np.maximum(source, 0))
    added = [name for name in taken.values if name != own_key and name not in main]
    for name in [name for name in piece.cells if name != own_key and name not in added]:
        if piece.name != "locations":
            piece.leave_out(name, f"{main.label} gives it")
    for name in added:
        values = taken[name]
        if isinstance(values, np.ndarray):
            nothing = (
                np.inf if name == "promised_days" else 0.0 if name in _ZERO_IF_ABSENT else np.nan
            )
            main[name] = (
                values if name.endswith(periods_of("")) else np.where(absent, nothing, values)
            )
        else:
            main[name] = pc.if_else(pa.array(absent), "", plain(values))
        if name in taken.cells:
            main.cells[name] = taken.cells[name]
    main.length_unit = main.length_unit or piece.length_unit
    if absent.any() and piece.name != "locations" and KEYS[main.name] in main:
        _report_absent(main, piece, np.flatnonzero(absent), added, findings)


def _report_absent(
    main: Table, piece: Table, rows: Ints, added: list[str], findings: Findings
) -> None:
    what = "DC" if main.name == "dcs" else "customer"
    names = listed([quote(name) for name in main.take(rows).texts(KEYS[main.name])])
    message = f"{piece.label} has no row for {counted(len(rows), what)} of {main.label}: {names}."
    if "demand" in added:
        findings.guess(f"{message} Their demand is 0.", "Add their demand, or delete them.")
    elif set(added) <= {*_MAY_BE_ABSENT, *(column.name for column in ADDRESS)}:
        findings.guess(
            f"{message} They go without its {listed(added)}.", "Add any that is missing."
        )
    else:
        findings.problems.append(piece.problem(message, "Add them."))


def join_levels(pieces: list[Table], dcs: Names | None, findings: Findings) -> Table:
    """Capacities on one sheet and fixed costs on another, by DC and level."""
    first, *others = sorted(pieces, key=lambda piece: "level" not in piece)
    for other in (piece for piece in others if "dc" in piece and "dc" in first):
        by_level = "level" in other
        own, theirs = (_level_keys(table, dcs, by_level) for table in (first, other))
        rows = {pair: row for row, pair in enumerate(theirs)}
        source = np.array([rows.get(pair, -1) for pair in own], dtype=np.int64)
        for table, keys, known, lacking in (
            (first, own, rows, other),
            (other, theirs, set(own), first),
        ):
            table.cells["dc"].refuse(
                np.array([pair not in known for pair in keys], dtype=bool),
                f"{lacking.label} has no figure for this level of {{}}.",
                "Give both its capacity and its fixed cost, or neither.",
            )
        if not by_level:
            refuse_repeats(other.cells["dc"], codes_of(other["dc"]), "The DC {} is a duplicate.")
        for name in (name for name in _OF_A_LEVEL if name in other and len(other)):
            first[name] = np.where(source < 0, np.nan, other[name][source])
    return first


def _level_keys(table: Table, dcs: Names | None, by_level: bool) -> list[tuple[str, str]]:
    names = list(table.texts("dc"))
    if dcs is not None:
        names = [
            dcs.ids[j] if j >= 0 else name
            for name, j in zip(names, dcs.find(table["dc"]), strict=True)
        ]
    levels = [name.casefold() for name in table.texts("level")] if by_level else [""] * len(names)
    return list(zip(names, levels, strict=True))
