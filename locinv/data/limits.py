"""How large an instance may be. Readers and generators ask before they spend the memory."""

from locinv.model import InputError

MAX_CUSTOMERS = 50_000
MAX_DCS = 2_000
MAX_SUPPLIERS = 100
MAX_LANES = 5_000_000  # in a table
MAX_PAIRS = 50_000_000  # customers × DCs
MAX_PLACES = 500_000  # customers before they are grouped
MAX_ORDER_LINES = 10_000_000
MAX_BYTES = 200_000_000  # in a workbook or a table, after unzipping; an order history may be larger
MAX_TOTAL_BYTES = 1_200_000_000
MAX_CELLS = 60_000_000  # in one sheet, empty ones included
MAX_SHEETS = 200
SUFFIXES = (
    ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".parquet", ".geojson",
    ".json", ".zip",
)  # fmt: skip

# The most rows in each table, and what to do about more.
ROWS = {
    "customers": (MAX_CUSTOMERS, "Group nearby customers, by postcode area for example."),
    "dcs": (MAX_DCS, "Shorten the list of candidate sites."),
    "levels": (50 * MAX_DCS, "Offer fewer sizes at each DC."),
    "lanes": (MAX_LANES, "List only the lanes from each customer's nearest DCs."),
    "suppliers": (MAX_SUPPLIERS, "List only the main suppliers."),
    "inbound": (MAX_SUPPLIERS * MAX_DCS, "List only each DC's likely suppliers."),
    "rates": (1_000, "Use wider bands."),
    "products": (MAX_PLACES, "Group the products into families."),
    "orders": (MAX_ORDER_LINES, "Give a shorter history, or add up each customer's lines by day."),
    "locations": (MAX_PLACES, "List only the locations that are in use."),
    "settings": (1_000, "Give each setting once."),
    "assumptions": (1_000, "Shorten the list."),
}


def check_size(customers: int, dcs: int, lanes: int = 0) -> None:
    """Refuse a network beyond the limits. `lanes` are those that a table lists."""
    for table, count in {"customers": customers, "dcs": dcs, "lanes": lanes}.items():
        most, remedy = ROWS[table]
        if count > most:
            what = "DCs" if table == "dcs" else table
            raise InputError(f"{count:,} {what} are beyond the limit of {most:,}. {remedy}")
    if customers * dcs > MAX_PAIRS:
        raise InputError(
            f"{customers:,} customers × {dcs:,} DCs are beyond the limit of {MAX_PAIRS:,} pairs. "
            "Group nearby customers, or shorten the list of candidate sites."
        )


def check_bytes(what: str, size: int) -> None:
    _check_megabytes(what, size, MAX_BYTES)


def check_total_bytes(what: str, size: int) -> None:
    _check_megabytes(what, size, MAX_TOTAL_BYTES)


def check_cells(what: str, cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(
            f"{what} spans {cells:,} cells, beyond the limit of {MAX_CELLS:,}. Delete the columns "
            "that are not needed, and any stray cell far from the table."
        )


def _check_megabytes(what: str, size: int, most: int) -> None:
    if size > most:
        raise InputError(
            f"{what}: {size / 1e6:,.0f} MB is beyond the limit of {most / 1e6:,.0f} MB "
            "after unzipping. Remove the files, columns and lanes that are not needed."
        )
