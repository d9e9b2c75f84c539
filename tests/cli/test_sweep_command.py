import json

import pandas as pd
import pytest

from locinv.cli import main
from locinv.resources import SAMPLE_DATA

SWEEP = ["sweep", str(SAMPLE_DATA / "tiny")]


def test_a_grid_prints_a_result_for_each_point_and_writes_a_table(capsys, tmp_path):
    vary = ["--vary", "delay_penalty=0:2:2", "--vary", "capacity_scale=1,0.1"]
    status = main([*SWEEP, *vary, "--z", "2", "--json", "--out", str(tmp_path / "points.csv")])
    points = json.loads(capsys.readouterr().out)
    assert status == 0
    assert [tuple(p["parameters"].values()) for p in points] == [(0, 1), (0, 0.1), (2, 1), (2, 0.1)]
    assert [point["status"] for point in points] == ["optimal", "infeasible"] * 2
    assert points[2]["total_cost"] == pytest.approx(22_780)
    assert points[2]["assignment"]["Dale"] == "South"
    table = pd.read_csv(tmp_path / "points.csv")
    assert table.loc[2, ["delay_penalty", "open_dcs", "fixed_cost"]].tolist() == [2, 2, 7000]


def test_no_design_at_any_point_is_status_3(capsys):
    assert main([*SWEEP, "--vary", "dcs=3", "--workers", "1"]) == 3
    assert "No design can keep the rule “at least 3 DCs”" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--vary z", "Cannot read --vary z"),
        ("--vary z=1,,2", "Cannot read"),
        ("--vary z=0:inf:3", "Cannot read"),
        ("--vary z=0:1:999999999999", "2 to 10,000 points"),
        ("--vary z=nan", "finite"),
        ("--vary colour=1", "cannot be varied"),
        ("--vary capacity_rule=shelf", "'throughput' or 'storage'"),
        ("--vary z=1 --vary z=2", "twice"),
        ("--vary z=1 --workers 0", "--workers"),
        ("--vary z=1 --out points.pdf", ".csv or .xlsx"),
    ],
)
def test_bad_flags_are_status_2(flags, cause, capsys):
    assert main([*SWEEP, *flags.split()]) == 2
    assert cause in capsys.readouterr().err
