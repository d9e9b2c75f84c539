"""Names on a map, kept out of each other's way."""

from collections.abc import Sequence

import numpy as np

from locinv.charts.places import Places
from locinv.model.arrays import Floats

_MAP_PIXELS = np.array([700, 430])  # a guess: the figure does not know its size on screen
_SIDES = {
    "top center": (0, 1),
    "bottom center": (0, -1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
}


def label_positions(
    places: Places, points: Floats, names: Sequence[str], zoom: float = 1.0
) -> list[str]:
    """For each point in turn, the side where its name covers least and stays on the map."""
    (low, high), pixels = places.extent, zoom * _MAP_PIXELS
    scale = (pixels / (high - low)).min()
    centres = (points - (low + high) / 2) * scale
    frame = np.maximum((high - low) * scale, pixels.min())  # all that a narrower map still shows
    taken, sizes = centres, np.full_like(centres, 10.0)  # boxes, by centre and half-size
    positions = []
    for centre, name in zip(centres, names, strict=True):
        half = np.array([3.3 * len(name), 7.0])
        spots = centre + np.array(list(_SIDES.values())) * (half + 12)
        covered = np.maximum(half + sizes - np.abs(spots[:, None] - taken), 0).prod(axis=2)
        outside = np.maximum(np.abs(spots) + half - frame / 2, 0) @ half[::-1]
        best = int(np.argmin(covered.sum(axis=1) + 5 * outside))
        positions.append(list(_SIDES)[best])
        taken, sizes = np.vstack([taken, spots[best]]), np.vstack([sizes, half])
    return positions
