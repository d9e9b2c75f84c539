"""No invalid instance can be priced or solved, however it was made."""

from dataclasses import replace

import numpy as np
import pytest

from locinv import InputError, Scenario, price, solve
from locinv.model import Constraints, Inbound, Products, Rates, Suppliers, validity
from tests.tiny import SPLIT, TINY, with_columns

ONE, TWO = np.ones(1), np.ones(2)


def within(part, **columns):
    return replace(TINY, **{part: replace(getattr(TINY, part), **columns)})


INVALID = {
    "customers.demand must be finite, and 0 or more, but is -1.0 for Birch": with_columns(
        demand=[5, -1, 5, 5]
    ),
    "customers.variance .* nan for Ash": with_columns(variance=np.nan),
    "customers.promised_days must be 0 or more": with_columns(promised_days=np.nan),
    "dcs.holding_cost .* inf for South": with_columns(holding_cost=[1, np.inf]),
    "dcs.closing_cost .* -5.0": with_columns(closing_cost=-5),
    "levels.capacity .* -1.0 for row 0": with_columns(capacity=-1),
    "levels.handling_cost .* -1.0": within("levels", handling_cost=np.array([np.nan, -1, 1, 1])),
    "customers.demand has 2 values, and customers.ids has 4": within("customers", demand=TWO),
    "customers.current_dc has 1 values": within("customers", current_dc=("North",)),
    "customers.demand must be a NumPy array of numbers": within("customers", demand=[1, 2, 3, 4]),
    "dcs.order_cost must be a NumPy array": within("dcs", order_cost=None),
    "dcs.existing must be a NumPy array of True or False": within("dcs", existing=TWO),
    "dcs.location must have two values": within("dcs", location=TWO),
    "dcs.location must be finite": within("dcs", location=np.full((2, 2), np.nan)),
    "a latitude from -90 to 90": replace(TINY, coordinates="geographic"),
    "dcs.ids has 'North' more than once": within("dcs", ids=("North", "North")),
    "dcs.status is .* not 'shut'": within("dcs", status=("open", "shut")),
    "levels.dc must be a row of dcs, 0 to 1": within("levels", dc=np.array([0, 0, 1, 2])),
    "level a of North more than once": within("levels", name=("a", "a", "b", "c")),
    "lanes.customer must be a row of customers": within("lanes", customer=np.arange(8)),
    "lanes.dc must be a NumPy array of whole numbers": within("lanes", dc=np.zeros(8)),
    "the lane from North to Ash more than once": within("lanes", dc=np.zeros(8, int)),
    "lanes.unit_cost .* nan": within("lanes", unit_cost=np.full(8, np.nan)),
    "Give a lanes table, or coordinates": replace(TINY, lanes=None, coordinates=None),
    "customers need a delivery_size": within("settings", min_charge=5),
    "Ash needs a delivery_size above 0": with_columns(
        within("settings", min_charge=5), delivery_size=0
    ),
    "coordinates for both suppliers and DCs": replace(TINY, suppliers=Suppliers(("a",), ONE)),
    "suppliers need lead_time_days": replace(TINY, suppliers=Suppliers(("a",), None, TWO[None])),
    "inbound needs suppliers": replace(TINY, inbound=Inbound(*np.zeros((5, 1), int))),
    "the pair of a and North more than once": replace(
        TINY, suppliers=Suppliers(("a",)), inbound=Inbound(*np.zeros((5, 2), int))
    ),
    "up_to_km must rise": replace(TINY, rates=Rates(TWO, TWO)),
    "rates has no rows": replace(TINY, rates=Rates(ONE[:0], ONE[:0])),
    "demand_share must be above 0": replace(TINY, products=Products(("a",), 0 * ONE)),
    "name DC East": replace(TINY, constraints=Constraints(pins={"Ash": "East"})),
    "max_dcs must be a whole number": replace(TINY, constraints=Constraints(max_dcs=0)),
}


@pytest.mark.parametrize("message", INVALID)
def test_the_fault_is_named(message):
    for use in (lambda instance: price(instance, SPLIT), solve, Scenario().apply):
        with pytest.raises(InputError, match=message):
            use(INVALID[message])


def test_an_instance_is_checked_once(monkeypatch):
    checked, instance = [], replace(TINY)
    monkeypatch.setattr(validity, "check", checked.append)
    price(instance, SPLIT), price(instance, SPLIT), solve(instance)
    assert len(checked) == 1
