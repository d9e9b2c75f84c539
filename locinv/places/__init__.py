"""Places without a network: coordinates from names and codes, candidate sites, and groups."""

from locinv.places.areas import countries, find_country
from locinv.places.gazetteer import near_a_town
from locinv.places.grouping import group_by_nearness, group_by_postal_prefix
from locinv.places.locating import locate, search
from locinv.places.results import Grouping, InferredCountry, Located, Place
from locinv.places.sites import default_site_count, propose_sites

__all__ = [
    "Grouping",
    "InferredCountry",
    "Located",
    "Place",
    "countries",
    "default_site_count",
    "find_country",
    "group_by_nearness",
    "group_by_postal_prefix",
    "locate",
    "near_a_town",
    "propose_sites",
    "search",
]
