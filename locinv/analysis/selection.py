"""What a user can pick on the map, and what a typed name means."""

from dataclasses import dataclass

import numpy as np

from locinv.model import Instance
from locinv.model.arrays import Floats
from locinv.model.routes import distance_km
from locinv.places import Place, search
from locinv.places.areas import short_name
from locinv.places.nearby import nearest_towns

MOST_MATCHES = 4
_KM_PER_SIZE = 4.0  # a clicked spot is named after a larger town that is a little further away


@dataclass(frozen=True)
class Dc:
    name: str


@dataclass(frozen=True)
class Customer:
    name: str


@dataclass(frozen=True)
class Supplier:
    name: str


@dataclass(frozen=True)
class Area:
    """Several customers: a group of the data's, or those that a lasso took."""

    customers: tuple[str, ...]
    group: str | None = None


@dataclass(frozen=True)
class Spot:
    """Where a site might be added."""

    places: tuple[Place, ...]  # what was meant comes first; none if a typed name is no town
    typed: str = ""
    matches: tuple[Dc | Customer, ...] = ()  # with the typed text in their names


Selection = Dc | Customer | Supplier | Area | Spot


def groups_of(instance: Instance) -> list[str]:
    return sorted(set(instance.customers.group or ()) - {""})


def group(instance: Instance, name: str) -> Area:
    customers = instance.customers
    named = zip(customers.ids, customers.group or (), strict=False)
    return Area(tuple(customer for customer, own in named if own == name), name)


def exists(selection: Selection, instance: Instance) -> bool:
    """False once the data, or the scenario that added a site, no longer has it."""
    match selection:
        case Dc(name):
            return name in instance.dcs.row
        case Customer(name):
            return name in instance.customers.row
        case Supplier(name):
            return instance.suppliers is not None and name in instance.suppliers.row
        case Area(customers, None):
            return all(name in instance.customers.row for name in customers)
        case Area(_, str(name)):
            return selection == group(instance, name)
        case Spot(places):
            return instance.has_places or not places
    return False


def found(instance: Instance, text: str) -> Selection:
    """The group, DC or customer of that name, or else the towns and names that it may mean."""
    wanted = text.strip().casefold()
    for name in groups_of(instance):
        if name.casefold() == wanted:
            return group(instance, name)
    for name in () if instance.suppliers is None else instance.suppliers.ids:
        if name.casefold() == wanted and name not in instance.dcs.row:
            return Supplier(name)
    dcs = [Dc(name) for name in instance.dcs.ids if wanted in name.casefold()]
    customers = [Customer(name) for name in instance.customers.ids if wanted in name.casefold()]
    matches: list[Dc | Customer] = [*dcs, *customers]
    for match in matches:
        if match.name.casefold() == wanted:
            return match
    if len(in_town := [dc for dc in dcs if dc.name.casefold().startswith(f"{wanted},")]) == 1:
        return in_town[0]
    towns = []
    if instance.coordinates == "geographic" and instance.customers.location is not None:
        towns = search(text, near=np.median(instance.customers.location, axis=0))
    if not towns and len(matches) == 1:
        return matches[0]
    return Spot(tuple(towns), text.strip(), tuple(matches[:MOST_MATCHES]))


def spot_at(instance: Instance, location: Floats, name: str = "") -> Spot:
    """A spot on the map, named after the town nearby if it has no name."""
    first, second = np.round(location, 4).tolist()
    if not name and instance.coordinates == "geographic":
        name = short_name(nearest_towns(location[None], 5000, _KM_PER_SIZE)[0])
    return Spot((Place(name or "New site", first, second),))


def site_name(instance: Instance, place: Place) -> str:
    """A short name for a site at this place, which no DC has yet."""
    name = place.name
    if place.population:  # from the gazetteer, in full
        town = nearest_towns(np.array([[place.lon, place.lat]]), 0, 0.0)[0]
        name = short_name(town) if name.startswith(town.name) else name.partition(",")[0]
    names = (name if n == 1 else f"{name} ({n})" for n in range(1, len(instance.dcs) + 2))
    return next(name for name in names if name not in instance.dcs.row)


def dcs_by_distance(instance: Instance, place: Place) -> dict[str, float]:
    """Each DC with its distance from a place in km, the nearest first."""
    sites, kind = instance.dcs.location, instance.coordinates
    assert sites is not None
    assert kind is not None
    km = distance_km(sites, np.array([place.lon, place.lat]), kind)
    return {instance.dcs.ids[j]: float(km[j]) for j in np.argsort(km, kind="stable")}


def on_same_spot(instance: Instance, picked: Dc | Customer) -> Dc | Customer | None:
    """The customer that stands exactly at a DC, or the DC at a customer."""
    own, others = instance.dcs, instance.customers
    tables = (own, others) if isinstance(picked, Dc) else (others, own)
    here, there = (table.location for table in tables)
    if here is None or there is None:
        return None
    rows = np.flatnonzero((there == here[tables[0].row[picked.name]]).all(axis=1))
    kind = Customer if isinstance(picked, Dc) else Dc
    return kind(tables[1].ids[rows[0]]) if len(rows) else None
