"""Location-inventory what-ifs for distribution networks."""

from locinv.model import Design, InputError, Instance, Result, Scenario, price

__all__ = ["Design", "InputError", "Instance", "Result", "Scenario", "price"]
