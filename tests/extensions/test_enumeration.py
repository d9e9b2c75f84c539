"""All the extensions together, against an enumeration that shares no code with them."""

import math
import random
from collections import Counter
from dataclasses import replace

import pytest

from locinv import Design, price, solve
from tests.extensions.by_hand import Study

pytestmark = [
    pytest.mark.filterwarnings("error::RuntimeWarning"),
    pytest.mark.parametrize("rule", ["throughput", "storage"]),
]


def by_hand(study, design):
    return study.costs(design.assignment, design.levels, design.suppliers)


def test_any_design_is_priced_and_checked_as_by_hand(rule):
    seen = Counter()
    for seed in range(40):
        study, rng = Study(seed, rule), random.Random(seed)
        instance = study.instance()
        for _ in range(25):
            opened = rng.sample(sorted(study.dcs), rng.choice([2, 3]))
            design = Design(
                {k: rng.choice(opened) for k in study.customers},
                {dc: rng.choice("ab") for dc in opened},
                {dc: rng.choice("RST") for dc in opened},
            )
            pricing, expected = price(instance, design), by_hand(study, design)
            assert pricing.feasible == (expected is not None), (seed, pricing.violations)
            seen.update({fault.kind for fault in pricing.violations} or ["feasible"])
            if expected:
                assert pricing.costs._asdict() == pytest.approx(expected), seed
    kinds = ("feasible", "capacity", "lane", "supplier", "service_targets", "max_site_changes")
    assert min(seen[kind] for kind in kinds) >= 30


@pytest.mark.parametrize(("method", "seeds"), [("heuristic", 60), ("exact", 12), ("outer", 12)])
def test_each_method_proves_the_optimum_or_that_there_is_none(rule, method, seeds):
    feasible = 0
    for seed in range(seeds):
        study = Study(seed, rule)
        budget = 5000 if method == "heuristic" else 1
        least, result = (
            study.optimum(),
            solve(study.instance(), method, gap=1e-6, iterations=budget),
        )
        if least == math.inf:
            assert result.status == "infeasible", seed
            continue
        feasible += 1
        assert sum(by_hand(study, result.design).values()) == pytest.approx(least, rel=2e-6), seed
        assert result.total_cost == pytest.approx(least, rel=2e-6), seed
        assert least * (1 - 2e-6) <= result.lower_bound <= least * (1 + 1e-9), seed
    assert seeds / 3 < feasible < seeds


def test_a_design_that_names_no_suppliers_gets_the_best(rule):
    for seed in range(20):
        result = solve(Study(seed, rule).instance(), gap=1e-7, iterations=5000)
        if result.design is not None:
            pricing = price(result.instance, replace(result.design, suppliers={}))
            assert pricing.feasible
            assert pricing.total_cost == pytest.approx(result.total_cost), seed


@pytest.mark.parametrize("method", ["sa-ts", "sa", "ts"])
def test_the_papers_methods_pay_every_cost(rule, method):
    for seed in (1, 2, 4, 8):
        study = Study(seed, rule)
        study.changes = {"suppliers_off": ["R"]}
        result = solve(study.instance(), method, iterations=2)
        assert result.costs._asdict() == pytest.approx(by_hand(study, result.design)), seed


@pytest.mark.parametrize("most_dcs", [3, 2])
def test_a_prohibitive_closing_cost_keeps_a_dc_open_and_the_bound_true(rule, most_dcs):
    for seed in range(6):
        study = Study(seed, rule)
        study.dcs["j0"] |= {"existing": True, "closing": 1e15}
        study.changes["max_dcs"] = most_dcs
        least, result = study.optimum(), solve(study.instance(), gap=1e-6, iterations=500)
        if least < math.inf:
            assert result.total_cost == pytest.approx(least, rel=2e-6), seed
            assert least * (0.97 if most_dcs == 2 else 1 - 2e-6) <= result.lower_bound, seed
            assert result.lower_bound <= least * (1 + 1e-9), seed
