"""DCs that have no table of their own: named in other sheets, or proposed near the demand."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from locinv import places
from locinv.data.detect.identifiers import Names, codes_of, first_use
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table, plain
from locinv.data.findings import Question
from locinv.data.formats.grid import equals, texts_of
from locinv.data.problems import Problem, Remedy, quote
from locinv.data.reshape.geocoding import geocode
from locinv.data.reshape.network import Network
from locinv.model.routes import distance_km
from locinv.model.wording import counted, listed

_NOT_COPIED = ("dc", "status", "existing", "city", "region", "postal_code", "country")


def sites_named_in(tables: Sequence[Table], context: Context) -> Table | None:
    """The DCs that the levels name, or else the lanes."""
    for table in (table for table in tables if "dc" in table and len(table)):
        first = first_use(codes_of(table["dc"])) == np.arange(len(table))
        named = table.take(first & ~equals(table["dc"], ""))
        context.findings.assumptions.append(
            f"There is no table of DCs, so the {len(named):,} that {table.label} names are the "
            "candidates."
        )
        values, cells = {"dc": plain(named["dc"])}, {"dc": named.cells["dc"]}
        return Table("dcs", len(named), None, values, cells, source=table.label)
    return None


def todays_sites(customers: Table, context: Context, country: str | None) -> Table | None:
    """The DCs that serve the customers today, if their names are those of towns."""
    if "current_dc" not in customers or customers.coordinates is None:
        return None
    names = sorted(set(customers.texts("current_dc")) - {""})
    sites = Table("dcs", len(names), None, {"dc": texts_of(names)}, source="today's network")
    if names and customers.coordinates == "geographic":
        sites = geocode(sites, context, needed=True, country=country)
    if sites.coordinates is not None:
        return sites
    context.findings.guess(
        f"Today's network is left out, as nothing says where its DCs are: "
        f"{listed([quote(name) for name in names])}.",
        "Add a table of DCs with their places, or say where they are.",
        *(Remedy("places", "TOWN", name) for name in names[:1]),
    )
    customers.leave_out("current_dc", "nothing says where these DCs are")
    return None


def add_proposed_sites(network: Network, context: Context) -> None:
    """A site beside the user's own copies the nearest of them, with its levels and suppliers."""
    customers, dcs, has_lanes = network.customers, network.dcs, network.has_lanes
    assert customers is not None
    kind, findings, told = customers.coordinates, context.findings, context.answers.candidates
    own = dcs is not None and (dcs.match is not None or network.levels is not None or has_lanes)
    if has_lanes or kind is None or (dcs is not None and dcs.coordinates != kind):
        if told:
            lacking = "a table gives the lanes, and theirs could not be priced"
            lacking = lacking if has_lanes else "customers and DCs do not both have places"
            findings.problems.append(Problem(f"No sites can be added: {lacking}."))
        return
    usual = 0 if own else places.default_site_count(len(customers))
    help = "Towns near the demand and spread over it, which are added as candidate DCs."
    findings.ask(Question("candidates", "Sites to propose", default=usual, help=help))
    demand = customers["demand"] if "demand" in customers else np.ones(len(customers))
    known = np.isfinite(customers.location).all(axis=1) & np.isfinite(demand)
    existing = None if dcs is None else dcs.location
    count = usual if told is None else told
    sites = places.propose_sites(customers.location[known], demand[known], count, kind, existing)
    if not sites:
        return

    taken = Counter(dcs.texts("dc") if dcs is not None and "dc" in dcs else ())
    names = [site.name + " (proposed)" * taken[site.name] for site in sites]
    proposed = Table("dcs", len(sites), None, {"dc": texts_of(names)})
    proposed.set_location(kind, np.array([(site.lon, site.lat) for site in sites]))
    what = "towns (GeoNames, CC BY 4.0)" if kind == "geographic" else "customers' positions"
    findings.assumptions.append(
        f"{counted(len(sites), 'candidate DC')} proposed among the {what} near the demand"
        + (", each with the costs and levels of the nearest of your own." if own else ".")
    )
    if dcs is None or not len(dcs) or "dc" not in dcs:
        network.dcs = proposed
        return
    km = np.nan_to_num(
        distance_km(proposed.location[:, None], dcs.location[None], kind), nan=np.inf
    )
    names_of_dcs, parts = Names("", dcs.texts("dc"), ""), {}
    for part in ("levels", "inbound"):
        if (table := getattr(network, part)) is not None and "dc" in table:
            parts[part] = table, (owner := names_of_dcs.find(table["dc"]))
            km = np.where(np.isin(np.arange(len(dcs)), owner), km, np.inf)
    nearest = km.argmin(axis=1)
    for part, (table, owner) in parts.items():
        site, row = np.nonzero(nearest[:, None] == owner[None])
        longer = _followed_by(table, table.take(row), {"dc": proposed["dc"].take(site)})
        setattr(network, part, longer)
    blank = {name: texts_of([""] * len(sites)) for name in _NOT_COPIED if name in dcs}
    network.dcs = _followed_by(dcs, dcs.take(nearest), blank | proposed.values)


def _followed_by(table: Table, copies: Table, changes: dict[str, object]) -> Table:
    both = table.take(np.arange(len(table)))
    both.length += len(copies)
    for name, values in table.values.items():
        more = changes.get(name, copies[name])
        is_figure = isinstance(values, np.ndarray)
        both[name] = (
            np.concatenate([values, more])
            if is_figure
            else pa.concat_arrays([plain(values), plain(more)])
        )
    return both
