"""The one table of column definitions. It drives reading, checking, templates and help text."""

from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal["identifier", "text", "number", "date"]

LARGEST = 1e15  # beyond this a sum of costs loses whole units


@dataclass(frozen=True)
class Measure:
    """What a figure counts, which decides the units that it may be given in."""

    money: bool = False
    goods: int = 0  # the power of the product's unit: 1 for a quantity, -1 for a cost per unit
    length: int = 0  # the power of the kilometre
    per: Literal["year", "day", "order"] | None = None
    duration: bool = False  # in days
    angle: bool = False  # in degrees
    freight: bool = False  # a cost per unit that carriers quote by the load


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    label: str  # in a planner's words
    help: str
    # Comma-separated headers that mean this column. Of two in one sheet the earlier is read, so
    # add new ones at the end.
    synonyms: str = ""
    vague: str = ""  # headers that mean it only when nothing better does, and the paper's symbols
    keywords: str = ""  # words by which a title, or a header that is not known, refers to it
    kind: Kind = "number"
    required: bool = True
    measure: Measure = Measure()
    low: float = 0.0
    high: float = LARGEST
    share: bool = False  # a fraction or a factor, which people write as a percentage


_ANY_NAME = "id, code, name, location, number, no, index, label, place, node, row labels"
_YEARLY_QUANTITY = Measure(goods=1, per="year")
_DAYS = Measure(duration=True)
_FREIGHT = Measure(money=True, goods=-1, freight=True)
_PER_ORDER = Measure(money=True, per="order")


def _text(name: str, label: str, help: str, synonyms: str, vague: str = "") -> Column:
    return Column(name, label, help, synonyms, vague, kind="text", required=False)


CUSTOMER = Column(
    "customer", "Customer", "The customer's name or code.",
    "ship to, ship to party, client, account, destination, retailer, demand point, market, cust, "
    "consignee, sold to, sold to party, kunde, cliente, klant",
    f"store, shop, outlet, branch, to, k, {_ANY_NAME}", kind="identifier",
)  # fmt: skip
DC = Column(
    "dc", "DC", "The distribution centre's name or code.",
    "warehouse, distribution centre, distribution center, depot, site, facility, hub, origin, "
    "candidate, wh, ship from, fulfilment centre, fulfillment center, lager, entrepot, almacen",
    f"from, source, plant, j, {_ANY_NAME}", kind="identifier",
)  # fmt: skip
COORDINATES = (
    Column("lat", "Latitude", "Degrees north; south is negative.", "latitude, breitengrad, latitud",
           required=False, measure=Measure(angle=True), low=-90, high=90),
    Column("lon", "Longitude", "Degrees east; west is negative.",
           "longitude, long, lng, längengrad, longitud",
           required=False, measure=Measure(angle=True), low=-180, high=180),
    _text("point", "Coordinates", "Latitude and longitude in one cell, instead of a column each.",
          "coordinates, coords, lat lon, lat long, lat lng, latitude longitude, lon lat, long lat, "
          "lng lat, longitude latitude, gps, geometry, wkt, geolocation, position",
          "location, geo"),
    Column("x", "x", "Kilometres east on a plane, instead of latitude and longitude.",
           "x coordinate, x coord, easting",
           required=False, measure=Measure(length=1), low=-LARGEST),
    Column("y", "y", "Kilometres north on that plane.", "y coordinate, y coord, northing",
           required=False, measure=Measure(length=1), low=-LARGEST),
)  # fmt: skip
ADDRESS = (
    _text("city", "Town", "With its region and country, it stands in for coordinates.",
          "town, municipality, locality, ort, stadt, ville, ciudad, cidade, citta, plaats"),
    _text("region", "State or region", "It tells towns of one name apart.",
          "state, province, state province, state or province, bundesland, estado, provincia"),
    _text("postal_code", "Postal code", "It stands in for coordinates.",
          "zip, zipcode, postcode, postal, zip postal, zip5, plz, postleitzahl, code postal, "
          "codigo postal, cep, pincode"),
    _text("country", "Country", "Its name or code.",
          "country region, country iso, nation, land, pays, pais"),
)  # fmt: skip
PLACE = (*COORDINATES, *ADDRESS)
SIZE = (
    Column("capacity", "Capacity (b)",
           "Units a year under the throughput rule; units held under the storage rule. Write none "
           "where there is no limit.",
           "max capacity, max throughput, throughput, storage capacity, cap, kapazität, "
           "maximum capacity, throughput capacity, maximum throughput, supply, max volume, "
           "max weight, max units, capacité, capacidad",
           "b",
           "capacity capacities throughput supply limit max maximum space kapazität capacité "
           "capacidad capacidade",
           measure=_YEARLY_QUANTITY),
    Column("fixed_cost", "Fixed cost (f)", "Yearly cost of running the DC at this size.",
           "fixed operating cost, operating cost, facility cost, running cost, "
           "fixed, fixkosten, coût fixe, costo fijo, coste fijo",
           "f, rent, lease, opening cost, cost",
           "fixed fix fixe fijo fixo rent rental lease overhead opex operating running miete "
           "loyer alquiler fixkosten",
           measure=Measure(money=True, per="year")),
)  # fmt: skip

HANDLING_COST = Column(
    "handling_cost", "Handling cost", "Per unit that passes through the DC.",
    "handling, handling charge, handling fee, handling rate, variable cost, "
    "variable operating cost, throughput cost, processing cost, pick and pack cost",
    "cost", "handling picking variable", required=False, measure=Measure(money=True, goods=-1),
)  # fmt: skip
GROUP = _text(
    "group", "Group", "Such as a sales region. A scenario can scale a group's demand.",
    "customer group, sales region, sales territory, territory, sales area, zone, "
    "customer segment, segment, sales channel, channel",
)  # fmt: skip
SUPPLIER = Column(
    "supplier", "Supplier", "The name or code of the plant, port or vendor.",
    "vendor, factory, port, manufacturer, lieferant, fournisseur, proveedor",
    f"plant, source, origin, from, {_ANY_NAME}", kind="identifier",
)  # fmt: skip
PRODUCT = Column(
    "product", "Product", "The name or code of a product, or of a family of them.",
    "sku, line item sku, "
    "item, article, material, part, stock code, artikel, produit, producto, product family, "
    "product line, product group, product category",
    _ANY_NAME, kind="identifier",
)  # fmt: skip

DEMAND = Column(
    "demand", "Demand (μ)", "Mean units a year.",
    "mean demand, average demand, avg demand, demand mean, expected demand, quantity, qty, "
    "demand quantity, demand volume, units sold, volume, nachfrage, bedarf, menge, "
    "jahresbedarf, jahresmenge, absatz, demande, quantité, demanda, cantidad",
    "μ, mu, mean, units, pallets, cases, tonnes, tons, weight, forecast, sales",
    "demand volume quantity quantities qty units sales forecast consumption usage shipped sold "
    "nachfrage bedarf",
    measure=_YEARLY_QUANTITY,
)  # fmt: skip
VALUE = Column(
    "value", "Value", "What the goods sold for. It scales the starter values, and nothing else.",
    "revenue, sales value, line value, net value, order value, line total, turnover, "
    "total price, sales amount, net sales, umsatz",
    "sales, amount, total", required=False, measure=Measure(money=True, per="year"), low=-LARGEST,
)  # fmt: skip
UNIT_VALUE = Column(
    "unit_value", "Value of a unit",
    "What one unit is worth. It scales the starter values, and nothing else.",
    "unit price, line item price, price each, price, selling price",
    required=False, measure=Measure(money=True, goods=-1), low=-LARGEST,
)  # fmt: skip

CUSTOMERS = (
    CUSTOMER,
    DEMAND,
    Column("demand_std", "Standard deviation (σ)",
           "Of yearly demand, in units. Give this, the variance or the coefficient of variation.",
           "std, sd, stdev, std dev, standard deviation, std deviation, demand sd, demand stdev, "
           "demand std dev, demand standard deviation, demand sigma, standardabweichung",
           "σ, sigma", "std sd stdev deviation sigma spread", required=False,
           measure=_YEARLY_QUANTITY),
    Column("demand_variance", "Variance (σ²)", "Of yearly demand, in units squared.",
           "variance, demand var", "σ2, sigma2, sigma squared, var", "variance",
           required=False, measure=Measure(goods=2, per="year"), high=LARGEST**2),
    Column("demand_cv", "Variability (σ/μ)",
           "Demand's standard deviation over its mean, such as 0.3.",
           "cv, coefficient of variation, coeff of variation, cov", "",
           "cv variability variation volatility uncertainty error",
           required=False, high=1000, share=True),
    Column("promised_days", "Promised days (u)",
           "Delivery time promised to the customer. Write none where there is no promise.",
           "promised, promise, promised delivery, promised time, promised delivery time, "
           "delivery promise, promised lead time, sla, due, target days, delivery target, "
           "target delivery, target delivery time, target lead time",
           "u",
           "promise promised target sla due deadline delivery lead service days hours within "
           "lieferzeit délai plazo",
           required=False, measure=_DAYS),
    *PLACE,
    Column("current_dc", "Current DC", "The DC that serves the customer today.",
           "current warehouse, current depot, current site, served by, assigned dc, existing dc",
           keywords="dc warehouse depot served", kind="identifier", required=False),
    Column("delivery_size", "Delivery size", "Units in one delivery, for the minimum charge.",
           "drop size, shipment size, order size", required=False, measure=Measure(goods=1)),
    GROUP,
    VALUE,
    UNIT_VALUE,
)  # fmt: skip

DCS = (
    DC,
    Column("holding_cost", "Holding cost (h)", "Per unit held for a year.",
           "holding, carrying cost, inventory holding cost, inventory carrying cost, "
           "inventory cost, storage cost, lagerkosten",
           "h", "holding carrying inventory stock storage stockage",
           measure=Measure(money=True, goods=-1, per="year")),
    Column("order_cost", "Order cost (p)", "Per order placed with the supplier.",
           "ordering cost, fixed order cost, cost per order, setup cost, bestellkosten", "p",
           "order ordering setup reorder po", measure=_PER_ORDER),
    Column("shipment_cost", "Shipment cost (g)", "Per shipment from the supplier.",
           "fixed shipment cost, cost per shipment, fixed cost per shipment, fixed shipping cost",
           "g, shipping cost",
           "shipment shipping truck trip", measure=_PER_ORDER),
    Column("inbound_cost", "Inbound cost (a)", "Per unit brought from the supplier.",
           "inbound, inbound unit cost, inbound freight, inbound transport cost, supply cost", "a",
           "inbound supplier primary linehaul trunking", measure=_FREIGHT),
    Column("lead_time_days", "Lead time in days", "From ordering to arrival at the DC (365·l).",
           "lead time, supplier lead time, replenishment lead time, lead, lt", "l",
           "lead replenishment resupply days weeks lieferzeit délai plazo", measure=_DAYS),
    *PLACE,
    Column("status", "Status", "candidate (the default), open (must open) or closed (must not).",
           "facility status, dc status, site status, inclusion type", "",
           "status active open closed available enabled include included use allowed forced "
           "mandatory fixed",
           kind="text", required=False),
    HANDLING_COST,
    _text("existing", "Existing",
          "yes or no. Without this column, the DCs that serve customers today are existing.",
          "exists, is existing, existing site, existing dc, initial state, initially open, "
          "currently open, open today, in operation"),
    Column("opening_cost", "Opening cost", "One-off, to open a DC that does not exist today.",
           "startup cost, fixed startup cost, cost to open, investment, capex, build cost, "
           "construction cost", "setup cost", "opening startup investment capex",
           required=False, measure=Measure(money=True)),
    Column("closing_cost", "Closing cost", "One-off, to close an existing DC.",
           "closure cost, fixed closing cost, cost to close, shutdown cost, exit cost", "",
           "closing closure shutdown exit", required=False, measure=Measure(money=True)),
    # Read here only when there is no levels table.
    *(replace(column, required=False) for column in SIZE),
)  # fmt: skip

LEVELS = (
    DC,
    Column("level", "Level (n)", "The name of one size at which the DC can open.",
           "capacity level, tier, option", "n, size", kind="identifier"),
    *SIZE,
    replace(HANDLING_COST, help="Per unit, in place of the DC's. Leave it empty to keep that."),
)  # fmt: skip

LANE_FIGURES = (
    Column("unit_cost", "Cost per unit (c)", "Of delivering one unit on the lane.",
           "transport cost, transportation cost, outbound cost, delivery cost, shipping cost, "
           "freight cost, freight, lane cost, cost, rate, freight rate",
           "c", "cost freight rate tariff price charge transport outbound",
           required=False, measure=_FREIGHT),
    Column("transit_days", "Transit days (t)", "Delivery time on the lane.",
           "transit, transit time, travel time, delivery time, drive time, duration, "
           "transport time, transportation time",
           "t, time, days, hours, lead time", "transit time duration days hours travel",
           required=False, measure=_DAYS),
    Column("distance_km", "Distance", "By road. It prices and times a lane that lacks either.",
           "distance, dist, transport distance, km, kilometres, kilometers, miles, mileage, "
           "metres, meters, entfernung, distancia",
           "", "distance dist mileage", required=False, measure=Measure(length=1)),
)  # fmt: skip

_OF_DCS = {column.name: column for column in DCS}
SUPPLIERS = (
    SUPPLIER,
    replace(_OF_DCS["lead_time_days"], help="From ordering to dispatch. The drive comes on top.",
            synonyms="lead time, supplier lead time, production time, production lead time, "
            "dispatch time, lead, lt"),
    *PLACE,
)  # fmt: skip
INBOUND = (
    SUPPLIER,
    replace(DC, synonyms=DC.synonyms.replace("origin, ", ""), vague="to, destination, j"),
    replace(_OF_DCS["inbound_cost"], vague=f"a, unit cost, {LANE_FIGURES[0].synonyms}"),
    _OF_DCS["shipment_cost"],
    replace(_OF_DCS["lead_time_days"], vague="l, transit days, transit time, days"),
)
RATES = (
    Column("up_to_km", "Up to (km)",
           "The longest road distance in the band. Write none if the last band has no end.",
           "up to, distance up to, max distance, maximum distance, max km, max miles, distance to, "
           "to km, to miles, upper limit, distance band",
           "to, band, distance, km, miles", measure=Measure(length=1)),
    replace(LANE_FIGURES[0], required=True, help="Of delivering one unit within the band.",
            synonyms=f"{LANE_FIGURES[0].synonyms}, price, tariff, charge"),
    replace(LANE_FIGURES[1], help="Delivery time within the band. Without it, speed decides."),
)  # fmt: skip
_SHARE = Measure(goods=1, per="year")  # a quantity will do, as shares count in proportion
PRODUCTS = (
    PRODUCT,
    Column("demand_share", "Share of demand", "Of the units that every customer buys.",
           "share, share of demand, share of volume, volume share, mix",
           "demand, annual units, annual volume, annual quantity, units sold, sales volume",
           measure=_SHARE, share=True),
    Column("variance_share", "Share of variance", "Without it, the share of demand.",
           "share of variance", required=False, high=LARGEST**2, share=True),
    Column("holding_factor", "Holding factor", "Times the DC's holding cost. Without it, 1.",
           "holding cost factor, relative holding cost, holding multiplier", required=False,
           share=True),
)  # fmt: skip

ORDERS = (
    Column("date", "Date", "The day of the order or shipment.",
           "order date, date ordered, ordered on, order day, order time, order timestamp, "
           "purchase date, transaction date, sales date, invoice date, shipment date, ship date, "
           "shipping date, shipped date, dispatch date, delivery date, timestamp, datetime, datum, "
           "fecha",
           "day, week, month, period, week starting, week ending, created at, created",
           kind="date"),
    Column("quantity", "Quantity", "Units on the line. A return is negative.",
           "qty, order quantity, quantity ordered, ordered quantity, qty ordered, order qty, "
           "shipped quantity, quantity shipped, qty shipped, units sold, units shipped, demand, "
           "line item quantity, item quantity, "
           "ord qty, quantity purchased, delivered quantity, invoiced quantity, billed quantity, "
           "menge, quantité, cantidad",
           "units, pieces, pallets, cases, weight, volume, tonnes, tons, kg", DEMAND.keywords,
           measure=Measure(goods=1), low=-LARGEST),
    replace(CUSTOMER, required=False, vague="store, shop, outlet, branch, to, location"),
    *PLACE,
    _text("order", "Order", "The lines of one order make one delivery.",
          "sales order, shipment, invoice, delivery, auftrag"),
    replace(DC, required=False, vague="from, source, plant",
            help="The DC that shipped the line, which gives today's network."),
    replace(PRODUCT, required=False, vague="sub category, category, family",
            help="With it, the mix of products is measured, and each has its own safety stock."),
    GROUP,
    _text("line_status", "Status", "Cancelled lines are left out, and so are returns.",
          "status, order status, delivery status, shipment status, transaction type, cancelled, "
          "canceled, returned, document type, order type, line type, financial status"),
    replace(VALUE, measure=Measure(money=True)),
    UNIT_VALUE,
)  # fmt: skip

SETTINGS = (
    Column("delay_penalty", "Late-delivery penalty", "Per unit per day late: the paper's s.",
           "delay cost, late penalty, late delivery penalty, penalty", "s",
           measure=Measure(money=True, goods=-1, per="day")),
    Column("z", "Safety factor (z)", "Safety stock, in standard deviations of demand.",
           "safety factor, z score, z value, z alpha, zα", high=10),
    Column("service_level", "Service level (α)",
           "The chance that an order cycle passes without a stock-out. Give this or z.",
           "cycle service level", "α, alpha", low=0.5, high=1, share=True),
    Column("capacity_rule", "Capacity rule",
           "throughput limits yearly demand; storage limits the stock held.", kind="text"),
    Column("cost_per_unit_km", "Transport rate", "Cost of carrying one unit one kilometre.",
           "transport rate, freight rate",
           "cost, rate, transport cost, freight cost, shipping cost, delivery cost, outbound cost",
           measure=Measure(money=True, goods=-1, length=-1, freight=True)),
    Column("km_per_day", "Speed in km a day", "Kilometres covered in a day.",
           "speed, miles per day, distance per day",
           measure=Measure(length=1, per="day")),
    Column("handling_days", "Handling time in days",
           "Added to each transit time that comes from distance.", "handling time", measure=_DAYS),
    Column("road_factor", "Road factor", "Road length over the straight line between coordinates.",
           "circuity, circuity factor, detour factor", high=100, share=True),
    Column("min_charge", "Minimum charge", "For one delivery. It needs the delivery sizes.",
           "minimum charge, minimum freight, minimum freight charge, minimum delivery charge",
           measure=_PER_ORDER),
    Column("payback_years", "Years to spread one-off costs over",
           "Opening and closing costs are divided by this.", "payback period, payback", high=1000),
    Column("inbound_cost_per_unit_km", "Inbound transport rate",
           "Cost of bringing one unit one kilometre from a supplier.",
           "inbound rate, inbound transport rate, inbound freight rate",
           "inbound cost, inbound transport cost, inbound freight cost",
           measure=Measure(money=True, goods=-1, length=-1, freight=True)),
    _text("currency", "Currency", "A code or a sign, such as USD or €.", ""),
    _text("unit_name", "Name of the unit", "In the plural, such as pallets.",
          "unit of measure, uom, quantity unit"),
    _text("display_distance", "Distances shown in", "km or mi. The data stays in kilometres.", ""),
)  # fmt: skip

TABLES: dict[str, tuple[Column, ...]] = {
    "customers": CUSTOMERS,
    "dcs": DCS,
    "levels": LEVELS,
    "lanes": (DC, CUSTOMER, *LANE_FIGURES),
    "suppliers": SUPPLIERS,
    "inbound": INBOUND,
    "rates": RATES,
    "products": PRODUCTS,
    "orders": ORDERS,
    "locations": (
        Column("location", "Location", "The name or code by which other tables refer to it.",
               "", _ANY_NAME, kind="identifier"),
        *PLACE,
    ),
    "settings": (
        Column("setting", "Setting", "The setting's name.", "parameter, key",
               "name, assumption, input, item", kind="text"),
        Column("value", "Value", "Its value.", kind="text"),
    ),
    "assumptions": (
        Column("assumption", "Assumption", "What was taken for granted on import.", kind="text"),
        _text("starter", "Starter value of", "The column or setting that was filled in.", ""),
        Column("starter_value", "Starter value", "What it was filled with.", required=False),
    ),
}  # fmt: skip

# A name means the same in every table, but for `value`, and the first table's definition is here.
COLUMNS = {c.name: c for table in reversed((*TABLES.values(), SETTINGS)) for c in table}
# An instance is written as these. The others are only read.
STANDARD_TABLES = tuple(name for name in TABLES if name not in ("orders", "locations"))
EXTENSIONS = ("suppliers", "inbound", "rates", "products")  # beyond the paper's model
KEYS = {"customers": CUSTOMER.name, "dcs": DC.name}

VARIABILITY = ("demand_std", "demand_variance", "demand_cv")
ONE_OFF = ("opening_cost", "closing_cost")
NO_LIMIT = "none"  # in place of a promise, a capacity or the end of a band
MAY_HAVE_NO_LIMIT = {"promised_days": "customers", "capacity": "levels", "up_to_km": "rates"}


def key_of(table: str) -> str:
    """The column that names a table's rows."""
    return TABLES[table][0].name


def column_of(table: str, name: str) -> Column:
    return next((column for column in TABLES[table] if column.name == name), COLUMNS[name])
