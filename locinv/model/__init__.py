"""The location-inventory model: its data, the changes made to it, and the price of a design."""

from locinv.model.costs import Costs
from locinv.model.design import Design
from locinv.model.diagnosis import explain_infeasibility
from locinv.model.errors import InputError
from locinv.model.instance import Constraints, Instance
from locinv.model.pricing import Pricing, Violation, price
from locinv.model.result import OPTIMAL_GAP, Progress, Result
from locinv.model.scenario import LevelEdit, Scenario
from locinv.model.settings import CapacityRule, Settings, service_level_of, z_of
from locinv.model.tables import Customers, Dcs, Inbound, Lanes, Levels, Products, Rates, Suppliers
from locinv.model.targets import ServiceTarget

__all__ = [
    "OPTIMAL_GAP",
    "CapacityRule",
    "Constraints",
    "Costs",
    "Customers",
    "Dcs",
    "Design",
    "Inbound",
    "InputError",
    "Instance",
    "Lanes",
    "LevelEdit",
    "Levels",
    "Pricing",
    "Products",
    "Progress",
    "Rates",
    "Result",
    "Scenario",
    "ServiceTarget",
    "Settings",
    "Suppliers",
    "Violation",
    "explain_infeasibility",
    "price",
    "service_level_of",
    "z_of",
]
