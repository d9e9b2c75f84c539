import math
from statistics import NormalDist

import numpy as np
import pytest

from locinv import Design, InputError, Result, simulate
from locinv.analysis.stress.estimates import CHANCE, ratio
from locinv.analysis.stress.simulation_findings import simulation_findings
from locinv.analysis.stress.stock_path import Site, StockPath
from tests.tiny import ALL_NORTH, SPLIT, TINY, tiny, with_columns

NORMAL = NormalDist()
PROMISE = NORMAL.cdf(2)


def simulated(instance=TINY, design=SPLIT, **options):
    return simulate(Result(instance, "by hand", design), **options)


def said(simulation):
    return " ".join(f"{headline}. {text}" for headline, text in simulation_findings(simulation))


def test_where_the_models_assumptions_hold_all_four_figures_agree_within_the_interval():
    # Demand this steady is as good as never negative, and backorders are next to none.
    simulation = simulated(tiny(variability_scale=0.05), years=100)
    assert [estimate.agrees for estimate in simulation.network] == [True] * 4
    assert simulation.network.service_level.margin < 0.01
    assert simulation.network.average_stock.margin < 0.005 * 266
    assert simulation.network.stock_cost.predicted == pytest.approx(5600 + 600 + 1000 + 64)
    assert "The service level holds" in said(simulation)
    assert "Stock and its cost are as planned" in said(simulation)


def test_the_intervals_cover_the_truth_about_nineteen_times_in_twenty():
    # Both shares are exact for normal demand, so any bias or false confidence shows here.
    outcomes = [
        dc.measures for seed in range(40) for dc in simulated(years=300, seed=seed).dcs.values()
    ]
    for share in ("service_level", "fill_rate"):
        estimates = [getattr(measures, share) for measures in outcomes]
        errors = np.array([2.01 * estimate.difference / estimate.margin for estimate in estimates])
        assert np.mean([estimate.agrees for estimate in estimates]) >= 0.87
        assert abs(errors.mean()) < 0.45
        assert 0.75 < errors.std() < 1.3


def test_the_intervals_allow_for_rare_stock_outs_that_come_in_clusters():
    # Most runs meet no cluster, so their totals are skewed, and Student's t alone is too narrow.
    rng, bases = np.random.default_rng(0), np.full(50, 1000.0)
    draws = rng.gamma(rng.poisson(0.3, (600, 50)) * 0.5, 4)
    held = np.mean([ratio(0.3 * 2 / 1000, amounts, bases).agrees for amounts in draws])
    plain = abs(draws.mean(axis=1) - 0.6) <= 2.01 * draws.std(axis=1, ddof=1) / 50**0.5
    assert plain.mean() < 0.9
    assert 0.92 < held < 0.98


@pytest.mark.parametrize(
    "columns",
    [
        {"lead_time_days": 0.01},  # shorter than any time step would be
        {"lead_time_days": 400},  # some sixteen orders on their way at once
        {"variance": 2e6},  # demand often negative
    ],
)
@pytest.mark.parametrize("z", [0, 2])
def test_no_time_scale_biases_the_service_level_or_the_fill_rate(columns, z):
    network = simulated(tiny(with_columns(**columns), z=z), ALL_NORTH, years=4000).network
    assert network.service_level.predicted == NORMAL.cdf(z)
    for estimate in (network.service_level, network.fill_rate):
        assert estimate.covers(estimate.predicted, CHANCE)
    assert network.service_level.margin < 0.03


def test_average_stock_exceeds_the_models_by_exactly_the_returns_and_the_backorders():
    simulation = simulated(tiny(z=0.5), years=20_000)
    north, rng = simulation.dcs["North"], np.random.default_rng(0)
    # In the long run the position is R, plus a uniform share of Q, plus an exponential V/2D.
    position = 194 + rng.uniform(0, 300, 10**6) + rng.exponential(250_000 / 7200, 10**6)
    stock = position - rng.normal(144, 100, 10**6)
    estimate = north.measures.average_stock
    assert estimate.predicted == pytest.approx(150 + 50)
    assert estimate.differs
    assert estimate.simulated == pytest.approx(np.maximum(stock, 0).mean(), abs=1)
    assert north.backorders == pytest.approx(np.maximum(-stock, 0).mean(), rel=0.05)
    assert north.measures.stock_cost.difference == pytest.approx(4 * estimate.difference, abs=15)
    assert "main reason is that the model lets erratic demand dip below zero" in said(simulation)


def test_correlated_customers_lower_the_service_level_by_the_known_amount():
    simulation = simulated(correlation=0.5, years=10_000)
    spread = math.sqrt(0.04 * (300**2 + 400**2 + 2 * 0.5 * 300 * 400))
    north = simulation.dcs["North"]
    assert north.measures.service_level.covers(NORMAL.cdf(200 / spread), CHANCE)
    assert north.safety_stock_needed == pytest.approx(2 * spread, rel=0.03)
    assert "The service level is missed" in said(simulation)
    assert "a correlation of 0.5 between customers" in said(simulation)
    assert "More safety stock would keep the promise" in said(simulation)


def test_variable_lead_times_lower_the_service_level_by_the_known_amount():
    # Orders so far apart that none overtakes another: each meets its own lead time's demand.
    simulation = simulated(with_columns(order_cost=5000), lead_time_cv=0.5, years=50_000)
    lead_times = 0.04 * np.random.default_rng(0).gamma(4, 1 / 4, 50_000)
    expected = np.mean([NORMAL.cdf((344 - 3600 * t) / (500 * math.sqrt(t))) for t in lead_times])
    north = simulation.dcs["North"]
    assert north.overtaking == 0
    assert north.measures.service_level.simulated == pytest.approx(expected, abs=0.004)
    assert expected < PROMISE - 0.03
    assert "lead times that vary by 50%" in said(simulation)


def test_orders_may_overtake_and_as_much_is_still_on_its_way():
    simulation = simulated(with_columns(lead_time_days=200), lead_time_cv=0.5, years=10_000)
    north = simulation.dcs["North"]
    expected = north.measures.average_stock.predicted + north.returned_stock + north.backorders
    assert north.measures.average_stock.covers(expected, CHANCE)
    assert north.overtaking > 0.3
    assert "overtake an earlier one" in said(simulation)


@pytest.mark.parametrize("order_cost", [30, 0])  # at 0, one sale often sets off several orders
def test_lumpy_demand_undershoots_the_reorder_point_by_the_known_amount(order_cost):
    instance = with_columns(order_cost=order_cost, shipment_cost=20 if order_cost else 0.5)
    simulation, size = simulated(instance, lumpy=True), 250_000 / 7200
    north, rng = simulation.dcs["North"], np.random.default_rng(0)
    # The undershoot is exponential too, so it counts as one more sale during the lead time.
    demand = rng.gamma(rng.poisson(144 / size, 10**6) + 1, size)
    assert north.measures.service_level.covers(np.mean(demand <= 344), CHANCE)
    assert north.measures.service_level.differs
    stock = north.measures.average_stock
    assert stock.covers(stock.predicted + north.backorders, CHANCE)
    assert "skips past the reorder point" in said(simulation)


def test_the_path_between_orders_has_the_mean_and_variance_of_demand():
    site = Site(3600, 250_000, False, 0.04, 0, 300, 344)
    path = StockPath(site, 20_000, np.random.default_rng(0))
    days = np.arange(path.start + 0.01, path.end, 1 / 365)
    stock, _ = path.stock(days)
    sold = -np.diff(stock - 300 * np.searchsorted(path.arrivals, days))
    assert sold.mean() == pytest.approx(3600 / 365, rel=0.02)
    assert sold.var() == pytest.approx(250_000 / 365, rel=0.01)
    assert abs(np.corrcoef(sold[1:], sold[:-1])[0, 1]) < 0.01


def test_certain_demand_is_a_saw_tooth_that_never_runs_out():
    simulation = simulated(with_columns(variance=0), lumpy=True)
    assert simulation.network.service_level == (1, 1, 0)
    assert simulation.network.average_stock.simulated == pytest.approx(250)
    assert simulation.network.stock_cost.simulated == pytest.approx(7200)
    assert "too steady to be lumpy" in said(simulation)


def test_with_no_lead_time_there_is_no_stock_out():
    simulation = simulated(with_columns(lead_time_days=0), lead_time_cv=0.5)
    assert simulation.network.service_level == (1, 1, 0)
    assert "no risk in the plan" in said(simulation)


def test_no_stock_out_seen_still_leaves_a_margin():
    service = simulated(tiny(z=5), years=100).network.service_level
    assert service.simulated == pytest.approx(1)
    assert service.agrees


@pytest.mark.parametrize("free", [{"holding_cost": 0}, {"order_cost": 0, "shipment_cost": 0}])
def test_an_order_size_of_zero_or_infinity_is_replaced_and_says_so(free):
    simulation = simulated(with_columns(**free), years=100)
    assert np.isfinite(simulation.network).all()
    assert not simulation.network.service_level.differs
    assert "order sizes were changed" in said(simulation)


def test_a_full_store_overflows_on_half_its_deliveries():
    simulation = simulated(tiny(capacity_rule="storage", capacity_scale=0.1))
    assert simulation.dcs["North"].overflowing == pytest.approx(0.5, abs=0.02)
    assert "Deliveries overfill 2 DCs" in said(simulation)


def test_a_dc_without_demand_is_left_out_and_a_network_without_stock_is_refused():
    idle = Design(ALL_NORTH.assignment, {"North": "large", "South": "small"})
    assert "Not simulated: South" in said(simulated(design=idle, years=50))
    with pytest.raises(InputError, match="no stock to simulate"):
        simulated(with_columns(holding_cost=0, order_cost=0, shipment_cost=0, variance=0))


@pytest.mark.parametrize("lumpy", [False, True])
def test_the_history_keeps_to_the_policy(lumpy):
    history = simulated(tiny(z=0), years=50, lumpy=lumpy).dcs["North"].history
    on_order = (history.position - history.stock) / 300
    assert history.position.min() >= 144 - 1e-6
    assert on_order == pytest.approx(on_order.round())
    assert (np.diff(history.days) >= 0).all()
    assert history.stock_out_depths.max() < 0
    assert history.stock.min() <= history.stock_out_depths.min()


def test_a_seed_repeats_exactly():
    first, again, other = (simulated(years=50, seed=seed).network for seed in (1, 1, 2))
    assert first == again != other


def test_a_stop_keeps_the_runs_made():
    steps = []
    simulation = simulated(on_progress=steps.append, should_stop=lambda: len(steps) >= 7)
    assert (steps[-1], simulation.runs, simulation.stopped) == ((7, 50), 7, True)
    assert "rest on 7 runs" in said(simulation)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"years": 0}, "years must be above 0"),
        ({"years": 1e9}, "years must be at most 100,000"),
        ({"correlation": -0.1}, "correlation must be 0 or more"),
        ({"lead_time_cv": 30}, "lead_time_cv must be at most 1"),
        ({"seed": 0.5}, "seed must be a whole number"),
        ({"design": None}, "no design to test"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        simulated(**options)
