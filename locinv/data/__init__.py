"""Files to an instance and back, and generators of instances."""

from locinv.data.reading import read
from locinv.data.writing import write

__all__ = ["read", "write"]
