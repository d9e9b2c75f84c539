"""What `solve` promises, whichever the method."""

import itertools
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import pytest

from locinv import Annealing, Design, InputError, Scenario, price
from locinv.data.generate import generate
from locinv.solvers import METHODS, solve
from locinv.solvers.exact import reduction
from tests.tiny import SPLIT, TINY, tiny, with_columns

NETWORK = generate(60, 15, seed=3, style="geographic")
LARGE = generate(400, 50, seed=3, style="geographic")


def solve_until(seen, instance, method, **options):
    """Solve with time to spare, and stop once the progress has shown a field."""
    news = []

    def should_stop():
        return any(getattr(step, seen) for step in news)

    options |= {"time_limit": 600, "on_progress": news.append, "should_stop": should_stop}
    return solve(instance, method, **options)


@pytest.mark.parametrize("method", ["heuristic", "sa-ts", "sa", "ts"])
def test_a_seed_and_a_budget_repeat_exactly(method):
    first, again, other = (solve(LARGE, method, iterations=12, seed=seed) for seed in (1, 1, 2))
    assert (first.design, first.lower_bound) == (again.design, again.lower_bound)
    assert first.design != other.design


@pytest.mark.parametrize("method", METHODS)
def test_progress_only_improves_and_comes_on_the_callers_thread(method):
    news, threads = [], set()

    def listen(progress):
        news.append(progress)
        threads.add(threading.current_thread())

    result = solve(NETWORK, method, time_limit=0.5, on_progress=listen)
    costs = [step.total_cost for step in news if step.total_cost]
    bounds = [step.lower_bound for step in news if step.lower_bound]
    assert costs == sorted(costs, reverse=True)
    assert bounds == sorted(bounds)
    assert [step.design for step in news if step.design][-1] == result.design
    assert threads == {threading.current_thread()}


@pytest.mark.parametrize("method", METHODS)
def test_stop_keeps_the_best_design_so_far(method):
    result = solve_until("design", LARGE, method)
    assert result.status == "feasible"
    assert result.total_cost == min(step.total_cost for step in result.history if step.total_cost)


def test_stop_reaches_highs_in_mid_round():
    result = solve_until("round", generate(200, 30, seed=1, style="geographic"), "exact", threads=1)
    assert (result.status, result.history[-1].round) == ("feasible", 1)


@pytest.mark.parametrize("method", ["sa-ts", "sa", "ts"])
def test_the_papers_methods_come_with_a_bound(method):
    result = solve_until("lower_bound", NETWORK, method)
    assert 0 < result.lower_bound <= solve(NETWORK, iterations=50).total_cost


def test_a_large_network_has_a_design_before_any_search():
    instance = generate(1000, 100, seed=1, style="geographic")
    assert solve(instance, should_stop=lambda: True).status == "feasible"


@pytest.mark.parametrize("method", ["heuristic", "sa-ts"])
def test_the_answer_is_no_worse_than_the_start(method):
    good = solve(NETWORK, iterations=100)
    assert solve(NETWORK, method, start=good.design, iterations=1).total_cost <= good.total_cost


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "start", [SPLIT, Design({"Ash": "Gone", "Who": "North"}, {"Gone": "small", "North": "huge"})]
)
def test_a_start_that_no_longer_fits_is_mended(method, start):
    result = solve(tiny(force_closed=["South"]), method, start=start, iterations=20)
    assert set(result.design.levels) == {"North"}


@pytest.mark.parametrize("scale", [1e-6, 1e6])
def test_the_scale_of_the_costs_does_not_matter(scale):
    scaled = Scenario(
        transport_cost_scale=scale,
        fixed_cost_scale=scale,
        holding_cost_scale=scale,
        delay_penalty=NETWORK.settings.delay_penalty * scale,
    ).apply(with_columns(NETWORK, order_cost=NETWORK.dcs.order_cost * scale))
    plain, result = solve(NETWORK, iterations=3000), solve(scaled, iterations=3000)
    assert (plain.status, result.status) == ("optimal", "optimal")
    assert price(NETWORK, result.design).total_cost == pytest.approx(plain.total_cost, rel=1e-4)


@pytest.mark.parametrize(("style", "seed"), list(itertools.product(["paper", "pooling"], [1, 2])))
def test_a_design_is_found_when_all_dcs_at_their_largest_are_95_percent_full(style, seed):
    instance = generate(150, 12, seed=seed, style=style)
    largest = instance.levels.capacity.reshape(12, -1).max(axis=1).sum()
    tight = Scenario(capacity_scale=instance.customers.demand.sum() / largest / 0.95).apply(
        instance
    )
    assert solve(tight, iterations=10).design is not None


def test_a_model_too_large_for_highs_still_gets_a_design_and_a_bound(monkeypatch):
    monkeypatch.setattr(reduction, "MOST_LANES", 10)
    result = solve(LARGE, "exact", iterations=60)
    assert 0 < result.gap < 0.2
    assert "too large" in result.notes[0]


def test_a_packing_that_cannot_work_is_proven_so():
    # Each DC holds one customer and a half, so capacity suffices only if customers could be split.
    instance = with_columns(TINY, demand=[100, 100, 100, 0], capacity=150)
    for method in ("heuristic", "exact"):
        assert "overloads a DC" in solve(instance, method).summary()
    assert solve(instance, "sa", iterations=5).status == "unknown"


def test_the_papers_parameters_set_the_length_of_the_run():
    brief = Annealing(10.0, cooling_rate=0.5, freezing_temperature=1.0, moves_per_temperature=5)
    costs = [
        solve(LARGE, "sa-ts", iterations=10**6, annealing=annealing).total_cost
        for annealing in (brief, replace(brief, moves_per_temperature=20_000))
    ]
    assert costs[1] < 0.8 * costs[0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"method": "magic"}, "no method 'magic'"),
        ({"time_limit": 0}, "time_limit must be above 0"),
        ({"time_limit": float("nan")}, "time_limit must be a finite number"),
        ({"gap": 5}, "gap is a fraction"),
        ({"seed": -1}, "seed must be a whole number"),
        ({"iterations": 0}, "iterations must be"),
        ({"annealing": Annealing()}, "annealing applies to"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        solve(TINY, **arguments)


def test_importing_the_solvers_loads_nothing_heavy():
    code = (
        "import sys, locinv; locinv.solve; print({'numba', 'pyomo', 'streamlit'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_nothing_is_left_to_compile_after_warming_up():
    code = """
import locinv
from locinv.data.generate import generate
from locinv.solvers import METHODS, warm_up
from tests.solvers.test_solve import kernels_loaded

for method in METHODS:
    warm_up(method)
before = kernels_loaded()
for style in ("geographic", "storage"):
    instance, start = generate(40, 8, seed=1, style=style), None
    for method in METHODS:
        start = locinv.solve(instance, method, start=start, time_limit=0.3).design
assert before == kernels_loaded() > 5
"""
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True)


def kernels_loaded():
    modules = [module for name, module in sys.modules.items() if name.startswith("locinv.solvers")]
    return sum(len(getattr(f, "signatures", ())) for m in modules for f in vars(m).values())
