"""A level with no limit behaves as one that is merely large enough."""

import json
import math

import numpy as np
import pytest

from locinv import InputError, Scenario, price, solve
from locinv.analysis.stress import findings, lose_each_dc, simulate, value_of_joint_model
from locinv.model import LevelEdit, explain_infeasibility
from tests.tiny import SPLIT, TINY, tiny, with_columns, without_lanes

UNLIMITED, LARGE = with_columns(capacity=math.inf), with_columns(capacity=1e6)
RULES = pytest.mark.parametrize("rule", ["throughput", "storage"])
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@RULES
def test_the_price_is_that_of_a_large_level(rule):
    unlimited, large = (price(tiny(i, capacity_rule=rule), SPLIT) for i in (UNLIMITED, LARGE))
    assert unlimited.feasible
    assert unlimited.costs == large.costs
    assert unlimited.dcs.utilisation.tolist() == [0, 0]
    assert explain_infeasibility(tiny(UNLIMITED, capacity_rule=rule, max_dcs=1)) == []


@RULES
def test_free_holding_in_unlimited_room_costs_nothing(rule):
    result = solve(tiny(UNLIMITED, capacity_rule=rule, holding_cost_scale=0))
    assert result.status == "optimal"
    assert result.costs.ordering == result.costs.cycle_stock == 0
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("scale", [0, 0.5])
def test_a_scale_leaves_no_limit_as_it_is(scale):
    mixed = with_columns(capacity=[math.inf, 10, 10, math.inf])
    scaled = tiny(mixed, capacity_scale=scale).levels.capacity
    assert scaled.tolist() == [math.inf, 10 * scale, 10 * scale, math.inf]


@pytest.mark.parametrize("no_limit", [math.inf, None, "none"])
def test_an_edit_with_no_limit_survives_strict_json(no_limit):
    scenario = Scenario(level_edits=[("North", "small", no_limit, 7.0)])
    again = Scenario.from_dict(json.loads(json.dumps(scenario.to_dict(), allow_nan=False)))
    assert again == scenario
    assert again.level_edits == (LevelEdit("North", "small", math.inf, 7.0),)
    assert np.isinf(again.apply(TINY).levels.capacity).sum() == 1


@pytest.mark.parametrize("capacity", [-math.inf, math.nan, "plenty"])
def test_other_non_numbers_are_still_refused(capacity):
    with pytest.raises(InputError, match="capacity of North"):
        Scenario(level_edits=[("North", "small", capacity, 7.0)])


@RULES
def test_the_stress_tests_agree_with_a_large_level(rule):
    def figures(instance):
        instance = without_lanes(("North", "Dale"), instance=instance)
        result = solve(tiny(instance, capacity_rule=rule, min_dcs=2))
        losses = lose_each_dc(result)
        return [
            [(loss.dc, loss.unserved, loss.extra_cost, loss.proven) for loss in losses.ranked],
            value_of_joint_model(result).saving,
            repr(simulate(result, years=20)),
        ], losses

    unlimited, losses = figures(UNLIMITED)
    assert unlimited == figures(LARGE)[0]
    assert losses["South"].unserved == ("Dale",)
    assert " inf " not in str(list(findings._room_to_spare(losses)))
