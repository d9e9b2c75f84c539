"""Choosing a network: the near-equal ones, the one that holds up, and the steps from today's."""

from locinv.analysis.decide.alternative_list import Alternatives
from locinv.analysis.decide.alternative_search import alternatives
from locinv.analysis.decide.path_search import path_from_today
from locinv.analysis.decide.path_steps import PathFromToday
from locinv.analysis.decide.regret_search import regrets
from locinv.analysis.decide.regret_table import Regrets

Decision = Alternatives | Regrets | PathFromToday

__all__ = [
    "Alternatives",
    "Decision",
    "PathFromToday",
    "Regrets",
    "alternatives",
    "path_from_today",
    "regrets",
]
