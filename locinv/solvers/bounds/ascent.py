"""Raising the Lagrangian bound with the volume algorithm of Barahona and Anbil.

It steps along a running average of the subgradients. A like average of the relaxation's answers
tends to a fractional design, which tells where to branch and where to look for good designs.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import inline_kernel, lean_kernel
from locinv.model.arrays import Floats
from locinv.solvers.bounds.relaxation import Relaxation, evaluate

DESIGN_SHARE = 0.08  # of the latest answer in the fractional design
MOST_STEPS = 3000  # beyond these the weights overflow

BOUND, STEP, WEIGHT = range(3)


class Ascent(NamedTuple):
    prices: Floats  # [k] the best so far
    trial: Floats  # [k]
    unit: Floats  # [k] prices of larger customers move further
    subgradient: Floats  # [k] 1 − the number of DCs that take k
    direction: Floats  # [k] its running average
    level_sum: Floats  # [j, n] weighted sums of the relaxation's answers
    lane_sum: Floats  # [lane]
    figures: Floats  # indexed by BOUND, STEP and WEIGHT
    shrink: float  # of the step, when it fails to raise the bound
    share: float  # of the latest subgradient in the direction

    @property
    def bound(self) -> float:
        return float(self.figures[BOUND])

    @property
    def step(self) -> float:
        """It shrinks as the bound stops rising."""
        return float(self.figures[STEP])

    @property
    def level_share(self) -> Floats:
        return np.asarray(self.level_sum / self.figures[WEIGHT])

    @property
    def lane_share(self) -> Floats:
        return np.asarray(self.lane_sum / self.figures[WEIGHT])


def ascent_from(relaxed: Relaxation, prices: Floats, step: float) -> Ascent:
    demand = relaxed.problem.demand
    haste = min(200 / len(prices), 1.0) ** 0.4  # many prices need more patience
    return Ascent(
        prices=prices.copy(),
        trial=prices.copy(),
        unit=demand / (demand.mean() or 1.0) + 0.2,
        subgradient=np.zeros(len(prices)),
        direction=np.zeros(len(prices)),
        level_sum=np.zeros(relaxed.floor.shape),
        lane_sum=np.zeros(len(relaxed.lanes.dc)),
        figures=np.array([-np.inf, step, 0.0]),
        shrink=1 - 0.08 * haste,
        share=0.27 * haste**0.5,
    )


@lean_kernel
def climb(relaxed: Relaxation, ascent: Ascent, steps: int, target: float, enough: float) -> None:
    """Take steps sized for a bound of `target`, and stop early at a bound of `enough`."""
    figures = ascent.figures
    for _ in range(steps):
        bound = evaluate(relaxed, ascent.trial)
        if bound == math.inf:
            figures[BOUND] = bound
            return
        agrees = _steer(relaxed, ascent)
        _add_to_design(relaxed, ascent)
        if bound > figures[BOUND]:
            figures[BOUND] = bound
            for k in range(len(ascent.prices)):
                ascent.prices[k] = ascent.trial[k]
            if agrees:
                figures[STEP] = min(figures[STEP] * 1.2, 2.0)
        else:
            figures[STEP] *= ascent.shrink
        norm = 0.0
        for k in range(len(ascent.prices)):
            norm += ascent.unit[k] * ascent.direction[k] ** 2
        if figures[BOUND] >= enough or norm < 1e-12:
            return
        shortfall = max(target - figures[BOUND], 1e-4 * abs(target))
        length = figures[STEP] * shortfall / max(norm, 0.1)
        for k in range(len(ascent.prices)):
            ascent.trial[k] = ascent.prices[k] + length * ascent.unit[k] * ascent.direction[k]


@inline_kernel
def _steer(relaxed: Relaxation, ascent: Ascent) -> bool:
    """Blend the latest subgradient in. Returns whether it points the way we were already going."""
    lanes, latest, direction = relaxed.lanes, ascent.subgradient, ascent.direction
    for k in range(len(latest)):
        latest[k] = 1.0
    for j in range(len(relaxed.choice.opens)):
        for i in range(relaxed.taken_count[j] if relaxed.choice.opens[j] else 0):
            latest[lanes.customer[relaxed.taken[lanes.first[j] + i]]] -= 1
    share, agreement = ascent.share if ascent.figures[WEIGHT] > 0 else 1.0, 0.0
    for k in range(len(latest)):
        agreement += ascent.unit[k] * direction[k] * latest[k]
        direction[k] += share * (latest[k] - direction[k])
    return agreement >= 0


@inline_kernel
def _add_to_design(relaxed: Relaxation, ascent: Ascent) -> None:
    # A growing weight for each new answer spares us fading all the old ones.
    weight = max(ascent.figures[WEIGHT] * DESIGN_SHARE / (1 - DESIGN_SHARE), 1e-100)
    ascent.figures[WEIGHT] += weight
    for j in range(len(relaxed.choice.opens)):
        if relaxed.choice.opens[j]:
            ascent.level_sum[j, relaxed.level[j]] += weight
            for i in range(relaxed.taken_count[j]):
                ascent.lane_sum[relaxed.taken[relaxed.lanes.first[j] + i]] += weight
