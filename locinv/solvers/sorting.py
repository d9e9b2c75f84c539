"""Sorting in place, for kernels that may not allocate."""

from locinv.compiled import lean_kernel
from locinv.model.arrays import Floats, Ints


@lean_kernel
def sort_by(key: Floats, cargo: Ints, count: int) -> None:
    """Shell sort of the first `count` entries: quick on the short lists that are the rule here."""
    stride = 1
    while stride < count // 9:
        stride = 3 * stride + 1
    while stride > 0:
        for i in range(stride, count):
            value, carried, place = key[i], cargo[i], i
            while place >= stride and key[place - stride] > value:
                key[place], cargo[place] = key[place - stride], cargo[place - stride]
                place -= stride
            key[place], cargo[place] = value, carried
        stride //= 3
