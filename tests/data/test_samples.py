from dataclasses import replace

import numpy as np
import pytest

from locinv import Scenario, read, solve
from locinv.data.samples import DEFAULT_SAMPLE, SAMPLES, read_sample
from locinv.model.inventory import economic_order_quantity
from locinv.resources import SAMPLE_DATA


def best(scenario, gap=0.002, sample=DEFAULT_SAMPLE):
    return solve(scenario.apply(read(SAMPLE_DATA / sample)), gap=gap, time_limit=30)


def test_every_folder_is_listed_and_reads_without_a_warning(recwarn):
    assert {path.parent.name for path in SAMPLE_DATA.glob("*/*.csv")} == SAMPLES.keys()
    sizes = [(len(i.customers), len(i.dcs)) for i in map(read_sample, SAMPLES)]
    assert sizes == [(100, 24), (100, 24), (200, 25), (70, 16), (50, 15), (4, 2)]
    assert not recwarn.list


def test_the_default_is_best_with_at_most_eight_dcs():
    assert best(Scenario(min_dcs=9)).lower_bound > best(Scenario()).total_cost


@pytest.mark.parametrize(
    ("moved", "gap"),
    [
        (Scenario(delay_penalty=20), 0.005),
        (Scenario(z=0.5), 0.005),
        (Scenario(capacity_scale=0.6), 0.05),
    ],
)
def test_each_control_moves_the_best_design_to_nine_dcs_or_more(moved, gap):
    """With the test above, this proves that the best design changes."""
    found, few = best(moved, gap), best(replace(moved, max_dcs=8), gap)
    assert few.status == "infeasible" or few.lower_bound > found.total_cost


def test_storage_binds_in_europe():
    result = best(Scenario(), 0.02, "europe_storage")
    dcs, figures = result.instance.dcs, result.pricing.dcs
    wished = economic_order_quantity(
        figures.demand, dcs.order_cost + dcs.shipment_cost, dcs.holding_cost
    )
    assert np.any(figures.policy.order_quantity < 0.9 * wished)
    assert (
        best(Scenario(capacity_scale=100), 0.02, "europe_storage").total_cost < result.lower_bound
    )


def test_tiny_costs_what_it_does_by_hand():
    result = best(Scenario(), 0, "tiny")
    assert result.design.levels == {"North": "small", "South": "small"}
    assert result.costs == pytest.approx((7000, 5900, 5600, 600, 1000, 1280, 1400))
