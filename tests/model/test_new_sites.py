from dataclasses import replace

import numpy as np
import pytest

from locinv import InputError, solve
from locinv.model import Lanes
from tests.tiny import TINY, tiny, with_columns

BY_DISTANCE = with_columns(replace(TINY, lanes=None), holding_cost=[4, 5])
EAST = {"dc": "East", "x": 500, "y": 0, "like": "South"}


def test_a_new_site_is_a_candidate_with_the_costs_and_levels_of_its_model():
    data = replace(BY_DISTANCE, dcs=replace(BY_DISTANCE.dcs, status=("open", "closed")))
    applied = tiny(data, new_sites=[EAST], dc_fixed_cost_scales={"South": 2})
    dcs, levels = applied.dcs, applied.levels
    assert (dcs.ids, dcs.status[2]) == (("North", "South", "East"), "candidate")
    assert (dcs.holding_cost[2], dcs.location[2].tolist()) == (5, [500, 0])
    assert (levels.dc[4:].tolist(), levels.name[4:]) == ([2, 2], ("small", "large"))
    assert levels.fixed_cost.tolist() == [4000, 5000, 6000, 10_000, 3000, 5000]
    assert len(data.dcs) == 2


def test_the_other_changes_can_name_a_new_site():
    changes = {"held_levels": {"East": "small"}, "pins": {"Dale": "East"}}
    result = solve(tiny(BY_DISTANCE, new_sites=[EAST], **changes), time_limit=1)
    assert result.design.levels["East"] == "small"
    assert result.pricing.customers.transit_days[3] == 0  # it stands at Dale


def test_a_table_of_lengths_gains_the_new_sites_lanes():
    lengths = Lanes(np.array([0, 1]), np.array([0, 1]), distance_km=np.array([10.0, 20.0]))
    routes = tiny(replace(TINY, lanes=lengths), new_sites=[EAST]).routes
    assert routes.unit_cost[routes.dc == 2] == pytest.approx([34**0.5, 5, 5**0.5, 0])
    assert routes.unit_cost[routes.dc < 2] == pytest.approx([0.1, 0.2])


@pytest.mark.parametrize(
    ("data", "site", "message"),
    [
        (TINY, EAST, "East cannot be added. The freight costs come from a lanes table"),
        (replace(TINY, coordinates=None), EAST, "needs coordinates"),
        (BY_DISTANCE, EAST | {"dc": "North"}, "already has a DC called North"),
        (BY_DISTANCE, EAST | {"like": "West"}, "costs of West, which is not a DC"),
        (BY_DISTANCE, {"dc": "East", "like": "South", "lat": 1, "lon": 2}, "by x and y"),
    ],
)
def test_a_site_that_cannot_be_priced_is_refused(data, site, message):
    with pytest.raises(InputError, match=message):
        tiny(data, new_sites=[site])
