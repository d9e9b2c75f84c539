"""The ways to find a design. Importing them loads neither Numba nor Pyomo; solving does."""

from locinv.solvers.api import METHODS, is_compiled, solve, warm_up
from locinv.solvers.export import model_file
from locinv.solvers.limits import Annealing

__all__ = ["METHODS", "Annealing", "is_compiled", "model_file", "solve", "warm_up"]
