"""Starter values: sensible figures for what the files lack, in proportion to what they give.

They are scaled so that the best network has a few DCs, and neither one nor all. That makes them a
place to start from, and no evidence of how many DCs there should be.
"""

import math
from collections.abc import Collection

import numpy as np

from locinv.data.detect.match import Context
from locinv.data.detect.table import Table
from locinv.data.reshape.network import Network
from locinv.model import Settings
from locinv.model.arrays import Floats
from locinv.model.routes import distance_km

Starter = tuple[float, str]  # a value, and the reason for it

DEMAND: Starter = 1000.0, "the same for every customer"
VARIABILITY: Starter = 0.1, "for fairly steady demand"
_FIXED: dict[str, Starter] = {
    "lead_time_days": (7.0, "a week from order to arrival"),
    "inbound_cost": (0.0, "since the same cost at every DC would change no design"),
    "km_per_day": (600.0, "a day's drive"),
    "handling_days": (0.5, "half a day to pick and load"),
    "road_factor": (1.2, "as roads are about a fifth longer than the straight line"),
}
HOLDING_SHARE = 0.25  # of a unit's value, a year
FREIGHT_SHARE = 0.04  # of a unit's value
ORDERS_A_YEAR = 26
INBOUND_SHARE = 0.25  # of the rate to customers
_MARGIN = 1.5  # what a further DC saves in delivery, at least, over the cost of its stock
_MOST_CUSTOMERS = 2000  # a sample of them is enough


def scaled_to(network: Network, wanted: Collection[str], context: Context) -> dict[str, Starter]:
    """A starter value for each name that is wanted; none until demand and lanes are known."""
    customers, settings, found = network.customers, network.settings, dict(_FIXED)
    connected = network.lanes if network.has_lanes else network.coordinates
    if not (wanted and customers and "demand" in customers and network.dcs and connected):
        return {}
    demand = np.nan_to_num(customers["demand"])
    total = float(demand.sum()) or 1.0
    road_factor = _figure(settings, "road_factor") or _FIXED["road_factor"][0]
    by_distance = not any(t and "unit_cost" in t for t in (network.lanes, network.rates))
    costs = _lane_matrix(network, road_factor) + _from_suppliers(network, road_factor, by_distance)
    curve = total * _greedy_costs(costs, demand)
    sites = min(max(2, round(math.sqrt(len(curve)))), 8, max(1, len(curve) - 1))
    # What one more DC saves, in money or in unit-kilometres, round about that number of them.
    gains = -np.diff(curve)[max(0, sites - 2) : sites]
    gain = float(gains.mean() if len(gains) else curve[0])
    gain = gain if gain > 0 else 0.1 * float(curve[0]) or total
    haul = (float(curve[sites - 1]) or gain) / total

    value, whence = _unit_value(network, context)
    stock = _stock_of_a_further_dc(network, total, sites)
    holding = _figure(network.dcs, "holding_cost")
    rate = _figure(settings, "cost_per_unit_km") if by_distance else 1.0
    if rate is None:
        rate, reason = (
            Settings().cost_per_unit_km,
            "a common rate by road, were a unit a parcel",
        )
        if rent := _figure(network.levels, "fixed_cost"):
            rate, reason = rent / gain, f"at which your fixed costs favour about {sites} DCs"
        elif value:
            rate = FREIGHT_SHARE * value / haul
            reason = f"at which delivery costs about {FREIGHT_SHARE:.0%} of the goods' value"
        least = _MARGIN * stock * (holding or HOLDING_SHARE * (value or 0)) / gain
        if rate < least and not rent:
            rate, reason = least, f"at which about {sites} DCs are worth the stock that they add"
        rate = _rounded(rate)
        found["cost_per_unit_km"] = rate, reason
    found["inbound_cost_per_unit_km"] = _inbound_rate(network, rate, by_distance)
    if not value:
        most = rate * gain / (_MARGIN * stock * HOLDING_SHARE) / (rate * haul or 1.0)
        times = _rounded(min(1 / FREIGHT_SHARE, most))
        value = _rounded(times * (rate * haul or 1.0))
        whence = f"taken as {value:,.10g}, or {times:g} times the cost of its delivery"

    if holding is None:
        holding = _rounded(HOLDING_SHARE * value)
        found["holding_cost"] = holding, f"a quarter of the value of a unit ({whence})"
    # From Q = √(2KD/h), for a DC that has its share of demand and orders every two weeks.
    per_order = holding * total / sites / (2 * ORDERS_A_YEAR**2)
    reason = "at which a DC orders about every two weeks"
    found["order_cost"] = _rounded(per_order / 4), reason
    found["shipment_cost"] = _rounded(3 * per_order / 4), reason

    fixed = _rounded(max(rate * gain - holding * stock, rate * gain / 4))
    found["fixed_cost"] = fixed, f"about what delivery saves by a further DC, near {sites} of them"
    return {name: found[name] for name in wanted if name in found}


def _stock_of_a_further_dc(network: Network, total: float, sites: int) -> float:
    """Its cost over the holding cost. Stock grows with the square root of the number of DCs."""
    customers, products = network.customers, network.products
    assert customers is not None
    variance = float(np.nansum(customers.values.get("demand_variance", 0.0)))
    days = _figure(network.dcs, "lead_time_days") or _FIXED["lead_time_days"][0]
    safety = Settings().z * math.sqrt(days / 365 * variance * sites)
    if products and "demand_share" in products:
        shares = np.nan_to_num(products.values.get("variance_share", products["demand_share"]))
        safety *= float(np.sqrt(shares / (shares.sum() or 1)).sum())
    return (total / ORDERS_A_YEAR + safety) / (2 * sites)


def _from_suppliers(network: Network, road_factor: float, by_distance: bool) -> Floats | float:
    """The cheapest supply of each DC, in the unit of `_lane_matrix`. It lessens what a DC saves."""
    suppliers, dcs, kind = network.suppliers, network.dcs, network.coordinates
    if not (network.inbound_by_distance and suppliers and dcs and kind):
        return 0.0
    km = road_factor * distance_km(dcs.location[:, None], suppliers.location[None], kind)
    outbound = _figure(network.settings, "cost_per_unit_km") if by_distance else 1.0
    rate = _figure(network.settings, "inbound_cost_per_unit_km")
    if rate is None or not outbound:
        rate = INBOUND_SHARE if by_distance else _inbound_rate(network, 0.0, by_distance)[0]
    else:
        rate /= outbound
    return np.asarray(rate * np.nan_to_num(km.min(axis=1)))


def _inbound_rate(network: Network, rate: float, by_distance: bool) -> Starter:
    """Where tables price the lanes, their cost for a kilometre is the typical one."""
    customers, dcs, kind = network.customers, network.dcs, network.coordinates
    if not by_distance and network.inbound_by_distance and customers and dcs and kind:
        step = math.ceil(len(customers) / _MOST_CUSTOMERS)
        km = distance_km(customers.location[::step, None], dcs.location[None], kind)
        costs = _lane_matrix(network, 1.0)
        usable = np.isfinite(costs) & (km > 0)
        rate = float(np.median(costs[usable] / km[usable])) if usable.any() else 0.0
    return _rounded(INBOUND_SHARE * rate), "a quarter of the rate to customers, for full loads"


def _unit_value(network: Network, context: Context) -> tuple[float | None, str]:
    customers = network.customers
    if told := context.answers.fill.get("unit_value") or _figure(network.settings, "unit_value"):
        return told, f"{told:,.10g}, as given"
    for name in ("value", "unit_value") if customers and "demand" in customers else ():
        assert customers is not None
        if name in customers and (known := (customers[name] > 0) & (customers["demand"] > 0)).any():
            units = customers["demand"][known]
            money = customers[name][known] * (units if name == "unit_value" else 1)
            value = float(money.sum() / units.sum())
            return value, f"{value:,.2f} on average in the files"
    return None, ""


def _lane_matrix(network: Network, road_factor: float) -> Floats:
    """The cost or else the length of each lane, by customer and DC; infinite with no lane."""
    customers, dcs, lanes, kind = network.customers, network.dcs, network.lanes, network.coordinates
    assert customers is not None
    assert dcs is not None
    step = math.ceil(len(customers) / _MOST_CUSTOMERS)
    matrix = np.full((math.ceil(len(customers) / step), len(dcs)), np.inf)
    if lanes is not None and (
        name := next((n for n in ("unit_cost", "distance_km") if n in lanes), None)
    ):
        kept = (lanes["customer"] % step == 0) & (lanes["customer"] >= 0)
        matrix[lanes["customer"][kept] // step, lanes["dc"][kept]] = lanes[name][kept]
    elif kind is not None:
        matrix = road_factor * distance_km(
            customers.location[::step, None], dcs.location[None], kind
        )
    bands = network.rates
    if (
        bands
        and {"up_to_km", "unit_cost"} <= bands.values.keys()
        and not (lanes and "unit_cost" in lanes)
    ):
        order = np.argsort(bands["up_to_km"])
        band = np.searchsorted(bands["up_to_km"][order], matrix)
        matrix = np.where(
            np.isfinite(matrix), np.append(bands["unit_cost"][order], np.inf)[band], np.inf
        )
    return matrix


def _greedy_costs(matrix: Floats, demand: Floats) -> Floats:
    """The mean cost of a unit with 1, 2, 3 … DCs, each added where it saves most. Only the first
    ten are worked out."""
    weights = demand[:: math.ceil(len(demand) / _MOST_CUSTOMERS)][: len(matrix)]
    weights = weights / weights.sum() if weights.any() else np.full(len(matrix), 1 / len(matrix))
    finite = matrix[np.isfinite(matrix)]
    # A missing lane, or one that is priced out of use, counts as a dear one.
    dear = 3 * float(np.quantile(finite, 0.75)) or float(finite.max()) if len(finite) else 1.0
    matrix = np.fmin(matrix, dear)
    best, costs = np.full(len(matrix), np.inf), []
    for _ in range(min(matrix.shape[1], 10)):
        with_each = weights @ np.minimum(best[:, None], matrix)
        best = np.minimum(best, matrix[:, with_each.argmin()])
        costs.append(with_each.min())
    return np.pad(costs, (0, matrix.shape[1] - len(costs)), "edge")


def _figure(table: Table | None, name: str) -> float | None:
    """A column's typical value, if the files give it."""
    if table is None or name not in table or not np.isfinite(table[name]).any():
        return None
    return float(np.nanmedian(table[name]))


def _rounded(value: float) -> float:
    """To two digits, so that it does not pass for a measured figure."""
    return float(f"{value:.2g}")
