import numpy as np

from locinv.analysis.comparison import CostChange


def test_a_bound_from_numpy_gives_plain_numbers():
    change = CostChange.between(100.0, np.float64(99), 110.0, np.float64(108))
    assert change == (10, 8, 11)
    assert change.real is True
