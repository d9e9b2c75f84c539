"""The points of a GeoJSON file, as a table of their properties with `lat` and `lon`."""

import json
from typing import Any

from locinv.data.formats.sheet import Sheet, ValueSheet
from locinv.data.limits import check_bytes, check_cells
from locinv.data.problems import DataError, Problem
from locinv.data.text import key


def is_geojson(data: bytes) -> bool:
    return data[:20].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and b'"Feature' in data


def geojson_sheet(label: str, name: str, data: bytes) -> Sheet:
    check_bytes(label, len(data))
    try:
        content = json.loads(data, parse_int=str)  # a long whole number is an identifier
        features = content.get("features", [content])
        rows = [_row(label, i, feature) for i, feature in enumerate(features)]
    except DataError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        message = "The file is not valid GeoJSON."
        raise DataError(Problem(message, "Export it again.", label)) from error
    headers = list(dict.fromkeys(header for row in rows for header in row))
    check_cells(label, len(headers) * len(rows))
    values = [[row.get(header, "") for header in headers] for row in rows]
    return ValueSheet(label, name, "GeoJSON points", [headers, *values])


def _row(label: str, index: int, feature: Any) -> dict[str, Any]:
    row = {h: "" if v is None else v for h, v in (feature.get("properties") or {}).items()}
    if "id" in feature and "id" not in map(key, row):
        row["id"] = feature["id"]
    geometry = feature.get("geometry")
    if geometry is None:
        return row
    points = geometry.get("coordinates")
    if geometry["type"] != "Point" and (geometry["type"] != "MultiPoint" or len(points) != 1):
        message = f"Feature {index + 1} is a {geometry['type']}, and only points can be read."
        raise DataError(
            Problem(message, "Export a point for each place, such as its centre.", label)
        )
    lon, lat, *_ = points if geometry["type"] == "Point" else points[0]
    # Properties of these names give way to the geometry, and are then listed as unused.
    named = {f"{h} property" if key(h) in ("lat", "lon") else h: v for h, v in row.items()}
    return named | {"lat": float(lat), "lon": float(lon)}
