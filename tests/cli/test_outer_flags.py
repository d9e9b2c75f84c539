import json

from locinv.cli import main
from tests.files import CLEAN, saved


def test_the_outer_method_reports_its_rounds_and_writes_its_model(tmp_path, capsys):
    network, model = saved(tmp_path / "network", CLEAN), tmp_path / "model.MPS"
    flags = ["--method", "outer", "--threads", "3", "--write-model", str(model), "--json"]
    assert main(["solve", str(network), *flags]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["status"], result["bound_source"]) == ("optimal", "outer")
    assert {"lower_bound", "total_cost", "breakpoints", "seconds"} <= result["rounds"][0].keys()
    assert model.read_text().rstrip().endswith("ENDATA")


def test_bad_solver_flags_are_named(tmp_path, capsys):
    network = str(saved(tmp_path / "network", CLEAN))
    for flags, cause in (
        (["--threads", "0"], "threads"),
        (["--write-model", str(tmp_path / "model.txt")], ".lp or .mps"),
        (["--write-model", network], "it is a folder"),
    ):
        assert main(["solve", network, *flags]) == 2
        assert cause in capsys.readouterr().err
