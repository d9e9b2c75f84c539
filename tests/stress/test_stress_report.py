import subprocess
import sys
from dataclasses import replace

import pytest

from locinv import Scenario, lose_each_dc, simulate, solve, value_of_joint_model
from locinv.data.generate import generate
from locinv.report.scenario_report import scenario_report
from locinv.report.stress import stress_section
from tests.tiny import TINY, tiny

MARKUP = replace(TINY, dcs=replace(TINY.dcs, ids=("<i>North</i> {0}", "%{x} $5")))


@pytest.mark.parametrize(
    "instance",
    [MARKUP, tiny(capacity_rule="storage", capacity_scale=0.1), generate(1, 1)],
    ids=["markup in names", "storage rule", "one customer, no coordinates"],
)
def test_each_test_becomes_a_section_of_the_report(instance):
    result = solve(instance)
    tests = [
        simulate(result, years=50, correlation=0.5),
        lose_each_dc(result, time_limit=0.4),
        value_of_joint_model(result),
    ]
    html = scenario_report(result, Scenario(), sections=[stress_section(test) for test in tests])
    assert html.count("<h2>Stress test: ") == 3
    assert f"{tests[0].network.service_level.simulated:.2%}" in html
    assert "hurts most" in html
    assert "<i>North" not in html


def test_the_functions_are_there_without_loading_numba():
    script = (
        "import locinv, sys; locinv.simulate, locinv.lose_each_dc; print('numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
