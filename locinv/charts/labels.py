"""Names on a map, kept out of each other's way."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from locinv.analysis.names import shortened
from locinv.charts.places import Places
from locinv.charts.theme import PAPER, plain
from locinv.model.arrays import Floats

MOST_LABELS = 150
_WIDTH_PER_HEIGHT = 1.45  # a cautious guess: a figure does not know its width on screen
_FEW, _GAP_AMONG_MANY = 20, 14  # more names keep this many pixels apart, or they hide the map
_NAMED_MARK = (40, 24)
_SIDES = {
    "top center": (0, 1),
    "bottom center": (0, -1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
    "top right": (0.9, 0.8),
    "top left": (-0.9, 0.8),
    "bottom right": (0.9, -0.8),
    "bottom left": (-0.9, -0.8),
}


def labels(
    places: Places,
    points: Floats,
    names: Sequence[str],
    height: int,
    *,
    importance: Floats | None = None,
    avoid: Floats | None = None,
    mark_size: float = 18,
    font_size: float = 12,
    form: str = "<b>{}</b>",
) -> dict[str, Any]:
    """The text properties of a trace, with each name on the side where it covers least.

    `avoid` has the points of other named marks. A name that would cover a more important one is
    left blank. The trace's `meta` has them all, so that the dashboard can show more on zooming in.
    """
    (low, high), pixels = places.extent, height * np.array([_WIDTH_PER_HEIGHT, 1])
    scale = (pixels / (high - low)).min()
    centres, sides = (points - (low + high) / 2) * scale, np.array([*_SIDES.values()])
    others = np.empty((0, 2)) if avoid is None else (avoid - (low + high) / 2) * scale
    # Boxes go by centre and half-size. Another mark's is wide enough for its name.
    marks = np.vstack([centres, others])
    rooms = np.vstack([np.full_like(centres, mark_size / 2), np.full_like(others, _NAMED_MARK)])
    taken, halves = np.empty((0, 2)), np.empty((0, 2))
    order = np.argsort(-importance, kind="stable") if importance is not None else range(len(names))
    gap = 0 if sum(map(bool, names)) <= _FEW else _GAP_AMONG_MANY
    shown, hidden = list[int](), list[int]()
    positions, texts = ["top center"] * len(names), [""] * len(names)
    for i in [int(i) for i in order if names[i]][:MOST_LABELS]:
        name = shortened(names[i])
        half = font_size * np.array([0.28 * len(name), 0.65])
        spots = centres[i] + sides * (half + mark_size / 2 + 2)
        on_names = _overlap(spots, half + gap, taken, halves)
        outside = np.maximum(np.abs(spots) + half - pixels / 2, 0) @ half[::-1]
        cost = 1e6 * (on_names > 0) + _overlap(spots, half, marks, rooms) + 5 * outside
        best = int(np.argmin(cost))
        positions[i], texts[i] = [*_SIDES][best], form.format(plain(name))
        (hidden if on_names[best] else shown).append(i)
        if not on_names[best]:
            taken, halves = np.vstack([taken, spots[best]]), np.vstack([halves, half])
    return {
        "text": ["" if i in hidden else text for i, text in enumerate(texts)],
        "textposition": positions,
        "textfont": {"size": font_size, "shadow": halo()},
        "meta": {"labels": texts, "order": shown + hidden, "gap": gap},
    }


def halo() -> str:
    """A text shadow that keeps a label readable over lanes."""
    return ", ".join(f"{x}px {y}px 1.5px {PAPER}" for x in (-1, 1) for y in (-1, 1))


def _overlap(spots: Floats, half: Floats, centres: Floats, halves: Floats) -> Floats:
    """The area that a box at each spot shares with the other boxes."""
    shared = np.maximum(half + halves - np.abs(spots[:, None] - centres), 0)
    return np.asarray(shared.prod(axis=2).sum(axis=1))
