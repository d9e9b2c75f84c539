"""Each product's part in the demand of an order history, and in its variance."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from locinv.data.reshape.periods import Codes, Days, Resolution, by_period, sums
from locinv.model.arrays import Floats


class Mix(NamedTuple):
    units: Floats  # for each product
    variance: Floats | None  # of its yearly demand, summed over the customers


def measure_mix(
    customer: Codes,
    product: NDArray[np.integer[Any]],
    days: Days,
    units: Floats,
    first: np.datetime64,
    last: np.datetime64,
    resolution: Resolution,
) -> Mix:
    """A customer's demand for one product varies as its totals in whole periods do."""
    count = int(product.max()) + 1
    pair, pairs = pd.factorize(customer * count + product)
    periods = by_period(pair, days, units, first, last, resolution)
    variance = None
    if len(periods) > 1:
        variance = sums(pairs % count, periods.variances(len(pairs)), count) * periods.per_year
    return Mix(sums(product.astype(np.int64), units, count), variance)
