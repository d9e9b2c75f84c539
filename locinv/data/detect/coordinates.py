"""Coordinates: in two columns or one cell, in degrees or kilometres, and the right way round."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from locinv.data.columns import ADDRESS, COLUMNS
from locinv.data.detect.contents import POINT
from locinv.data.detect.figures import figures_at, firsts_of, read_figures, within_range
from locinv.data.detect.match import Context
from locinv.data.detect.table import AXES, Table
from locinv.data.detect.unit_words import Term
from locinv.data.findings import Question
from locinv.data.formats.grid import Cells, equals, flags, matches
from locinv.data.problems import Problem, Remedy
from locinv.data.text import words
from locinv.model.arrays import Floats
from locinv.model.routes import distance_km
from locinv.places import near_a_town

CLEARLY_MORE = 0.35  # of the points near a town
_MOST_ON_LAND = 0.6
_SAMPLE = 5000
# The range is checked once it is known which is the latitude.
_ANY_ANGLE = replace(COLUMNS["lon"], name="degrees", low=-1000, high=1000)


def read_coordinates(table: Table, stated: Mapping[str, Sequence[Term]]) -> None:
    """Where the table also has addresses, or lists locations, a row may go without."""
    optional = table.name in ("locations", "orders") or any(c.name in table for c in ADDRESS)
    kind = next((kind for kind, axes in AXES.items() if set(axes) & table.cells.keys()), None)
    if "point" in table and kind is None:
        _read_points(table, optional)
        return
    for name in ("point", *(AXES["plane"] if kind == "geographic" else ())):
        table.leave_out(name, "other columns give the coordinates")
    for axis in (axis for axis in AXES[kind or "plane"] if axis in table.cells):
        selection = table.cells[axis]
        given = selection.filled if optional else np.ones(len(table), bool)
        column = _ANY_ANGLE if kind == "geographic" else COLUMNS[axis]
        read = figures_at(selection, column, stated[axis], given)
        table[axis], table.length_unit = read.values, read.length


def settle_coordinates(context: Context, tables: Sequence[Table]) -> None:
    """What shows only once all tables are read: degrees under x and y, and swapped columns."""
    _degrees_as_xy(context, [t for t in tables if t.coordinates == "plane" and not t.length_unit])
    located = [table for table in tables if table.coordinates == "geographic"]
    for table in _to_swap(context, located):
        table["lat"], table["lon"] = table["lon"], table["lat"]
        table.cells["lat"], table.cells["lon"] = table.cells["lon"], table.cells["lat"]
        note = f"Latitude and longitude in {table.label} are read from each other's column."
        if context.answers.swap_coordinates:
            context.findings.assumptions.append(note)
        else:
            context.findings.guess(note, "As written, the latitudes would be beyond 90 degrees.")
    for table in located:
        if context.answers.flip_longitude:
            table["lon"] = 0.0 - table["lon"]
            note = "Longitudes are written as degrees west, so their sign is flipped."
            context.findings.assumptions.append(note)
        for axis in AXES["geographic"]:
            table[axis] = within_range(table.cells[axis], table[axis], COLUMNS[axis])


def looks_like_degrees(points: Floats) -> bool:
    """Whether x and y, either way round, lie on inhabited land, away from a plane's origin."""
    points = _sample(points)
    if len(points) < 2 or np.mean(points != np.round(points)) < 0.4:
        return False
    margin = np.ptp(points, axis=0) / 4
    at_origin = np.all((points.min(axis=0) - margin <= 0) & (points.max(axis=0) + margin >= 0))
    return (
        not at_origin
        and max(share_on_land(points), share_on_land(points[:, ::-1])) >= _MOST_ON_LAND
    )


def share_on_land(points: Floats) -> float:
    """Of (lon, lat) points, the share near a town; 0 if any is out of range."""
    points = _sample(points)
    in_range = len(points) and np.all(np.abs(points) <= [180, 90])
    return float(near_a_town(points).mean()) if in_range else 0.0


def km_apart_if_one_is_swapped(one: Floats, other: Floats) -> float | None:
    """How far apart two sets of points lie, if swapping either would bring them together."""
    one, other = _sample(one), _sample(other)
    if not (len(one) and len(other)):
        return None
    middle, others = np.median(one, axis=0), np.median(other, axis=0)
    apart = float(distance_km(middle, others, "geographic"))
    swapped = distance_km(
        np.array([middle, middle[::-1]]), np.array([others[::-1], others]), "geographic"
    )
    return apart if apart > max(1000, 4 * swapped.min()) else None


def _read_points(table: Table, optional: bool) -> None:
    """Latitude comes first, unless the header, the letters or the form POINT (x y) say not."""
    whole = table.cells.pop("point")
    firsts, codes = firsts_of(table.values.pop("point"))
    selection = whole.only(firsts)
    text = pc.replace_substring_regex(
        selection.cells.text, r"^(-?\d+),(\d+)([; ]+-?\d+),", r"\1.\2\3."
    )
    parts = pc.extract_regex(text, f"^{POINT}$")
    valid = flags(parts.is_valid())
    unread = ~valid & ~(equals(text, "") & optional)
    selection.refuse(unread, "{} is not a pair of coordinates.", "Write it like 48.86, 2.35.")

    first, second = (
        pc.utf8_trim_whitespace(parts.field(n).filter(valid)) for n in ("first", "second")
    )
    header = words(whole.match.header("point"))
    lon_first = ~equals(parts.field("wkt").filter(valid), "") | matches(first, "(?i).*[ew].*")
    lon_first |= header[0] in ("lon", "long", "lng", "longitude") or header[-1].startswith("lat")
    for axis, takes_first in (("lon", lon_first), ("lat", ~lon_first)):
        cells = Cells(pc.if_else(takes_first, first, second), np.ones(len(first), bool))
        values = np.full(len(firsts), np.nan)
        values[valid] = read_figures(selection.only(valid), _ANY_ANGLE, cells=cells).values
        table[axis], table.cells[axis] = values[codes], whole
    order = "longitude and latitude" if lon_first.all() else "latitude and longitude"
    whole.findings.assumptions.append(f"{whole.where} holds {order}, in that order.")


def _degrees_as_xy(context: Context, tables: Sequence[Table]) -> None:
    if not tables:
        return
    points, unit = np.vstack([_sample(t.location) for t in tables]), context.answers.xy_unit
    if unit is None and not looks_like_degrees(points):
        return
    context.findings.ask(Question("xy_unit", "x and y are in"))
    only_for_the_map = context.of("lanes") and not context.of("suppliers")
    if unit is None and context.unattended and only_for_the_map:
        note = "x and y are taken to be kilometres, though they look like degrees."
        context.findings.guess(note, "They serve only the map.", Remedy("xy_unit", "degrees"))
    elif unit is None:
        context.findings.problems.append(
            Problem(
                "x and y look like degrees of longitude and latitude, not like kilometres.",
                "Say which they are, or name the columns lon and lat, or x (km) and y (km).",
                ", ".join(dict.fromkeys(table.label for table in tables)),
                remedies=(Remedy("xy_unit", "degrees"), Remedy("xy_unit", "km")),
            )
        )
    elif unit == "degrees":
        x_is_lat = share_on_land(points[:, ::-1]) >= share_on_land(points) + CLEARLY_MORE
        renamed = {"x": "lat", "y": "lon"} if x_is_lat else {"x": "lon", "y": "lat"}
        for table in tables:
            for old, new in renamed.items():
                table[new], table.cells[new] = table.values.pop(old), table.cells.pop(old)
        x, y = (COLUMNS[name].label.lower() for name in renamed.values())
        context.findings.assumptions.append(f"x is the {x} and y the {y}, in degrees.")


def _to_swap(context: Context, tables: Sequence[Table]) -> list[Table]:
    """Those that can only be read swapped. If told to swap, those that need it, or else all."""

    def gain(table: Table) -> float:
        return share_on_land(table.location[:, ::-1]) - share_on_land(table.location)

    def must(table: Table) -> bool:
        beyond = np.abs(_sample(table.location)) > 90
        plainly = beyond[:, 1].mean() > 0.5 if len(beyond) else False
        possible = beyond[:, 1].any() and not beyond[:, 0].any()
        return bool(possible and (plainly or gain(table) >= 2 * CLEARLY_MORE))

    forced = [table for table in tables if must(table)]
    if not context.answers.swap_coordinates or not tables:
        return forced
    wrong = forced[0] if forced else max(tables, key=gain)
    return [
        table
        for table in tables
        if table in forced or km_apart_if_one_is_swapped(wrong.location, table.location) is None
    ]


def _sample(points: Floats) -> Floats:
    points = points[:: max(1, len(points) // _SAMPLE)]
    return points[np.isfinite(points).all(axis=1)]
