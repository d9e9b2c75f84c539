"""Candidate sites that a scenario adds, each with the costs and levels of a DC in the data."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from locinv.model.arrays import Ints
from locinv.model.errors import InputError
from locinv.model.instance import Instance
from locinv.model.routes import by_road
from locinv.model.tables import Dcs, Lanes, Table

_LIMITS = {"lat": 90.0, "lon": 180.0, "x": math.inf, "y": math.inf}


class NewSite(NamedTuple):
    """Placed by `lat` and `lon` or by `x` and `y`, as the data's DCs are."""

    dc: str
    like: str  # the DC whose costs and levels it has
    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None

    @property
    def location(self) -> tuple[Any, Any]:
        """As a row of `Dcs.location`."""
        return (self.x, self.y) if self.lat is None else (self.lon, self.lat)

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in self._asdict().items() if value is not None}


def as_new_sites(what: str, rows: object) -> tuple[NewSite, ...]:
    """Checked, and sorted by name."""
    if not isinstance(rows, list | tuple):
        raise InputError(f"{what} must be a list of sites, not {rows!r}.")
    sites: dict[str, NewSite] = {}
    for site in map(_checked, rows):
        if sites.setdefault(site.dc, site) != site:
            raise InputError(f"Two new sites are called {site.dc}. Rename one.")
    return tuple(sites[dc] for dc in sorted(sites))


def why_no_new_sites(instance: Instance) -> str:
    """Empty if the lanes of a new site can be priced."""
    if instance.coordinates is None:
        return "A new site needs coordinates for the customers and DCs, and the data has none."
    lanes = instance.lanes
    if lanes is not None and (lanes.unit_cost is not None or lanes.distance_km is None):
        return (
            "The freight costs come from a lanes table, which has none for a new site. "
            "Add the site and its lanes to the data, or price all lanes by distance."
        )
    return ""


def why_not(instance: Instance, site: NewSite) -> str:
    """Empty if the site can be added to this data."""
    if reason := why_no_new_sites(instance):
        return f"{site.dc} cannot be added. {reason}"
    if site.dc in instance.dcs.row:
        return f"The data already has a DC called {site.dc}. Give the new site another name."
    if site.like not in instance.dcs.row:
        return f"{site.dc} is to have the costs of {site.like}, which is not a DC in the data."
    if (site.lat is not None) != (instance.coordinates == "geographic"):
        wanted = "lat and lon" if site.lat is None else "x and y"
        return f"Place {site.dc} by {wanted}, as the data's DCs are."
    return ""


def with_sites(instance: Instance, sites: Sequence[NewSite]) -> Instance:
    """The new sites follow the data's DCs, whose rows therefore stay as they are."""
    if not sites:
        return instance
    for site in sites:
        if reason := why_not(instance, site):
            raise InputError(reason)
    like, first = np.array([instance.dcs.row[site.like] for site in sites]), len(instance.dcs)
    parts: dict[str, Any] = {"dcs": _dcs(instance.dcs, sites, like)}
    for part in fields(instance):
        table = getattr(instance, part.name)
        if isinstance(table, Lanes):
            parts[part.name] = _lanes(table, replace(instance, dcs=parts["dcs"]), first)
        elif isinstance(table, Table) and hasattr(table, "dc"):
            parts[part.name] = _with_copies(table, like, first)
    return replace(instance, **parts)


def _dcs(dcs: Dcs, sites: Sequence[NewSite], like: Ints) -> Dcs:
    assert dcs.location is not None
    existing = None if dcs.existing is None else np.append(dcs.existing, [False] * len(sites))
    return dcs.take(
        np.concatenate([np.arange(len(dcs)), like]),
        ids=(*dcs.ids, *(site.dc for site in sites)),
        status=(*dcs.status, *["candidate"] * len(sites)),
        location=np.vstack([dcs.location, [site.location for site in sites]]),
        existing=existing,
    )


def _with_copies(table: Any, like: Ints, first: int) -> Any:
    """A table with a `dc` column, with the rows of each DC in `like` repeated for its new site."""
    copied = [np.flatnonzero(table.dc == j) for j in like]
    owners = np.repeat(first + np.arange(len(like)), [len(rows) for rows in copied])
    rows = np.concatenate([np.arange(len(table.dc)), *copied])
    return table.take(rows, dc=np.concatenate([table.dc, owners]))


def _lanes(lanes: Lanes, instance: Instance, first: int) -> Lanes:
    """A table of lengths gains a lane from each new site to every customer, by the coordinates."""
    customer, new = np.indices((len(instance.customers), len(instance.dcs) - first)).reshape(2, -1)
    km = instance.road_km(first + new, customer)
    added = {
        "dc": first + new,
        "customer": customer,
        "distance_km": km,
        "transit_days": by_road(km, instance.settings, instance.rates).transit_days,
    }
    columns = {name: given for name in added if (given := getattr(lanes, name)) is not None}
    return replace(lanes, **{name: np.append(old, added[name]) for name, old in columns.items()})


def _checked(row: object) -> NewSite:
    given = row.to_dict() if isinstance(row, NewSite) else row
    keys = set(given) if isinstance(given, Mapping) else set()
    if not isinstance(given, Mapping) or keys not in (
        {"dc", "like", "lat", "lon"},
        {"dc", "like", "x", "y"},
    ):
        raise InputError(f"A new site has dc, like, and lat and lon or x and y, not {given!r}.")
    if not all(isinstance(given[key], str) and given[key].strip() for key in ("dc", "like")):
        raise InputError(f"A new site's dc and like must be names, as text, not {given!r}.")
    place = {key: given[key] for key in _LIMITS if key in keys}
    for key, value in place.items():
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"The {key} of {given['dc']} must be a finite number, not {value!r}.")
        if abs(float(value)) > (limit := _LIMITS[key]):
            raise InputError(
                f"The {key} of {given['dc']} must be from -{limit:g} to {limit:g}, not {value}."
            )
    return NewSite(given["dc"], given["like"], **{key: float(v) for key, v in place.items()})
