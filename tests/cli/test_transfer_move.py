import json

import pytest

from locinv import write
from locinv.cli import main
from locinv.data.generate import generate


@pytest.fixture
def network(tmp_path):
    write(generate(30, 8, seed=5), tmp_path / "network")
    return str(tmp_path / "network")


def test_the_flag_reaches_the_solver(network, capsys):
    costs = []
    for flags in ([], ["--transfer-move"]):
        command = ["solve", network, "--method", "ts", "--time-limit", "0.4", "--json", *flags]
        assert main(command) == 0
        costs.append(json.loads(capsys.readouterr().out)["total_cost"])
    assert costs[1] < costs[0]


@pytest.mark.parametrize("command", [["solve"], ["sweep", "--vary", "z=1,2"]])
def test_the_flag_is_refused_for_other_methods(network, capsys, command):
    assert main([*command, network, "--transfer-move"]) == 2
    assert "--transfer-move needs one of the paper's methods" in capsys.readouterr().err
