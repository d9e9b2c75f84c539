import json

import pytest

from locinv import Result
from tests.tiny import SPLIT, TINY, tiny, with_columns

COST = 22_780


@pytest.mark.parametrize(
    ("bound", "status", "gap", "guarantee"),
    [
        (COST, "optimal", 0, "proven optimal"),
        (COST * 0.99991, "optimal", 0.00009, "proven optimal"),
        (COST * 0.99989, "feasible", 0.00011, "at most 0.02% above"),
        (COST * 0.8, "feasible", 0.2, "at most 25.00% above"),
        (0, "feasible", 1, "no bound yet"),
        (None, "feasible", None, "no bound yet"),
    ],
)
def test_the_guarantee_claims_no_more_than_the_bound_proves(bound, status, gap, guarantee):
    result = Result(TINY, "exact", SPLIT, bound)
    assert (result.status, result.gap) == (status, pytest.approx(gap, abs=1e-12))
    assert result.summary().startswith(f"22,780 a year with 2 DCs open: {guarantee}")


def test_infeasible_needs_a_proof():
    assert Result(TINY, "heuristic", None).status == "unknown"
    proven = Result(TINY, "heuristic", None, infeasible_because=("Dale has no lane.",))
    assert proven.status == "infeasible"
    assert proven.summary() == "No feasible design exists. Dale has no lane."


def test_a_result_refuses_an_infeasible_design_or_an_impossible_bound():
    with pytest.raises(ValueError, match="not feasible: North ships"):
        Result(tiny(capacity_scale=0.5), "heuristic", SPLIT)
    with pytest.raises(ValueError, match="exceeds the cost"):
        Result(TINY, "heuristic", SPLIT, COST + 1)


def test_a_design_that_costs_nothing_is_optimal():
    assert Result(tiny(demand_scale=0, fixed_cost_scale=0), "exact", SPLIT, 0).status == "optimal"


def strict_json(result):
    return json.loads(json.dumps(result.to_dict(), allow_nan=False))


def test_the_json_has_the_documented_fields():
    written = strict_json(Result(TINY, "exact", SPLIT, 22_000, seconds=1.5))
    assert (written["status"], written["lower_bound"], written["seconds"]) == (
        "feasible",
        22e3,
        1.5,
    )
    assert written["total_cost"] == pytest.approx(COST) == sum(written["costs"].values())
    assert written["gap"] == pytest.approx(780 / COST)
    assert written["assignment"] == SPLIT.assignment
    assert written["dcs"]["South"] == pytest.approx(
        {"level": "small", "demand": 1600}
        | {"order_quantity": 200, "safety_stock": 120, "reorder_point": 184}
    )


def test_the_json_has_null_for_what_is_infinite_or_missing():
    unlimited = strict_json(Result(with_columns(holding_cost=0), "exact", SPLIT))
    assert unlimited["dcs"]["North"]["order_quantity"] is None
    nothing = strict_json(Result(TINY, "exact", None))
    assert (nothing["total_cost"], nothing["gap"], nothing["dcs"]) == (None, None, {})
    assert set(nothing["costs"].values()) == {None}
