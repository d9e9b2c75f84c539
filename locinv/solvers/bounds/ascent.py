"""Raising the Lagrangian bound with the volume algorithm of Barahona and Anbil.

It steps along a running average of the subgradients. A like average of the relaxation's answers
tends to a fractional design, which tells where to branch and where to look for good designs.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import lean_kernel, pasted_kernel
from locinv.model.arrays import Floats
from locinv.solvers.bounds.relaxation import Relaxation, evaluate
from locinv.solvers.options import Options

DESIGN_SHARE = 0.08  # of the latest answer in the fractional design
MOST_STEPS = 3000  # beyond these the weights overflow

# Raising all multipliers in step with demand can be a long, nearly flat ridge, as when capacity is
# tight. Steps along it are stretched until its part of the subgradients' noise has this weight.
RIDGE_WEIGHT, MOST_STRETCH = 0.4, 1e4

BOUND, STEP, WEIGHT, NOISE, RIDGE_NOISE = range(5)

ROW = np.dtype(
    [
        ("best", float),  # the multiplier at the best bound so far
        ("low", float),  # its range
        ("high", float),
        ("unit", float),  # how far it moves; a larger customer's moves further
        ("ridge", float),  # its part in the ridge's direction
        ("subgradient", float),  # for a customer, 1 − the number of DCs that take it
        ("direction", float),  # the running average of that
    ]
)


class Ascent(NamedTuple):
    rows: Options  # of `ROW`: the customers [k], then the side constraints [c]
    trial: Floats  # the multipliers to try next
    option_sum: Floats  # [j, n] weighted sums of the relaxation's answers
    lane_sum: Floats  # [lane]
    figures: Floats  # indexed by BOUND, STEP and the rest
    shrink: float  # of the step, when it fails to raise the bound
    share: float  # of the latest subgradient in the direction

    @property
    def multipliers(self) -> Floats:
        return np.array(self.rows["best"])

    @property
    def bound(self) -> float:
        return float(self.figures[BOUND])

    @property
    def step(self) -> float:
        """It shrinks as the bound stops rising."""
        return float(self.figures[STEP])

    @property
    def option_share(self) -> Floats:
        return np.asarray(self.option_sum / self.figures[WEIGHT])

    @property
    def lane_share(self) -> Floats:
        return np.asarray(self.lane_sum / self.figures[WEIGHT])


def ascent_from(relaxed: Relaxation, multipliers: Floats, step: float) -> Ascent:
    demand, rows = relaxed.customers["demand"], np.zeros(len(multipliers), ROW)
    customers, sides = rows[: len(demand)], rows[len(demand) :]
    customers["low"], customers["high"] = -np.inf, relaxed.lanes.unlisted
    customers["unit"] = demand / (demand.mean() or 1.0) + 0.2
    customers["ridge"] = demand / (math.sqrt(demand @ (demand / customers["unit"])) or 1.0)
    if len(sides):
        sides["high"], sides["unit"] = np.inf, _side_units(relaxed)
    rows["best"] = trial = np.minimum(multipliers, rows["high"])
    haste = min(200 / len(demand), 1.0) ** 0.4  # many multipliers need more patience
    return Ascent(
        rows,
        trial,
        option_sum=np.zeros(relaxed.options.shape),
        lane_sum=np.zeros(len(relaxed.lanes.dc)),
        figures=np.array([-np.inf, step, 0.0, 0.0, 0.0]),
        shrink=1 - 0.08 * haste,
        share=0.27 * haste**0.5,
    )


def _side_units(relaxed: Relaxation) -> Floats:
    """The inverse of each row's squared length, with a DC counted as its share of the customers."""
    demand, if_open = relaxed.customers["demand"], relaxed.side_if_open
    has_lanes = np.bitwise_or.reduce(relaxed.lanes.bits) >> np.arange(len(if_open)) & 1
    length = has_lanes * (demand @ demand) + (if_open**2).sum(axis=1) * if_open.shape[1] / len(
        demand
    )
    return np.asarray(3 / np.where(length > 0, length, 1.0))


@lean_kernel
def climb(relaxed: Relaxation, ascent: Ascent, steps: int, target: float, enough: float) -> None:
    """Take steps sized for a bound of `target`, and stop early at a bound of `enough`."""
    figures, rows = ascent.figures, ascent.rows
    for _ in range(steps):
        bound = evaluate(relaxed, ascent.trial)
        if bound == math.inf:
            figures[BOUND] = bound
            return
        first, better = figures[WEIGHT] == 0, bound > figures[BOUND]
        _read_answer(relaxed, ascent)
        norm, along_ridge, agrees = _steer(ascent, first)
        if better:
            figures[BOUND] = bound
            figures[STEP] = min(figures[STEP] * (1.2 if agrees else 1.0), 2.0)
            for i in range(len(rows)):
                rows[i].best = ascent.trial[i]
        else:
            figures[STEP] *= ascent.shrink
        if figures[BOUND] >= enough or norm < 1e-12:
            return
        shortfall = max(target - figures[BOUND], 1e-4 * abs(target))
        length = figures[STEP] * shortfall / max(norm, 0.1)
        for i in range(len(rows)):
            row = rows[i]
            move = length * (row.unit * row.direction + row.ridge * along_ridge)
            ascent.trial[i] = min(max(row.best + move, row.low), row.high)


@pasted_kernel
def _steer(ascent: Ascent, first: bool) -> tuple[float, float, bool]:
    """Blend the latest subgradient into the direction.

    Returns the direction's squared length, how far to go along the ridge on top of it, and whether
    the subgradient points the way that we were already going.
    """
    share, fading, figures = 1.0 if first else ascent.share, 1.0 if first else 0.1, ascent.figures
    agreement = norm = noise = on_ridge = was_on_ridge = 0.0
    for i in range(len(ascent.rows)):
        row = ascent.rows[i]
        if ascent.trial[i] >= row.high:
            row.subgradient = min(row.subgradient, 0.0)
        elif ascent.trial[i] <= row.low:
            row.subgradient = max(row.subgradient, 0.0)
        agreement += row.unit * row.direction * row.subgradient
        noise += row.unit * row.subgradient**2
        on_ridge += row.ridge * row.subgradient
        was_on_ridge += row.ridge * row.direction
        row.direction += share * (row.subgradient - row.direction)
        norm += row.unit * row.direction**2
    figures[NOISE] += fading * (noise - figures[NOISE])
    figures[RIDGE_NOISE] += fading * (on_ridge**2 - figures[RIDGE_NOISE])
    stretch = min(RIDGE_WEIGHT * figures[NOISE] / (figures[RIDGE_NOISE] + 1e-9), MOST_STRETCH)
    along = was_on_ridge + share * (on_ridge - was_on_ridge)
    agrees = agreement + stretch * was_on_ridge * on_ridge >= 0
    return norm + stretch * along**2, stretch * along, agrees


@pasted_kernel
def _read_answer(relaxed: Relaxation, ascent: Ascent) -> None:
    """Work out the subgradient, and add the answer to the fractional design."""
    lanes, rows, customers = relaxed.lanes, ascent.rows, len(relaxed.customers)
    # A growing weight for each new answer spares us fading all the old ones.
    weight = max(ascent.figures[WEIGHT] * DESIGN_SHARE / (1 - DESIGN_SHARE), 1e-100)
    ascent.figures[WEIGHT] += weight
    for i in range(len(rows)):
        rows[i].subgradient = 1.0 if i < customers else -relaxed.side_limit[i - customers]
    for j in range(len(relaxed.taken_count)):
        if relaxed.choice.chosen[j] < 0:
            continue
        ascent.option_sum[j, relaxed.choice.chosen[j]] += weight
        for c in range(len(rows) - customers):
            rows[customers + c].subgradient += relaxed.side_if_open[c, j]
        for i in range(lanes.first[j], lanes.first[j] + relaxed.taken_count[j]):
            lane = relaxed.taken[i]
            k = lanes.customer[lane]
            ascent.lane_sum[lane] += weight
            rows[k].subgradient -= 1
            for c in range(len(rows) - customers):
                counted = relaxed.customers[k].demand * (lanes.bits[lane] >> c & 1)
                rows[customers + c].subgradient += counted
