import csv
import json
import signal
import subprocess
import sys

import openpyxl
import pytest

import locinv
from locinv.cli import main
from locinv.data.generate import generate
from locinv.data.scenario_file import scenario_to_json
from locinv.model import Design, Scenario
from tests.files import CLEAN, changed, replaced, saved


@pytest.fixture
def run(capsys):
    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def network(tmp_path):
    return saved(tmp_path / "network", {n: t.replace("NA", "=1+1") for n, t in CLEAN.items()})


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def price_of(instance, result):
    levels = {dc: figures["level"] for dc, figures in result["dcs"].items()}
    return locinv.price(instance, Design(result["assignment"], levels)).total_cost


class TestSolve:
    def test_json_is_all_that_is_printed(self, run, network):
        status, out, err = run("solve", network, "--json")
        result = strict(out)
        assert (status, result["status"]) == (0, "optimal")
        assert result["total_cost"] == pytest.approx(price_of(locinv.read(network), result))
        assert set(result["assignment"]) == {"Zürich", "00501", "=1+1"}
        assert "cost" in err

    def test_a_sample_goes_to_a_report_from_any_folder(self, run, tmp_path, monkeypatch):
        monkeypatch.chdir(tmp_path)
        assert run("solve", "sample_data/tiny", "--out", "r.html")[0] == 0
        assert "22,780" in (tmp_path / "r.html").read_text("utf-8")
        status = run("solve", "sample_data/tiny", "--out", "r.html", "--capacity-scale", 0.1)[0]
        assert status == 3
        assert "Capacity is short" in (tmp_path / "r.html").read_text("utf-8")

    def test_the_plain_report(self, run, network):
        status, out, err = run("solve", network, "--quiet")
        assert (status, err) == (0, "")
        assert "proven optimal" in out.splitlines()[0]
        assert out.splitlines()[-1].split()[:2] == ["Lyon", "small"]

    def test_flags_override_the_scenario_which_overrides_the_data(self, run, network, tmp_path):
        file = tmp_path / "scenario.json"
        file.write_text(scenario_to_json(Scenario(z=1, delay_penalty=9, force_closed=("Lyon",))))
        flags = ("--service-level", 0.5, "--capacity-scale", 2, "--capacity-rule", "throughput")
        result = strict(run("solve", network, "--json", "--scenario", file, *flags)[1])
        assert {dc: figures["level"] for dc, figures in result["dcs"].items()} == {"Köln": "small"}
        assert result["costs"]["safety_stock"] == 0
        assert result["costs"]["delay"] == pytest.approx(9 * 870 * 0.5)

    def test_infeasible_is_status_3_with_its_cause(self, run, network):
        status, out, err = run("solve", network, "--json", "--capacity-scale", 0.1)
        assert (status, strict(out)["status"], strict(out)["total_cost"]) == (3, "infeasible", None)
        assert "Capacity is short by" in err

    @pytest.mark.parametrize(
        ("flags", "cause"),
        [
            (["--z", "nan"], "finite"),
            (["--z", 1, "--service-level", 0.9], "not allowed with"),
            (["--service-level", 97.5], "such as 0.975"),
            (["--time-limit", 0], "above 0"),
            (["--seed", -1], "seed"),
            (["--method", "magic"], "invalid choice"),
            (["--scenario", "nowhere.json"], "cannot be read"),
            (["--fill", "holding_cost"], "NAME=VALUE"),
            (["--out", "result.pdf"], "not result.pdf"),
        ],
    )
    def test_bad_flags_are_status_2(self, run, network, flags, cause):
        status, out, err = run("solve", network, "--json", *flags)
        assert (status, out) == (2, "")
        assert cause in err

    def test_out_in_each_form(self, run, network, tmp_path):
        for name in ("r.json", "r.csv", "r.xlsx", "network"):
            assert run("solve", network, "--out", tmp_path / name)[0] == 0
        cost = strict((tmp_path / "r.json").read_text())["total_cost"]

        rows = list(csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()))
        assert [row["customer"] for row in rows] == ["Zürich", "00501", "'=1+1"]
        assert sum(float(row["cost_to_serve"]) for row in rows) == pytest.approx(cost)

        book = openpyxl.load_workbook(tmp_path / "r.xlsx")
        assert book.sheetnames == ["Summary", "Open DCs", "Assignments"]
        total = next(value for item, value in book["Summary"] if item.value == "Yearly cost")
        assert (total.value, total.number_format) == (cost, "#,##0")
        assert (book["Assignments"]["A4"].value, book["Assignments"]["A4"].data_type) == (
            "=1+1",
            "s",
        )

        assert (network / "open_dcs.csv").exists()
        assert run("check", network)[::2] == (0, "")  # results beside the data are not read as data

    def test_out_never_overwrites_the_data_in_an_inner_folder(self, run, tmp_path):
        inner = saved(tmp_path / "unzipped" / "network", CLEAN)
        status, _, err = run("solve", inner.parent, "--out", inner / "dcs.csv")
        assert (status, "would overwrite" in err) == (2, True)

    def test_out_never_overwrites_the_data(self, run, network):
        status, _, err = run("solve", network, "--out", network / "dcs.csv")
        assert (status, (network / "dcs.csv").read_text("utf-8")) == (2, CLEAN["dcs.csv"])
        assert "would overwrite" in err

    @pytest.mark.parametrize("command", [["solve"], ["sweep", "--vary", "z=1,2"]])
    def test_out_never_overwrites_an_input_by_any_name(self, run, network, tmp_path, command):
        scenario = tmp_path / "scenario.json"
        scenario.write_text(text := scenario_to_json(Scenario(z=1)))
        (tmp_path / "scenario.csv").hardlink_to(scenario)
        (tmp_path / "data.csv").hardlink_to(network / "dcs.csv")
        for name, held in (("scenario.csv", "the scenario"), ("data.csv", "the data")):
            status, _, err = run(
                *command, network, "--scenario", scenario, "--out", tmp_path / name
            )
            assert status == 2
            assert f"which holds {held}" in err
        assert run(*command, network, "--scenario", scenario, "--out", scenario)[0] == 2
        assert scenario.read_text() == text

    def test_a_folder_of_results_never_overwrites_a_table_of_the_data(self, run, network):
        (network / "lanes.csv").rename(network / "assignments.csv")
        status, _, err = run("solve", network, "--table=assignments.csv=lanes", "--out", network)
        assert (status, (network / "assignments.csv").read_text("utf-8")[:3]) == (2, "dc,")
        assert "would overwrite" in err

    def test_an_infeasible_result_leaves_no_table_of_an_earlier_one(self, run, network, tmp_path):
        out = tmp_path / "out"
        assert run("solve", network, "--out", out)[0] == 0
        (out / "mine.csv").touch()
        assert run("solve", network, "--out", out, "--capacity-scale", 0.1)[0] == 3
        assert {path.name for path in out.iterdir()} == {"summary.csv", "mine.csv"}

    def test_an_out_that_cannot_be_written_is_refused_before_solving(self, run, network, tmp_path):
        (tmp_path / "folder.json").mkdir()
        for out in (network / "dcs.csv" / "r.json", tmp_path / "folder.json"):
            status, printed, err = run("solve", network, "--out", out)
            assert (status, printed) == (2, "")
            assert "cannot be written" in err

    def test_the_result_is_printed_even_if_saving_it_fails(self, run, network, monkeypatch):
        def fail(*_):
            raise locinv.InputError("The disk is full.")

        monkeypatch.setattr("locinv.report.export.save_result", fail)
        status, out, _ = run("solve", network, "--json", "--out", network / "r.json")
        assert (status, strict(out)["status"]) == (2, "optimal")

    @pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGINT to send")
    def test_ctrl_c_keeps_the_best_design(self, tmp_path):
        instance = generate(150, 30)
        locinv.write(instance, tmp_path)
        flags = ["--json", "--time-limit", "600", "--gap", "0"]
        command = [sys.executable, "-m", "locinv", "solve", str(tmp_path), *flags]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            try:
                next(line for line in process.stderr if b"cost" in line)
                process.send_signal(signal.SIGINT)
                out, err = process.communicate(timeout=60)
            finally:
                process.kill()
        assert process.returncode == 0
        assert b"Stopped early" in err
        assert strict(out)["total_cost"] == pytest.approx(price_of(instance, strict(out)))


class TestCheck:
    def test_valid_data(self, run, network):
        status, out, _ = run("check", network)
        assert status == 0
        assert out.endswith("The data is valid: 3 customers, 2 DCs and 6 lanes.\n")

    def test_problems_come_with_the_flags_that_settle_them(self, run, tmp_path):
        files = replaced("dcs", "holding_cost,order_cost", "Keep,other")
        files["levels.csv"] = 'dc,capacity,fixed_cost\nKöln,"21,000",5\nLyon,900,5\n'
        status, _, err = run("check", saved(tmp_path, files))
        assert (status, len(err.splitlines())) == (2, 3)
        assert "[--decimal point or --decimal comma]" in err
        assert "[--column dcs.order_cost=HEADER or --fill order_cost=VALUE]" in err

        answers = ("--decimal=point", "--column=dcs.holding_cost=Keep", "--fill=order_cost=5")
        status, out, _ = run("check", tmp_path, *answers)
        assert status == 0
        assert "holding_cost from Keep" in out
        assert "assumed: Order cost (p) is 5 for every DC." in out

    def test_json(self, run, tmp_path):
        status, out, _ = run("check", saved(tmp_path, replaced("customers", "870", "x")), "--json")
        (problem,) = strict(out)["problems"]
        assert (status, problem["table"], problem["row"], problem["value"]) == (
            2,
            "customers",
            4,
            "x",
        )
        assert not strict(run("check", tmp_path / "nothing", "--json")[1])["valid"]

    def test_infeasible_is_explained_without_solving(self, run, tmp_path):
        files = changed(lanes="dc,customer,cost,days\nKöln,Zürich,1,1\nLyon,NA,1,1\n")
        status, out, _ = run("check", saved(tmp_path, files))
        assert status == 3
        assert "infeasible: 00501 has no lane from any DC." in out


class TestGenerate:
    def test_writes_what_python_generates(self, run, tmp_path):
        flags = ("--customers", 8, "--dcs", 3, "--seed", 4, "--style", "geographic")
        assert run("generate", tmp_path, *flags)[0] == 0
        assert locinv.read(tmp_path) == generate(8, 3, 4, "geographic")

    def test_replaces_tables_only_when_forced(self, run, network):
        flags = ("generate", network, "--customers", 8, "--dcs", 3)
        assert run(*flags)[0] == 2
        assert len(locinv.read(network).customers) == 3
        assert run(*flags, "--force")[0] == 0
        assert len(locinv.read(network).customers) == 8

    def test_refuses_beyond_the_limits(self, run, tmp_path):
        status, _, err = run("generate", tmp_path / "big", "--customers", 10**9, "--dcs", 5)
        assert (status, list(tmp_path.iterdir())) == (2, [])
        assert "limit of 50,000" in err


class TestDashboard:
    def test_it_is_the_default_and_takes_a_path(self, run, network, monkeypatch):
        calls = []
        monkeypatch.setattr(
            "locinv.ui.launch.launch", lambda *a, **k: calls.append((*a, *k.values()))
        )
        run()
        run(network, "--port", 9000, "--no-browser")
        assert calls == [
            (None, "localhost", None, True),
            (locinv.read(network), "localhost", 9000, False),
        ]

    def test_a_mistyped_command_is_not_taken_for_a_path(self, run, network):
        status, _, err = run("sovle", network)
        assert status == 2
        assert "Did you mean solve?" in err
