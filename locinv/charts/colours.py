"""Colours that keep their meaning on every page: of DCs, cost categories and series."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np

from locinv.model import Instance, Pricing
from locinv.model.routes import Coordinates, distance_km

# Hues after Okabe and Ito, and Paul Tol, at tones that show on light and dark pages. Colours with
# the same number are the ones that a colour-blind reader could take for each other.
_PALETTE = {
    "#2f7fd1": 0,  # blue
    "#e69f00": 1,  # orange
    "#0aa37f": 2,  # green
    "#cc79a7": 3,  # pink
    "#d95f1e": 4,  # vermilion
    "#56b4e9": 5,  # sky
    "#8a6fe0": 0,  # violet
    "#8fa32e": 1,  # olive
    "#bb4a6e": 2,  # wine
    "#45c2b1": 3,  # teal
}
SERIES = tuple(_PALETTE)
_FAMILY = np.array([*_PALETTE.values()])
_LIKENESS = 0.2 * np.equal.outer(_FAMILY, _FAMILY) + 0.8 * np.eye(len(SERIES))
_CUSTOMERS_LOOKED_AT = 2000

COST_LABELS = {
    "fixed": "Fixed",
    "outbound": "Outbound transport",
    "inbound": "Inbound transport",
    "ordering": "Ordering",
    "cycle_stock": "Cycle stock",
    "safety_stock": "Safety stock",
    "delay": "Late delivery",
    "handling": "Handling",
    "opening": "Opening sites",
    "closing": "Closing sites",
}
COST_COLOURS = {
    "fixed": "#6f7d95",
    "outbound": "#2f7fd1",
    "inbound": "#7cc4ee",
    "ordering": "#cc79a7",
    "cycle_stock": "#0aa37f",
    "safety_stock": "#e6b022",
    "delay": "#d95f1e",
    "handling": "#8a6fe0",
    "opening": "#8fa32e",
    "closing": "#bb4a6e",
}


def dc_colours(instance: Instance, pricing: Pricing | None = None) -> dict[str, str]:
    """Each DC's colour, which follows from where it stands.

    With a design, an open DC that would look like a neighbour gives way and takes another.
    """
    return colours_alike([(instance, pricing)])


def colours_alike(networks: Sequence[tuple[Instance, Pricing | None]]) -> dict[str, str]:
    """One colour for each DC, which tells it from its neighbours in all of these designs.

    The first design's DCs choose first, so that they look as they do on its own map.
    """
    return {dc: SERIES[shade] for dc, shade in _shades(networks).items()}


def _shades(networks: Sequence[tuple[Instance, Pricing | None]]) -> dict[str, int]:
    shades: dict[str, int] = {}
    rivals: dict[str, dict[str, float]] = defaultdict(dict)
    for instance, pricing in networks:
        ids = instance.dcs.ids
        shades = dict(zip(ids, _site_shades(instance), strict=True)) | shades
        for j, k, nearness in _rivals(instance, pricing) if pricing else ():
            rivals[ids[j]][ids[k]] = rivals[ids[k]][ids[j]] = nearness
    first: set[str] = set()
    if len(networks) > 1 and (pricing := networks[0][1]):
        first = {networks[0][0].dcs.ids[j] for j in pricing.dcs.open}
        shades |= _shades(networks[:1])
    settled: dict[str, int] = {}
    for dc in sorted(rivals, key=lambda dc: (dc not in first, -len(rivals[dc]), dc)):
        if shades[dc] not in {settled.get(other) for other in rivals[dc]}:
            settled[dc] = shades[dc]
    for dc in sorted(rivals.keys() - settled.keys(), key=lambda dc: (-len(rivals[dc]), dc)):
        near = np.zeros(len(SERIES))
        for other in rivals[dc].keys() & settled.keys():
            near[settled[other]] += rivals[dc][other]
        settled[dc] = int(np.lexsort((_LIKENESS @ near, near > 0))[0])
    return shades | settled


def translucent(colour: str, opacity: float) -> str:
    """A #rrggbb colour with an opacity.

    >>> translucent("#ff8000", 0.5)
    'rgba(255,128,0,0.5)'
    """
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity:g})"


def _rivals(instance: Instance, pricing: Pricing) -> Iterator[tuple[int, int, float]]:
    """Pairs of open DCs that must differ, and how near they are: all pairs, while colours last."""
    rows, kind = pricing.dcs.open, instance.coordinates
    sites, customers = instance.dcs.location, instance.customers.location
    if kind is None or sites is None or customers is None:
        pairs = combinations(enumerate(rows.tolist()), 2)  # a schematic has them in this order
        yield from ((j, k, 1 / (b - a)) for (a, j), (b, k) in pairs if b - a < len(SERIES))
        return
    km = distance_km(sites[rows, None], sites[rows], kind)
    touch = np.full(km.shape, len(rows) <= len(SERIES))
    if not touch.all():
        # Two DCs are neighbours if they are the nearest two to a customer, or near each other.
        some = customers[:: 1 + len(customers) // _CUSTOMERS_LOOKED_AT]
        two = np.argpartition(distance_km(some[:, None], sites[rows], kind), 1)[:, :2]
        touch[two[:, 0], two[:, 1]] = True
        np.put_along_axis(touch, np.argsort(km)[:, :4], True, axis=1)
    for a, b in np.argwhere(np.triu(touch | touch.T, 1)):
        yield rows[a], rows[b], 1 / (km[a, b] ** 2 + 1e-9)


def _site_shades(instance: Instance) -> tuple[int, ...]:
    if instance.coordinates is None or instance.dcs.location is None:
        return tuple(j % len(SERIES) for j in range(len(instance.dcs)))
    return _spread(instance.dcs.location.astype(float).tobytes(), instance.coordinates)


@lru_cache(maxsize=16)
def _spread(locations: bytes, kind: Coordinates) -> tuple[int, ...]:
    """Give each site in turn the colour that is least like those of the sites near it."""
    sites = np.frombuffer(locations).reshape(-1, 2)
    shades = np.zeros(len(sites), dtype=np.int64)
    for j in range(1, len(sites)):
        km = distance_km(sites[:j], sites[j], kind)
        nearness = np.bincount(shades[:j], 1 / (km**2 + 1e-9), len(SERIES))
        shades[j] = np.argmin(_LIKENESS @ nearness)
    return tuple(shades.tolist())
