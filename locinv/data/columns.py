"""The one table of column definitions. It drives reading, checking, templates and help text."""

from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal["identifier", "text", "number"]
# What a header's unit may say of a column: "Demand per week", "Lead time (weeks)", "Distance (mi)".
Measure = Literal["rate", "days", "length"]

LARGEST = 1e15  # beyond this a sum of costs loses whole units


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    label: str  # in a planner's words
    help: str
    synonyms: str = ""  # comma-separated headers that mean this column, likeliest first
    vague: str = ""  # headers that mean it only when nothing better does, and the paper's symbols
    kind: Kind = "number"
    required: bool = True
    measure: Measure | None = None
    low: float = 0.0
    high: float = LARGEST
    share: bool = False  # a fraction, which people write as a percentage


_ANY_NAME = "id, code, name, city, location, zip, zipcode, postcode, number, no, index"

CUSTOMER = Column(
    "customer", "Customer", "The customer's name or code.",
    "client, account, ship to, destination, retailer, demand point, market, cust, kunde, cliente",
    f"store, to, k, {_ANY_NAME}", kind="identifier",
)  # fmt: skip
DC = Column(
    "dc", "DC", "The distribution centre's name or code.",
    "warehouse, distribution centre, distribution center, depot, site, facility, hub, origin, "
    "candidate, wh, lager",
    f"from, source, plant, j, {_ANY_NAME}", kind="identifier",
)  # fmt: skip
LOCATION = (
    Column("lat", "Latitude", "Degrees north; south is negative.", "latitude, breitengrad",
           required=False, low=-90, high=90),
    Column("lon", "Longitude", "Degrees east; west is negative.",
           "longitude, long, lng, längengrad", required=False, low=-180, high=180),
    Column("x", "x", "Kilometres east on a plane, instead of latitude and longitude.",
           "x coordinate, x coord", required=False, measure="length", low=-LARGEST),
    Column("y", "y", "Kilometres north on that plane.",
           "y coordinate, y coord", required=False, measure="length", low=-LARGEST),
)  # fmt: skip
SIZE = (
    Column("capacity", "Capacity (b)",
           "Units a year under the throughput rule; units held under the storage rule.",
           "max capacity, max throughput, throughput, storage capacity, cap, kapazität", "b",
           measure="rate"),
    Column("fixed_cost", "Fixed cost (f)", "Yearly cost of running the DC at this size.",
           "opening cost, operating cost, facility cost, fixed, fixkosten", "f, rent, cost",
           measure="rate"),
)  # fmt: skip

CUSTOMERS = (
    CUSTOMER,
    Column("demand", "Demand (μ)", "Mean units a year.",
           "mean demand, average demand, avg demand, demand mean, expected demand, volume, "
           "quantity, qty, nachfrage, bedarf",
           "μ, mu, mean, sales, units", measure="rate"),
    Column("demand_std", "Standard deviation (σ)",
           "Of yearly demand, in units. Give this, the variance or the coefficient of variation.",
           "std, sd, stdev, std dev, standard deviation, std deviation, demand sd, demand stdev, "
           "demand std dev, demand standard deviation, standard deviation of demand, std demand, "
           "sd demand, demand sigma",
           "σ, sigma", required=False, measure="rate"),
    Column("demand_variance", "Variance (σ²)", "Of yearly demand, in units squared.",
           "variance, demand var, variance of demand", "σ2, sigma2, sigma squared, var",
           required=False, measure="rate", high=LARGEST**2),
    Column("demand_cv", "Variability (σ/μ)",
           "Demand's standard deviation over its mean, such as 0.3.",
           "cv, coefficient of variation, coeff of variation, cov", required=False, high=1000,
           share=True),
    Column("promised_days", "Promised days (u)",
           "Delivery time promised to the customer. Write none where there is no promise.",
           "promised, promise, promised delivery, promised time, promised delivery time, "
           "delivery promise, promised lead time, sla, due",
           "u", required=False, measure="days"),
    *LOCATION,
    Column("current_dc", "Current DC", "The DC that serves the customer today.",
           "current warehouse, current depot, current site, served by, assigned dc, existing dc",
           kind="identifier", required=False),
)  # fmt: skip

DCS = (
    DC,
    Column("holding_cost", "Holding cost (h)", "Per unit held for a year.",
           "holding, carrying cost, inventory holding cost, inventory cost, storage cost", "h",
           measure="rate"),
    Column("order_cost", "Order cost (p)", "Per order placed with the supplier.",
           "ordering cost, fixed order cost, cost per order, setup cost", "p"),
    Column("shipment_cost", "Shipment cost (g)", "Per shipment from the supplier.",
           "fixed shipment cost, cost per shipment, fixed shipping cost", "g, shipping cost"),
    Column("inbound_cost", "Inbound cost (a)", "Per unit brought from the supplier.",
           "inbound, inbound unit cost, inbound freight, inbound transport cost, supply cost", "a"),
    Column("lead_time_days", "Lead time in days", "From ordering to arrival at the DC (365·l).",
           "lead time, supplier lead time, replenishment lead time, lead, lt", "l", measure="days"),
    *LOCATION,
    Column("status", "Status", "candidate (the default), open (must open) or closed (must not).",
           "dc status, site status", kind="text", required=False),
    # Read here only when there is no levels table.
    *(replace(column, required=False) for column in SIZE),
)  # fmt: skip

LEVELS = (
    DC,
    Column("level", "Level (n)", "The name of one size at which the DC can open.",
           "capacity level, tier, option", "n, size", kind="identifier"),
    *SIZE,
)  # fmt: skip

LANE_FIGURES = (
    Column("unit_cost", "Cost per unit (c)", "Of delivering one unit on the lane.",
           "transport cost, transportation cost, outbound cost, delivery cost, shipping cost, "
           "freight cost, freight, lane cost, cost, rate",
           "c", required=False),
    Column("transit_days", "Transit days (t)", "Delivery time on the lane.",
           "transit, transit time, travel time, delivery time, drive time, duration",
           "t, time, days, hours, lead time", required=False, measure="days"),
    Column("distance_km", "Distance", "By road. It prices and times a lane that lacks either.",
           "distance, dist, road distance, km, kilometres, kilometers, miles, mileage, metres, "
           "meters, entfernung",
           required=False, measure="length"),
)  # fmt: skip

SETTINGS = (
    Column("delay_penalty", "Late-delivery penalty (s)", "Per unit per day late.",
           "delay cost, late penalty, late delivery penalty, penalty", "s"),
    Column("z", "Safety factor (z)", "Safety stock, in standard deviations of demand.",
           "safety factor, z score, z value, z alpha, zα", high=10),
    Column("service_level", "Service level (α)",
           "The chance that an order cycle passes without a stock-out. Give this or z.",
           "cycle service level", "α, alpha", low=0.5, high=1, share=True),
    Column("capacity_rule", "Capacity rule",
           "throughput limits yearly demand; storage limits the stock held.", kind="text"),
    Column("cost_per_unit_km", "Transport rate", "Cost of carrying one unit one kilometre.",
           "transport rate"),
    Column("km_per_day", "Speed in km a day", "Kilometres covered in a day."),
    Column("handling_days", "Handling time in days",
           "Added to each transit time that comes from distance.", "handling time"),
    Column("road_factor", "Road factor", "Road length over the straight line between coordinates.",
           "circuity, circuity factor, detour factor", high=100),
)  # fmt: skip

TABLES: dict[str, tuple[Column, ...]] = {
    "customers": CUSTOMERS,
    "dcs": DCS,
    "levels": LEVELS,
    "lanes": (DC, CUSTOMER, *LANE_FIGURES),
    "settings": (
        Column("setting", "Setting", "The setting's name.", "parameter, key", "name", kind="text"),
        Column("value", "Value", "Its value.", kind="text"),
    ),
    "assumptions": (
        Column("assumption", "Assumption", "What was taken for granted on import.", kind="text"),
    ),
}

COLUMNS = {column.name: column for table in (*TABLES.values(), SETTINGS) for column in table}

VARIABILITY = ("demand_std", "demand_variance", "demand_cv")
NO_PROMISE = "none"
