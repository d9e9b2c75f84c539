"""The customers, the DCs and their levels, from their records."""

from typing import get_args

import numpy as np

from locinv.data.answers import PERIODS
from locinv.data.columns import COLUMNS, NO_PROMISE, SIZE, VARIABILITY
from locinv.data.formats.sheet import equals, matches
from locinv.data.problems import Remedy, quote
from locinv.data.validate.identifiers import (
    Names,
    codes_of,
    pair_keys,
    refuse_repeats,
    require_filled,
)
from locinv.data.validate.numeric_checks import read_figures
from locinv.data.validate.records import Records
from locinv.model import Customers, Dcs, Levels
from locinv.model.arrays import Floats
from locinv.model.routes import Coordinates
from locinv.model.tables import Status

AXES: dict[Coordinates, tuple[str, str]] = {"geographic": ("lon", "lat"), "plane": ("x", "y")}
ONLY_LEVEL = "1"


def read_names(records: Records, key: str, what: str) -> Names | None:
    if not records.require(key):
        return None
    selection = records.select(key)
    if not records.require_rows(f"Add a row for each {what}."):
        return None
    empty = require_filled(selection, f"{what}'s name or code")
    keys = np.where(empty, -1, codes_of(selection.cells.text))
    refuse_repeats(selection, keys, f"The {what} {{}} is a duplicate.")
    return Names(what, records.texts(key), records.match.sheet.label)


def read_location(records: Records, kind: Coordinates) -> Floats:
    """A row of (lon, lat) or (x, y) for each record."""
    across, up = AXES[kind]
    if not all([records.require(across), records.require(up)]):
        return np.full((len(records), 2), np.nan)
    if kind == "plane":
        return np.column_stack([records.figures(across), records.figures(up)])
    answers, assumptions = records.context.answers, records.findings.assumptions
    if answers.swap_coordinates:
        across, up = up, across
        assumptions.append("Latitude and longitude are read from each other's column.")
    lon = read_figures(records.select(across), COLUMNS["lon"])
    if answers.flip_longitude:
        lon = 0.0 - lon
        assumptions.append("Longitudes are written as degrees west, so their sign is flipped.")
    return np.column_stack([lon, read_figures(records.select(up), COLUMNS["lat"])])


def read_customers(
    records: Records, names: Names | None, dcs: Names | None, location: Floats | None
) -> Customers:
    demand, variance = _demand(records)
    current_dc = None
    if "current_dc" in records and dcs is not None:
        current_dc = tuple(dcs.ids[j] for j in dcs.resolve(records.select("current_dc")))
    ids = tuple(names.ids) if names else ()
    return Customers(ids, demand, variance, _promised_days(records), location, current_dc)


def read_dcs(records: Records, names: Names | None, location: Floats | None) -> Dcs:
    return Dcs(
        ids=tuple(names.ids) if names else (),
        holding_cost=records.figures("holding_cost"),
        order_cost=records.figures("order_cost"),
        shipment_cost=records.figures("shipment_cost"),
        inbound_cost=records.figures("inbound_cost"),
        lead_time_days=_lead_time_days(records),
        status=_status(records),
        location=location,
    )


def single_levels(dcs: Records) -> Levels:
    """One level for each DC, from the DCs' own table."""
    figures = [dcs.figures(column.name) for column in SIZE]
    return Levels(np.arange(len(dcs)), (ONLY_LEVEL,) * len(dcs), *figures)


def read_levels(records: Records, dc_records: Records, names: Names | None, dcs: Dcs) -> Levels:
    figures = [records.figures(column.name) for column in SIZE]
    if unused := [column.name for column in SIZE if column.name in dc_records]:
        message = (
            f"Its {' and '.join(unused)} is left out, as {records.match.sheet.label} gives it."
        )
        records.findings.warnings.append(dc_records.match.problem(message, ""))
    usable = records.require("dc") and records.require_rows("Add a row for each DC and size.")
    if not usable or names is None:
        return Levels(np.zeros(0, np.int64), (), *figures)

    dc = names.resolve(records.select("dc"))
    level = (ONLY_LEVEL,) * len(records)
    if ("level" in records or len(set(dc.tolist())) < len(dc)) and records.require("level"):
        selection, level = records.select("level"), records.texts("level")
        empty = require_filled(selection, "level's name or number")
        keys = pair_keys(dc, np.where(empty, -1, codes_of(selection.cells.text)))
        refuse_repeats(selection, keys, "Level {} of this DC is a duplicate.")
    own = dc_records.select("dc")
    has_level = np.isin(names.find(own.cells.text), dc) | equals(own.cells.text, "")
    own.refuse(
        ~has_level & (np.array(dcs.status) != "closed"),
        f"{{}} has no capacity level in {records.match.sheet.label}.",
        "Add a level for it, or set its status to closed.",
    )
    return Levels(dc, level, *figures)


def _demand(records: Records) -> tuple[Floats, Floats]:
    """Yearly mean and variance. Periods are independent, so both add up over a year."""
    told, stated = records.context.answers.demand_per, records.unit("demand")
    period = told or stated or "year"
    records.findings.questions["demand_per"] = stated or "year"
    if period != "year":
        records.findings.assumptions.append(
            f"Demand is given per {period}: its mean and its variance are multiplied by "
            f"{PERIODS[period]} for a year. Capacities and costs are not."
        )
    demand = records.as_written("demand")

    given = [name for name in VARIABILITY if name in records]
    if not given:
        records.findings.questions["demand_cv"] = None
        given = [name for name in VARIABILITY if name in records.context.answers.fill][:1]
    if not given:
        records.require("demand_cv", alternatives="demand_std, demand_variance or ")
        return demand, np.full(len(records), np.nan)
    variances = []
    for name in given:
        figures, own_period = records.as_written(name), records.unit(name) or period
        if own_period != period:
            records.assume(name, f"is per {own_period}, and is scaled to a year")
        std = figures * demand if name == "demand_cv" else figures
        variances.append((figures if name == "demand_variance" else std**2) * PERIODS[own_period])
    for name, variance in zip(given[1:], variances[1:], strict=True):
        records.select(name).refuse(
            np.abs(variance - variances[0]) > 0.05 * np.maximum(variance, variances[0]),
            f"{{}} disagrees with column {records.match.header(given[0])}.",
            "Keep only one of demand_std, demand_variance and demand_cv.",
        )
    return demand * PERIODS[period], variances[0]


def _promised_days(records: Records) -> Floats:
    days = np.full(len(records), np.inf)
    if "promised_days" not in records:
        return records.figures("promised_days") if records.can_fill("promised_days") else days
    selection = records.select("promised_days")
    empty = equals(selection.cells.text, "")
    if empty.any():
        fix = f"Type the days, or {NO_PROMISE} to confirm it."
        selection.warn(empty, "The cell is empty, which is read as no promise.", fix)
        records.assume("promised_days", f"has empty cells ({empty.sum():,}), which mean no promise")
    promised = ~empty & ~matches(selection.cells.text, f"(?i){NO_PROMISE}")
    days[promised] = records.figures("promised_days", promised)
    return days


def _lead_time_days(records: Records) -> Floats:
    """The paper's l is in years, but people who borrow the letter often write days."""
    days = records.figures("lead_time_days")
    if "lead_time_days" not in records or records.match.header("lead_time_days").lower() != "l":
        return days
    in_years = bool(np.all(days < 1))
    records.findings.guess(
        f"The lead time l in {records.match.sheet.label} is in {'years' if in_years else 'days'}.",
        "If not, put the unit in its header.",
    )
    return days * 365 if in_years else days


def _status(records: Records) -> tuple[Status, ...]:
    if "status" not in records:
        return tuple("candidate" for _ in records.rows)
    known: dict[str, Status] = {word: word for word in get_args(Status)}
    words = [text.lower() or "candidate" for text in records.texts("status")]
    unknown = ~np.isin(words, list(known))
    if unknown.all() and len(words) > 1:  # some other kind of status: one problem says it all
        first = quote(records.texts("status")[0])
        fix = "Use those words, or leave the column out."
        message = f"Its values, such as {first}, are not candidate, open or closed."
        records.findings.problems.append(
            records.select("status").problem(0, message, fix, Remedy("columns", "", "dcs.status"))
        )
    else:
        fix = "Type candidate, open or closed."
        records.select("status").refuse(unknown, "{} is not a status.", fix)
    return tuple(known.get(word, "candidate") for word in words)
