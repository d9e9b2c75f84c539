"""The location-inventory model: its data, the changes made to it, and the price of a design."""

from locinv.model.design import Design
from locinv.model.diagnosis import explain_infeasibility
from locinv.model.errors import InputError
from locinv.model.instance import Constraints, Instance
from locinv.model.pricing import Costs, Pricing, Violation, price
from locinv.model.result import OPTIMAL_GAP, Progress, Result
from locinv.model.scenario import LevelEdit, Scenario
from locinv.model.settings import CapacityRule, Settings, service_level_of, z_of
from locinv.model.tables import Customers, Dcs, Lanes, Levels

__all__ = [
    "OPTIMAL_GAP",
    "CapacityRule",
    "Constraints",
    "Costs",
    "Customers",
    "Dcs",
    "Design",
    "InputError",
    "Instance",
    "Lanes",
    "LevelEdit",
    "Levels",
    "Pricing",
    "Progress",
    "Result",
    "Scenario",
    "Settings",
    "Violation",
    "explain_infeasibility",
    "price",
    "service_level_of",
    "z_of",
]
