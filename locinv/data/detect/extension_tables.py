"""Recognising suppliers, inbound lanes, rate bands and products.

Many a workbook has a sheet of that name that holds something else, such as a catalogue. So a sheet
counts only if it has what the model needs, or has nothing but our headers.
"""

from collections.abc import Sequence

from locinv.data.columns import EXTENSIONS, PLACE, TABLES, column_of
from locinv.data.detect.layout import Layout
from locinv.data.formats.sheet import HEAD_ROWS
from locinv.data.text import key

INBOUND_NAMES = "inbound primary"
_SUPPLIERS = "supplier vendor lieferanten"
_PLANTS = "factory factories plant port source"  # they are DCs, unless another sheet gives those
_DCS = "dc warehouse depot site facility facilities hub lager candidate"
_OF_OTHER_TABLES = (
    *(column_of("customers", name) for name in ("customer", "demand")),
    *(column_of("dcs", name) for name in ("dc", "holding_cost", "fixed_cost", "lat", "x", "city")),
    column_of("orders", "date"),
)


def extension_role(layout: Layout, layouts: Sequence[Layout]) -> str | None:
    name = key(layout.sheet.name)
    if name in EXTENSIONS and has_only_our_headers(layout, name):
        return name
    others = layout.plainly_named(_OF_OTHER_TABLES)
    if others <= {"dc"} and (_is_inbound(layout) or is_inbound_matrix(layout, layouts)):
        return "inbound"
    if others <= {"fixed_cost"} and _is_rates(layout):
        return "rates"
    if others <= {"demand"} and _is_products(layout):
        return "products"
    if not others & {"customer", "demand", "dc", "holding_cost"} and _is_suppliers(layout, layouts):
        return "suppliers"
    return None


def has_only_our_headers(layout: Layout, table: str) -> bool:
    names = [column.name for column in TABLES[table]]
    headers = [header for header in layout.headers if header]
    return bool(headers) and set(headers) <= set(names)


def _is_suppliers(layout: Layout, layouts: Sequence[Layout]) -> bool:
    found = layout.candidates(TABLES["suppliers"])
    if not found.keys() & {"lead_time_days", *(column.name for column in PLACE)}:
        return False
    if layout.is_called(_DCS):
        return False
    dcs_elsewhere = any(
        other.is_called(_DCS) and "demand" not in other.plainly_named(_OF_OTHER_TABLES)
        for other in layouts
        if not other.sheet.hidden
    )
    named = layout.is_called(_PLANTS) or "supplier" in layout.plainly_named(TABLES["suppliers"])
    sized = "fixed_cost" in layout.candidates(TABLES["dcs"])
    return (named and dcs_elsewhere) or (layout.is_called(_SUPPLIERS) and not sized)


def _is_inbound(layout: Layout) -> bool:
    found, plain = layout.candidates(TABLES["inbound"]), layout.plainly_named(TABLES["inbound"])
    ends = {"supplier", "dc"}
    between = layout.is_called(f"{_SUPPLIERS} {_PLANTS}") and layout.is_called(_DCS)
    return found.keys() > ends and (
        layout.is_called(INBOUND_NAMES) or ((between or ends <= plain) and _repeats_a_dc(layout))
    )


def is_inbound_matrix(layout: Layout, layouts: Sequence[Layout]) -> bool:
    """It is called inbound costs, and its headers are names that a sheet of DCs has."""
    across = set(filter(None, layout.headers[1:]))
    if not (across and layout.is_called(INBOUND_NAMES) and layout.is_called("cost freight rate")):
        return False
    sheets = (other for other in layouts if other is not layout and other.is_called(_DCS))
    named = (across.intersection(c for row in x.sheet.head.values() for c in row) for x in sheets)
    return not layout.candidates(TABLES["inbound"]).keys() - {"supplier"} and any(
        2 * len(names) > min(len(across), HEAD_ROWS) for names in named
    )


def _repeats_a_dc(layout: Layout) -> bool:
    """A table of DCs may name each one's supplier. Inbound lanes offer a DC several."""
    dcs = layout.sample(layout.candidates(TABLES["inbound"])["dc"][0][1])
    return len(set(dcs)) < len(dcs) or not layout.is_called(_DCS)


def _is_rates(layout: Layout) -> bool:
    if not {"up_to_km", "unit_cost"} <= layout.candidates(TABLES["rates"]).keys():
        return False
    if "up_to_km" in layout.plainly_named(TABLES["rates"]):
        return True
    ends = [ranked[0][1] for ranked in layout.candidates(TABLES["lanes"][:2]).values()]
    in_words = any(not value[0].isdigit() for j in ends for value in layout.sample(j))
    return layout.is_called("rate tariff band") and not (len(ends) == 2 and in_words)


def _is_products(layout: Layout) -> bool:
    found, plain = layout.candidates(TABLES["products"]), layout.plainly_named(TABLES["products"])
    if "product" not in found or len(found) < 2:
        return False
    return layout.is_called("product sku item mix") or ("product" in plain and len(plain) > 1)
