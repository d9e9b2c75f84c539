"""The lanes, from long tables and matrices, with a sheet for each figure or one for all."""

from dataclasses import dataclass, replace

import numpy as np

from locinv.data.answers import KILOMETRES
from locinv.data.columns import COLUMNS, LANE_FIGURES
from locinv.data.detect import headers, recognition
from locinv.data.detect.layout import Match
from locinv.data.problems import Remedy, quote
from locinv.data.validate.identifiers import Names, pair_keys, refuse_repeats
from locinv.data.validate.matrix import read_matrix
from locinv.data.validate.numeric_checks import Context
from locinv.data.validate.records import Records, conversion
from locinv.model import Lanes
from locinv.model.arrays import Floats, Ints
from locinv.model.routes import Coordinates, distance_km

# A road is no shorter than the straight line, and seldom five times as long.
_PLAUSIBLE_DETOUR = (0.95, 5.0)
_IF_NO_LANES = "Add the lanes, or leave the table out to measure them between coordinates."
_UNIT_NAMES = {"km": "kilometres", "m": "metres", "mi": "miles"}


@dataclass(frozen=True)
class Geometry:
    kind: Coordinates
    dcs: Floats
    customers: Floats


@dataclass(frozen=True)
class _Part:
    match: Match
    dc: Ints
    customer: Ints
    figures: dict[str, Floats]


def read_lanes(
    context: Context, dcs: Names | None, customers: Names | None, geometry: Geometry | None
) -> Lanes | None:
    """None if there is no table of lanes, or too little of one to go on."""
    parts = [
        _from_matrix(context, match, dcs, customers)
        if match.matrix
        else _from_table(Records(context, match), dcs, customers)
        for match in context.matching.of("lanes")
    ]
    parts_read = [_in_kilometres(context, part, geometry) for part in parts if part]
    if not parts_read or dcs is None or customers is None:
        return None
    # The sheet with the costs says which lanes there are.
    first, *others = sorted(parts_read, key=lambda part: "unit_cost" not in part.figures)
    figures = dict(first.figures)
    for other in others:
        figures |= _aligned(context, other, first, dcs, customers)
    for name in ("unit_cost", "transit_days"):
        if name not in figures and name in context.answers.fill:
            value = float(context.answers.fill[name])
            figures[name] = np.full(len(first.dc), value)
            context.findings.questions[name] = None
            context.findings.assumptions.append(
                f"{COLUMNS[name].label} is {value:g} for every lane."
            )
    if not figures.keys() & {"unit_cost", "distance_km"}:
        context.findings.questions["unit_cost"] = None
        context.findings.problems.append(
            first.match.problem(
                "There is no column unit_cost, and no distance to price the lanes by.",
                "Add one, or say which column holds it.",
                Remedy("columns", "HEADER", "lanes.unit_cost"),
            )
        )
    return Lanes(first.dc, first.customer, **figures)


def _from_table(records: Records, dcs: Names | None, customers: Names | None) -> _Part | None:
    figures = {
        column.name: (records.as_written if column.name == "distance_km" else records.figures)(
            column.name
        )
        for column in LANE_FIGURES
        if column.name in records
    }
    ends = [
        names.resolve(records.select(key))
        for key, names in (("dc", dcs), ("customer", customers))
        if records.require(key) and names is not None
    ]
    if len(ends) < 2 or not records.require_rows(_IF_NO_LANES):
        return None
    refuse_repeats(
        records.select("customer"), pair_keys(*ends), "This DC's lane to {} is a duplicate."
    )
    return _Part(records.match, ends[0], ends[1], figures)


def _from_matrix(
    context: Context, match: Match, dcs: Names | None, customers: Names | None
) -> _Part | None:
    if dcs is None or customers is None:
        return None
    name = str(match.matrix)
    reported = len(context.findings.problems)
    dc, customer, values = read_matrix(context, match, dcs, customers)
    if not len(dc):
        if len(context.findings.problems) == reported:
            context.findings.problems.append(match.problem("The matrix is empty.", _IF_NO_LANES))
        return None
    if name == "transit_days":
        factor, words = conversion(name, _stated_unit(match, name))
        if factor != 1:
            values = values * factor
            context.findings.assumptions.append(f"The matrix in {match.sheet.label} {words}.")
    return _Part(match, dc, customer, {name: values})


def _stated_unit(match: Match, column: str) -> str | None:
    captions = recognition.captions(match.layout) if match.matrix else [match.header(column)]
    units = (headers.unit_of(caption, COLUMNS[column].measure) for caption in captions)
    return next(filter(None, units), None)


def _in_kilometres(context: Context, part: _Part, geometry: Geometry | None) -> _Part:
    """Distances with no unit are kilometres, unless the coordinates say that they cannot be."""
    if "distance_km" not in part.figures:
        return part
    findings, label = context.findings, part.match.sheet.label
    stated = _stated_unit(part.match, "distance_km")
    unit = context.answers.distance_unit or stated
    if stated is None or context.answers.distance_unit:
        detour = _detour(part, geometry)
        low, high = _PLAUSIBLE_DETOUR
        fitting = [u for u, km in KILOMETRES.items() if not detour or low <= detour * km <= high]
        findings.questions["distance_unit"] = "km" if "km" in fitting else None
        if unit is None and "km" in fitting:
            remedies = (Remedy("distance_unit", "mi"), Remedy("distance_unit", "m"))
            findings.guess(
                f"The distances in {label} are in kilometres.", "If not, say so.", *remedies
            )
        elif unit is None:
            findings.problems.append(
                part.match.problem(
                    f"The distances have no unit, and do not look like kilometres: they are "
                    f"{detour:,.2f} times the straight line between the coordinates.",
                    "Say which unit they are in."
                    + "".join(f" {_UNIT_NAMES[u].title()} would fit." for u in fitting),
                    *(Remedy("distance_unit", u) for u in fitting or KILOMETRES),
                )
            )
    if unit is not None and (unit != "km" or stated is None):
        findings.assumptions.append(f"The distances in {label} are in {_UNIT_NAMES[unit]}.")
    kilometres = part.figures["distance_km"] * KILOMETRES[unit or "km"]
    return replace(part, figures=part.figures | {"distance_km": kilometres})


def _detour(part: _Part, geometry: Geometry | None) -> float | None:
    """The typical distance given, over the straight line in kilometres."""
    if geometry is None:
        return None
    some = slice(None, None, max(1, len(part.dc) // 2000))
    dcs, customers = geometry.dcs[part.dc[some]], geometry.customers[part.customer[some]]
    straight, given = distance_km(dcs, customers, geometry.kind), part.figures["distance_km"][some]
    telling = (straight > 0) & (given > 0)
    return float(np.median(given[telling] / straight[telling])) if telling.any() else None


def _aligned(
    context: Context, part: _Part, lanes: _Part, dcs: Names, customers: Names
) -> dict[str, Floats]:
    """A further sheet's figures, in the order of the lanes."""
    wanted, given = pair_keys(lanes.dc, lanes.customer), pair_keys(part.dc, part.customer)
    lacking = np.flatnonzero(~np.isin(wanted, given) & (wanted >= 0))
    if len(lacking):
        dc, customer = dcs.ids[lanes.dc[lacking[0]]], customers.ids[lanes.customer[lacking[0]]]
        message = (
            f"It has no figure for {len(lacking):,} of the lanes in {lanes.match.sheet.label}, "
            f"such as {quote(dc)} to {quote(customer)}."
        )
        context.findings.problems.append(part.match.problem(message, "Add them."))
    if len(lacking) or not len(given):
        return {name: np.full(len(wanted), np.nan) for name in part.figures}
    order = np.argsort(given)
    rows = order[np.searchsorted(given, wanted, sorter=order)]
    return {name: values[rows] for name, values in part.figures.items()}
