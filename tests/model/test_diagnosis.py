from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from locinv import Design, price
from locinv.data.generate import generate
from locinv.model import explain_infeasibility
from tests.tiny import TINY, tiny, without_lanes

NO_DALE_FROM_SOUTH = without_lanes(("South", "Dale"))
ALL_PINNED = dict.fromkeys(TINY.customers.ids, "North")


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (tiny(capacity_scale=0.4), "short by 400 units a year"),
        (tiny(capacity_scale=0.4), "at least 1.09 times"),
        (tiny(max_dcs=1, capacity_scale=0.8), "the largest DC can handle 4,800"),
        (tiny(capacity_scale=0.3), "Birch needs 2,000 units a year, more than any DC"),
        (without_lanes(("North", "Dale"), ("South", "Dale")), "Dale has no lane from any DC"),
        (tiny(NO_DALE_FROM_SOUTH, pins={"Dale": "South"}), "pinned to South, has no lane"),
        (tiny(NO_DALE_FROM_SOUTH, force_closed=["North"]), "only from DCs that cannot open"),
        (tiny(max_transit_days=1.5), "Dale cannot be reached within 1.5 days"),
        (
            tiny(capacity_rule="storage", capacity_scale=0.025),
            "safety stock of Birch alone fills every DC that can reach it: 160 units",
        ),
        (tiny(capacity_rule="storage", capacity_scale=0.027), "Safety stock alone would overfill"),
        (
            tiny(pins={"Ash": "South", "Birch": "South"}, held_levels={"South": "small"}),
            "The 2 customers that only South may serve need 3,600 units a year",
        ),
        (
            tiny(pins={"Ash": "South", "Birch": "South"}, capacity_rule="storage", z=61),
            "need 6,100 units of safety stock",
        ),
        (tiny(pins=ALL_PINNED, levels_off=["large"]), "The 4 customers that only North may serve"),
        (
            tiny(pins={"Ash": "North"}, force_closed=["North"]),
            "Ash pinned to it, but is also closed",
        ),
        (tiny(held_levels={"North": "small"}, force_closed=["North"]), "small, but is also closed"),
        (tiny(held_levels={"North": "small"}, levels_off=["small"]), "level is switched off"),
        (tiny(force_open=["North"], levels_off=["small", "large"]), "has no capacity level"),
        (tiny(min_dcs=3), "At least 3 DCs are asked for, but only 2 can open"),
        (tiny(min_dcs=2, max_dcs=1), "but also at most 1"),
        (tiny(force_open=["North"], pins={"Dale": "South"}, max_dcs=1), "2 must: North, South"),
    ],
)
def test_each_cause_is_explained(instance, words):
    assert words in " ".join(explain_infeasibility(instance))


def test_the_suggested_scale_removes_the_shortfall():
    assert explain_infeasibility(tiny(capacity_scale=0.4 * 1.09)) == []
    assert explain_infeasibility(tiny(capacity_scale=0.4 * 1.08)) != []


def test_a_long_list_of_stranded_customers_is_cut_short():
    causes = explain_infeasibility(tiny(generate(30, 3), max_transit_days=0))
    assert len(causes) == 11
    assert causes[-1] == "20 more customers cannot be served either."


def some_design_is_feasible(instance):
    dcs, customers = instance.dcs.ids, instance.customers.ids
    for names in product([None, *set(instance.levels.name)], repeat=len(dcs)):
        levels = {dc: name for dc, name in zip(dcs, names, strict=True) if name}
        for served_by in product(levels, repeat=len(customers)):
            design = Design(dict(zip(customers, served_by, strict=True)), levels)
            if price(instance, design).feasible:
                return True
    return False


dc_names = st.sampled_from(TINY.dcs.ids)


@given(
    rule=st.sampled_from([("throughput", 1), ("storage", 0.05)]),
    scale=st.sampled_from([0.44, 0.5, 0.6, 0.9, 1]),
    pins=st.dictionaries(st.sampled_from(TINY.customers.ids), dc_names),
    held_levels=st.dictionaries(dc_names, st.sampled_from(["small", "large"])),
    max_dcs=st.sampled_from([None, 1, 2]),
    max_transit_days=st.sampled_from([None, 2, 3]),
)
def test_an_explanation_is_a_proof(rule, scale, **constraints):
    instance = tiny(capacity_rule=rule[0], capacity_scale=rule[1] * scale, **constraints)
    assert not (explain_infeasibility(instance) and some_design_is_feasible(instance))
