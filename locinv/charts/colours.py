"""Colours that keep their meaning on every page: of DCs, cost categories and series."""

from functools import lru_cache

import numpy as np

from locinv.model import Dcs, Instance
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

COST_LABELS = {
    "fixed": "Fixed",
    "outbound": "Outbound transport",
    "inbound": "Inbound transport",
    "ordering": "Ordering",
    "cycle_stock": "Cycle stock",
    "safety_stock": "Safety stock",
    "delay": "Late delivery",
}
COST_COLOURS = {
    "fixed": "#6f7d95",
    "outbound": "#2f7fd1",
    "inbound": "#7cc4ee",
    "ordering": "#cc79a7",
    "cycle_stock": "#0aa37f",
    "safety_stock": "#e6b022",
    "delay": "#d95f1e",
}


def dc_colours(instance: Instance) -> dict[str, str]:
    """Each DC's colour. It depends on the sites alone, so no scenario or design changes it."""
    shades = _shades(instance.dcs, instance.coordinates)
    return {dc: SERIES[shade] for dc, shade in zip(instance.dcs.ids, shades, strict=True)}


def translucent(colour: str, opacity: float) -> str:
    """A #rrggbb colour with an opacity.

    >>> translucent("#ff8000", 0.5)
    'rgba(255,128,0,0.5)'
    """
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity:g})"


@lru_cache(maxsize=16)
def _shades(dcs: Dcs, kind: Coordinates | None) -> tuple[int, ...]:
    """Give each site in turn the colour that is least like those of the sites near it."""
    if kind is None or dcs.location is None:
        return tuple(j % len(SERIES) for j in range(len(dcs)))
    family = np.array(list(_PALETTE.values()))
    likeness = 0.2 * (family[:, None] == family) + 0.8 * np.eye(len(family))
    shades = np.zeros(len(dcs), dtype=np.int64)
    for j in range(1, len(dcs)):
        km = distance_km(dcs.location[:j], dcs.location[j], kind)
        nearness = np.bincount(shades[:j], 1 / (km**2 + 1e-9), len(SERIES))
        shades[j] = np.argmin(likeness @ nearness)
    return tuple(shades.tolist())
