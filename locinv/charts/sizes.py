"""What the size of a DC's mark stands for."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from locinv.model import Pricing
from locinv.model.arrays import Floats


class DcScale(NamedTuple):
    by: Literal["capacity", "demand"]
    largest: float  # drawn at full size

    def shares(self, pricing: Pricing) -> Floats:
        """Each DC's figure as a share of the largest."""
        values: Floats = getattr(pricing.dcs, self.by)
        return values / (self.largest or 1.0)


def dc_scale(pricings: Sequence[Pricing]) -> DcScale:
    """One scale for all these designs: capacity, or demand served if an open DC has no limit."""
    capacity = max((float(pricing.dcs.capacity.max()) for pricing in pricings), default=0.0)
    if np.isfinite(capacity):
        return DcScale("capacity", capacity)
    return DcScale("demand", max(float(pricing.dcs.demand.max()) for pricing in pricings))
