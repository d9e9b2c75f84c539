"""Raising the Lagrangian bound with a deflected subgradient method.

It steps along a running average of the subgradients, from wherever the last step led. The steps
zigzag, so now and then it also tries their average, which is usually better than any of them.
A like average of the relaxation's answers tends to a fractional design, which tells where to cut,
where to branch and where to look for good designs.
"""

import math
from typing import NamedTuple

import numpy as np

from locinv.compiled import lean_kernel, pasted_kernel
from locinv.model.arrays import Floats
from locinv.solvers.bounds.relaxation import Relaxation, evaluate
from locinv.solvers.options import Options

MOST_STEPS = 3000  # beyond these the weights of the fractional design overflow
MOST_STEP = 4.0
CUT_UNIT = 0.5  # how far a cut's multiplier moves, beside that of a customer of mean demand

STEPS, BOUND, STEP, WEIGHT, NOISE, RIDGE_NOISE = range(6)

ROW = np.dtype(
    [
        ("best", float),  # the multiplier at the best bound so far
        ("current", float),  # where the last step led
        ("average", float),  # the running average of that
        ("low", float),  # its range
        ("high", float),
        ("unit", float),  # how far it moves; a larger customer's moves further
        ("ridge", float),  # its part in the ridge's direction
        ("subgradient", float),  # for a customer, 1 − the number of DCs that take it
        ("direction", float),  # the running average of that
        ("square", float),  # and of its square, for a cut
    ]
)


class Pace(NamedTuple):
    """Each share is that of the latest value in a running average."""

    step: float  # the first, as a multiple of Polyak's
    shrink: float  # of the step, when it fails to raise the bound
    period: int = 16  # the average is tried once in so many steps
    direction_share: float = 0.25
    average_share: float = 0.1
    design_share: float = 0.05
    # Raising all multipliers in step with demand can be a long, nearly flat ridge, as when capacity
    # is tight. Steps along it are stretched until it has this share of the subgradients' noise.
    ridge_weight: float = 0.4
    lead: float = 0.1  # how much further the latest subgradient counts in a step
    growth: float = 1.1  # of the step, when it raises the bound and keeps its direction


class Ascent(NamedTuple):
    rows: Options  # of `ROW`: the customers [k], then the side constraints and cuts [c]
    trial: Floats  # the multipliers last tried
    option_sum: Floats  # [j, n] weighted sums of the relaxation's answers
    lane_sum: Floats  # [lane]
    figures: Floats  # indexed by BOUND, STEP and the rest
    pace: Pace
    cut_unit: float

    @property
    def multipliers(self) -> Floats:
        """Those that gave the bound."""
        return np.array(self.rows["best"])

    @property
    def average(self) -> Floats:
        """The multipliers to start another ascent from."""
        return np.array(self.rows["average"])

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


def ascent_from(relaxed: Relaxation, multipliers: Floats, pace: Pace) -> Ascent:
    demand, rows = relaxed.customers["demand"], np.zeros(len(multipliers), ROW)
    first_cut, mean = len(demand) + len(relaxed.side_if_open), demand.mean() or 1.0
    customers, sides, cuts = rows[: len(demand)], rows[len(demand) : first_cut], rows[first_cut:]
    rows["high"], cuts["square"] = np.inf, relaxed.cuts.remainder**2
    customers["low"], customers["high"] = -np.inf, relaxed.lanes.unlisted
    customers["unit"] = demand / mean + 0.2
    customers["ridge"] = demand / (math.sqrt(demand @ (demand / customers["unit"])) or 1.0)
    if len(sides):
        sides["unit"] = _side_units(relaxed)
    rows["best"] = rows["current"] = rows["average"] = np.minimum(multipliers, rows["high"])
    return Ascent(
        rows,
        trial=np.empty(len(rows)),
        option_sum=np.zeros(relaxed.options.shape),
        lane_sum=np.zeros(len(relaxed.lanes.dc)),
        figures=np.array([0.0, -np.inf, pace.step, 0.0, 0.0, 0.0]),
        pace=pace,
        cut_unit=float(CUT_UNIT / mean),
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
    figures, rows, pace = ascent.figures, ascent.rows, ascent.pace
    for _ in range(steps):
        figures[STEPS] += 1
        at_average = int(figures[STEPS]) % pace.period == 0
        for i in range(len(rows)):
            ascent.trial[i] = rows[i].average if at_average else rows[i].current
        bound = evaluate(relaxed, ascent.trial)
        better = bound > figures[BOUND]
        if better:
            figures[BOUND] = bound
            for i in range(len(rows)):
                rows[i].best = ascent.trial[i]
        if bound == math.inf:
            return
        if not at_average:
            _read_answer(relaxed, ascent)
            along_ridge, agrees = _steer(relaxed, ascent)
            change = (pace.growth if agrees else 1.0) if better else pace.shrink
            figures[STEP] = min(figures[STEP] * change, MOST_STEP)
            shortfall = max(target - figures[BOUND], 1e-4 * abs(target))
            _step(relaxed, ascent, figures[STEP] * shortfall / (figures[NOISE] + 0.5), along_ridge)
        if figures[BOUND] >= enough:
            return


@pasted_kernel
def _steer(relaxed: Relaxation, ascent: Ascent) -> tuple[float, bool]:
    """Blend the latest subgradient into the direction.

    Returns how far to go along the ridge on top of it, and whether the subgradient points the way
    that we were already going.
    """
    figures, pace, first_cut = (
        ascent.figures,
        ascent.pace,
        len(ascent.rows) - len(relaxed.cuts.limit),
    )
    agreement = noise = on_ridge = was_on_ridge = 0.0
    for i in range(len(ascent.rows)):
        row = ascent.rows[i]
        if i >= first_cut:  # a cut whose subgradient swings widely takes shorter steps
            row.square += 0.1 * (row.subgradient**2 - row.square)
            row.unit = ascent.cut_unit / (
                math.sqrt(row.square) + 0.3 * relaxed.cuts.remainder[i - first_cut]
            )
        if row.current >= row.high:
            row.subgradient = min(row.subgradient, 0.0)
        elif row.current <= row.low:
            row.subgradient = max(row.subgradient, 0.0)
        agreement += row.unit * row.direction * row.subgradient
        noise += row.unit * row.subgradient**2
        on_ridge += row.ridge * row.subgradient
        was_on_ridge += row.ridge * row.direction
        row.direction += pace.direction_share * (row.subgradient - row.direction)
    fading = max(0.1, 1 / figures[STEPS])
    figures[NOISE] += fading * (noise - figures[NOISE])
    figures[RIDGE_NOISE] += fading * (on_ridge**2 - figures[RIDGE_NOISE])
    stretch = min(pace.ridge_weight * figures[NOISE] / (figures[RIDGE_NOISE] + 1e-9), 1e4)
    along = was_on_ridge + (pace.direction_share + pace.lead) * (on_ridge - was_on_ridge)
    return stretch * along, agreement + stretch * was_on_ridge * on_ridge >= 0


@pasted_kernel
def _step(relaxed: Relaxation, ascent: Ascent, length: float, along_ridge: float) -> None:
    """A cut's customers move with its multiplier, so that the lanes of its DCs gain as before."""
    rows, cuts, pace = ascent.rows, relaxed.cuts, ascent.pace
    first_cut = len(rows) - len(cuts.limit)
    for i in range(len(rows) - 1, -1, -1):
        row = rows[i]
        direction = row.direction + pace.lead * (row.subgradient - row.direction)
        move = length * (row.unit * direction + row.ridge * along_ridge)
        move = max(move, row.low - row.current)
        row.current = min(row.current + move, row.high)
        row.average += pace.average_share * (row.current - row.average)
        if i >= first_cut and move:
            for member in range(
                cuts.first_member[i - first_cut], cuts.first_member[i - first_cut + 1]
            ):
                k = cuts.members[member]
                rows[k].current += move * relaxed.customers[k].demand


@pasted_kernel
def _read_answer(relaxed: Relaxation, ascent: Ascent) -> None:
    """Work out the subgradient, and add the answer to the fractional design."""
    lanes, rows, customers = relaxed.lanes, ascent.rows, len(relaxed.customers)
    # A growing weight for each new answer spares us fading all the old ones.
    weight = max(
        ascent.figures[WEIGHT] * ascent.pace.design_share / (1 - ascent.pace.design_share), 1e-100
    )
    ascent.figures[WEIGHT] += weight
    for i in range(len(rows)):
        rows[i].subgradient = 1.0 if i < customers else -relaxed.limits[i - customers]
    cuts, sides = relaxed.cuts, len(relaxed.side_if_open)
    for j in range(len(relaxed.taken_count)):
        n, entries = relaxed.choice.chosen[j], range(cuts.first_entry[j], cuts.first_entry[j + 1])
        if n < 0:
            continue
        ascent.option_sum[j, n] += weight
        for entry in entries:
            rows[customers + sides + cuts.cut[entry]].subgradient -= cuts.credit[entry, n]
        for c in range(sides):
            rows[customers + c].subgradient += relaxed.side_if_open[c, j]
        for i in range(lanes.first[j], lanes.first[j] + relaxed.taken_count[j]):
            lane = relaxed.taken[i]
            k = lanes.customer[lane]
            ascent.lane_sum[lane] += weight
            rows[k].subgradient -= 1
            demand = relaxed.customers[k].demand
            for c in range(sides):
                rows[customers + c].subgradient += demand * (lanes.bits[lane] >> c & 1)
            for entry in entries:
                counted = demand * cuts.in_s[cuts.flags_from[entry] + lane]
                rows[customers + sides + cuts.cut[entry]].subgradient += counted
    for c in range(len(cuts.limit)):  # for a move that takes its customers along
        total = 0.0
        for member in range(cuts.first_member[c], cuts.first_member[c + 1]):
            k = cuts.members[member]
            total += relaxed.customers[k].demand * rows[k].subgradient
        rows[customers + sides + c].subgradient += total
