"""A network as GeoJSON (RFC 7946), for a GIS or a web map."""

import json
from collections.abc import Iterator
from typing import Any

import pandas as pd

from locinv.model import InputError, Instance, Pricing, Result
from locinv.report.tables import customer_table, dc_table


def has_geography(instance: Instance) -> bool:
    return instance.coordinates == "geographic"


def result_geojson(result: Result) -> bytes:
    """A point for each open DC, customer and supplier in use, and a line for each lane in use. The
    property `kind` tells them apart."""
    if not has_geography(result.instance):
        raise InputError("GeoJSON needs latitudes and longitudes, which this data lacks.")
    settings = result.instance.settings
    collection = {
        "type": "FeatureCollection",
        "name": result.instance.name,
        "summary": result.summary(),
        "currency": settings.currency or None,
        "unit_name": settings.unit_name,
        "starter_values": dict(result.instance.starter_values),
        "features": list(_features(result)),
    }
    return json.dumps(collection, allow_nan=False, ensure_ascii=False).encode(errors="replace")


def _features(result: Result) -> Iterator[dict[str, Any]]:
    instance, pricing = result.instance, result.pricing
    if pricing is None or instance.dcs.location is None or instance.customers.location is None:
        return
    dcs, customers = instance.dcs.location.tolist(), instance.customers.location.tolist()
    served = _rows(customer_table(instance, pricing))
    for row, j, place in zip(served, pricing.customers.dc, customers, strict=True):
        lane = {name: row[name] for name in ("dc", "customer", "demand", "transit_days")}
        yield _feature("lane", _line(dcs[j], place), lane)
    for row, place in zip(served, customers, strict=True):
        yield _feature("customer", {"type": "Point", "coordinates": place}, row)
    for row, j in zip(_rows(dc_table(instance, pricing)), pricing.dcs.open, strict=True):
        yield _feature("dc", {"type": "Point", "coordinates": dcs[j]}, row)
    yield from _supply(instance, pricing, dcs)


def _supply(
    instance: Instance, pricing: Pricing, dcs: list[list[float]]
) -> Iterator[dict[str, Any]]:
    suppliers, figures = instance.suppliers, pricing.dcs
    if suppliers is None or suppliers.location is None:
        return
    places, chosen = suppliers.location.tolist(), figures.option.supplier
    for j in figures.open:
        lane = {
            "supplier": suppliers.ids[chosen[j]],
            "dc": instance.dcs.ids[j],
            "demand": float(figures.demand[j]),
            "lead_time_days": float(figures.option.lead_time_days[j]),
        }
        yield _feature("inbound", _line(places[chosen[j]], dcs[j]), lane)
    for i in sorted(set(chosen[figures.open])):
        sent = {"supplier": suppliers.ids[i], "demand": float(figures.demand[chosen == i].sum())}
        yield _feature("supplier", {"type": "Point", "coordinates": places[i]}, sent)


def _rows(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("records")


def _feature(kind: str, geometry: dict[str, Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **properties}}


def _line(start: list[float], end: list[float]) -> dict[str, Any]:
    """One that crosses the antimeridian is cut there, or it would be drawn round the world.

    >>> _line([170, 0], [-170, 10])["coordinates"]
    [[[170, 0], [180, 5.0]], [[-180, 5.0], [-170, 10]]]
    """
    if abs(end[0] - start[0]) <= 180:
        return {"type": "LineString", "coordinates": [start, end]}
    edge = 180 if start[0] > 0 else -180
    share = (edge - start[0]) / (end[0] + 2 * edge - start[0] or 1)
    lat = start[1] + share * (end[1] - start[1])
    return {"type": "MultiLineString", "coordinates": [[start, [edge, lat]], [[-edge, lat], end]]}
