import numpy as np
import pytest

from locinv import read, write
from locinv.data.generate import STYLES, generate
from locinv.model import InputError, explain_infeasibility


def spans(values, low, high):
    """The values lie in the range and come close to both its ends."""
    margin = 0.05 * (high - low)
    return low <= values.min() < low + margin and high - margin < values.max() <= high


def test_the_paper_style_follows_section_4():
    instance = generate(400, 200, seed=3)
    customers, dcs, lanes = instance.customers, instance.dcs, instance.lanes
    assert spans(customers.demand, 250, 1250)
    assert spans(customers.variance, 20, 200)
    assert spans(customers.promised_days, 1, 6)
    assert spans(dcs.holding_cost, 2, 4)
    assert spans(dcs.order_cost, 15, 20)
    assert spans(dcs.shipment_cost, 15, 20)
    assert spans(dcs.inbound_cost, 2, 5)
    assert spans(dcs.lead_time_days, 6, 10)
    assert spans(lanes.unit_cost, 2, 5)
    assert spans(lanes.transit_days, 1, 15)
    assert len(np.unique(instance.routes.key)) == 400 * 200
    assert (instance.settings.delay_penalty, instance.settings.z) == (2, 1.96)

    capacity = instance.levels.capacity.reshape(200, 4)
    share = customers.demand.sum() / 200
    assert spans(capacity[:, 0], 0.8 * share, 1.2 * share + 1)
    assert np.allclose(capacity / capacity[:, :1], [1, 1.5, 2, 2.5])
    set_up = instance.levels.fixed_cost.reshape(200, 4) / [0.65, 0.9, 1.1, 1.35]
    assert spans(set_up, 4498, 5500)
    assert np.ptp(set_up, axis=1).max() < 2


@pytest.mark.parametrize(
    ("style", "capacity", "stock_cost", "rule"),
    [("storage", 0.05, 1, "storage"), ("pooling", 2.5, 6, "throughput")],
)
def test_the_variants_scale_the_papers_instance(style, capacity, stock_cost, rule):
    paper, variant = generate(300, 20), generate(300, 20, style=style)
    assert variant.settings.capacity_rule == rule
    assert np.allclose(variant.levels.capacity, capacity * paper.levels.capacity, atol=2.5)
    assert np.allclose(variant.dcs.holding_cost, stock_cost * paper.dcs.holding_cost)
    assert np.allclose(variant.dcs.order_cost, stock_cost * paper.dcs.order_cost)
    assert spans(np.sqrt(variant.customers.variance) / variant.customers.demand, 0.099, 0.401)


@pytest.mark.parametrize("style", STYLES)
def test_a_seed_repeats_and_survives_being_written(style, tmp_path):
    instance = generate(12, 4, seed=7, style=style)
    assert instance == generate(12, 4, seed=7, style=style)
    assert instance != generate(12, 4, seed=8, style=style)
    write(instance, tmp_path / "out")
    assert read(tmp_path / "out") == instance


@pytest.mark.parametrize(("customers", "dcs"), [(1, 1), (1, 2000), (2, 3), (20_000, 1), (500, 60)])
def test_geographic_networks_of_any_shape_have_room_and_distinct_names(customers, dcs):
    instance = generate(customers, dcs, style="geographic")
    assert (len(instance.customers.row), len(instance.dcs.row)) == (customers, dcs)
    assert explain_infeasibility(instance) == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((0, 5), "number of customers"),
        ((5, 2.5), "number of DCs"),
        ((5, 5, -1), "seed"),
        ((5, 5, 0, "lunar"), "geographic"),
        ((10**9, 5), "beyond the limit"),
        ((50_000, 2_000, 0, "geographic"), "50,000,000 pairs"),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        generate(*arguments)
