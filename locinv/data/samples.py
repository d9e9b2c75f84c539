"""The networks that come with locinv. Each is a folder of `sample_data`."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from locinv.model import Instance, Scenario, ServiceTarget
from locinv.resources import SAMPLE_DATA


class Sample(NamedTuple):
    name: str  # its folder
    title: str
    shows: str
    needs_import: bool = False  # its files are as a planner has them, and leave questions open
    scenario: Scenario = Scenario()  # what it opens with


DEFAULT_SAMPLE = "us_cities"

SAMPLES = {
    sample.name: sample
    for sample in (
        Sample(
            DEFAULT_SAMPLE,
            "US cities",
            "100 cities, 24 candidate DCs and today's network to beat. The late-delivery penalty, "
            "the service level and capacity each change the best design.",
        ),
        Sample(
            "us_redesign",
            "US redesign",
            "The same cities as a real study has them: nine existing DCs that cost money to close, "
            "three suppliers, eight product families, freight by distance band with a minimum "
            "charge, and a target of 90% of demand within 2 days.",
            scenario=Scenario("90% in 2 days", service_targets=(ServiceTarget(0.9, 2),)),
        ),
        Sample(
            "order_history",
            "Order history",
            "Only an export of order lines: 18 months to 200 US towns. It goes through the import, "
            "which makes the customers, proposes sites and offers starter values.",
            needs_import=True,
        ),
        Sample(
            "europe_storage",
            "European cities",
            "70 cities and 16 candidate DCs under the storage rule. Safety stock crowds the "
            "shelves, so DCs order in smaller lots than they would like.",
        ),
        Sample(
            "paper_50x15",
            "The paper's recipe",
            "50 customers and 15 candidate DCs drawn as in the paper. It has no coordinates, and "
            "demand is so steady that the service level hardly matters.",
        ),
        Sample(
            "tiny",
            "Tiny",
            "4 customers and 2 candidate DCs in round numbers, small enough to work by hand.",
        ),
    )
}


@cache
def read_sample(name: str) -> Instance:
    from locinv.data.reading import read  # it needs pandas, which is slow to import

    sample = SAMPLES[name]
    return replace(read(SAMPLE_DATA / name, assume=sample.needs_import), name=sample.title)
