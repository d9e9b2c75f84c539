"""Simulated figures with their confidence intervals, beside what the model predicts."""

import math
from collections.abc import Sequence
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from locinv.model.arrays import Floats

CONFIDENCE = 0.95
CHANCE = 1.75  # so many margins make a 99.9% interval: a miss inside it is put down to chance
NEGLIGIBLE = 0.001  # of the prediction: a difference this small is not worth a planner's notice
RESAMPLES = 1999
BOOTSTRAP_LEVEL = 0.96  # where stock-outs are rare, the bootstrap covers a point less than asked
MOST_ERRORS = 12.7  # in a margin: Student's t for two runs, as if only they had seen anything


class Estimate(NamedTuple):
    predicted: float  # by the model
    simulated: float
    margin: float  # half the width of the 95% confidence interval

    @property
    def difference(self) -> float:
        return self.simulated - self.predicted

    @property
    def agrees(self) -> bool:
        """Whether the prediction lies within the interval."""
        return self.covers(self.predicted)

    @property
    def differs(self) -> bool:
        """Whether the prediction lies further out than chance would put it, and that matters."""
        matters = abs(self.difference) > NEGLIGIBLE * self.predicted
        return matters and not self.covers(self.predicted, CHANCE)

    def covers(self, value: float, margins: float = 1.0) -> bool:
        rounding = 1e-9 * max(abs(value), 1.0)
        return abs(value - self.simulated) <= margins * self.margin + rounding


def ratio(predicted: float, amounts: Floats, bases: Floats, least_margin: float = 0.0) -> Estimate:
    """Σ amounts / Σ bases over independent runs, with the delta method's standard error.

    The mean of each run's own ratio would be biased, as runs differ in length.
    """
    runs, value = len(amounts), float(amounts.sum() / bases.sum())
    residuals = amounts - value * bases
    error = float(residuals.std(ddof=1) / bases.mean() / math.sqrt(runs))
    errors = max(student_t(runs - 1), _bootstrap_t(residuals, bases))
    return Estimate(predicted, value, max(errors * error, least_margin))


def _bootstrap_t(residuals: Floats, bases: Floats) -> float:
    """Standard errors in a margin, by the symmetric bootstrap-t (Hall, 1988).

    Stock-outs come in clusters, so the runs' totals are skewed. A simulation that meets too few
    clusters then also underestimates its own error, which Student's t does not allow for.
    """
    runs, counts = len(residuals), _resamples(len(residuals))
    shift = (counts @ residuals) / (counts @ bases)
    squares = (counts * (residuals - shift[:, None] * bases) ** 2).sum(axis=1)
    error = np.sqrt(squares * runs / (runs - 1)) / (counts @ bases)
    errors = np.divide(abs(shift), error, out=np.full(RESAMPLES, MOST_ERRORS), where=error > 0)
    return min(float(np.quantile(errors, BOOTSTRAP_LEVEL)), MOST_ERRORS)


@cache
def _resamples(runs: int) -> Floats:
    """How often each resample draws each run."""
    draws = np.random.default_rng(0).multinomial(runs, np.full(runs, 1 / runs), RESAMPLES)
    return draws.astype(np.float64)


def combine(estimates: Sequence[Estimate], weights: Sequence[float]) -> Estimate:
    """The weighted sum of independent estimates."""
    pairs = list(zip(estimates, weights, strict=True))
    return Estimate(
        sum(weight * estimate.predicted for estimate, weight in pairs),
        sum(weight * estimate.simulated for estimate, weight in pairs),
        math.hypot(*(weight * estimate.margin for estimate, weight in pairs)),
    )


def student_t(degrees: int) -> float:
    """Standard errors in a margin, by the Cornish–Fisher expansion of Student's t.

    >>> round(student_t(4), 2), round(student_t(49), 3)
    (2.77, 2.01)
    """
    z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
    )
    return z + sum(term / degrees**power for power, term in enumerate(terms, start=1))


def expected_shortage(stock: float, spread: float) -> float:
    """Units by which a normal demand is expected to exceed its mean plus `stock`.

    >>> round(expected_shortage(196, 100), 3)
    0.945
    """
    if spread == 0:
        return 0.0
    z, normal = stock / spread, NormalDist()
    return spread * (normal.pdf(z) - z * normal.cdf(-z))
