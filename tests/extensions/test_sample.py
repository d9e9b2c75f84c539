"""The sample with every extension."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from locinv import Scenario, solve
from locinv.data.samples import SAMPLES, read_sample
from locinv.data.scenario_file import scenario_from_json
from locinv.resources import SAMPLE_DATA

DATA, PROMISE = read_sample("us_redesign"), SAMPLES["us_redesign"].scenario
WITHOUT = {
    "existing sites": (replace(DATA, dcs=replace(DATA.dcs, opening_cost=None, closing_cost=None))),
    "suppliers": replace(DATA, suppliers=DATA.suppliers.take(np.array([0]))),
    "products": replace(DATA, products=None),
    "rates": replace(DATA, rates=None),
}


@cache
def best(instance):
    return solve(instance, gap=0.001, iterations=1000)


@pytest.mark.parametrize("extension", [*WITHOUT, "service target"])
def test_each_extension_changes_the_best_network(extension):
    """The sites and levels that are best without it cannot match the sample's, by their bound."""
    other = best(PROMISE.apply(WITHOUT[extension]) if extension in WITHOUT else DATA)
    kept = replace(PROMISE, may_change="customers", kept_levels=other.design.levels)
    held = best(kept.apply(DATA))
    assert held.status == "infeasible" or held.lower_bound > best(PROMISE.apply(DATA)).total_cost


def test_its_scenario_file_holds_the_target_that_the_dashboard_opens_with():
    assert (
        scenario_from_json((SAMPLE_DATA / "us_redesign.json").read_text()) == PROMISE != Scenario()
    )
