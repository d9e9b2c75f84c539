"""A copy of locinv in which every stored record has really gained a field."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import locinv
from locinv import InputError
from locinv.data.scenario_file import scenario_from_json
from locinv.workspace import Workspace, import_study

HERE = Path(__file__).parent
ADDED = {
    "Customers": "novel: tuple[str, ...] | None = None",
    "Dcs": "novel: Floats | None = None",
    "Levels": "novel: Floats | None = None",
    "Lanes": "novel: Floats | None = None",
    "Settings": "novel: float = 5.0",
    "Constraints": "novel: tuple[Novel, ...] = ()",
    "Instance": "novel: Mapping[str, float] = "
    "field(default_factory=dict, metadata=NOT_IN_FINGERPRINT)\n"
    "novel_table: Levels | None = None",
    "Scenario": "novel_change: float = 1.0",
    "Design": "novel: Mapping[str, str] | None = None",
    "Progress": "novel: str = ''",
    "Result": "novel: tuple[Novel, ...] = ()",
}
NOVEL = """
from typing import NamedTuple
class Novel(NamedTuple):
    share: float
    days: float | None = None
"""

# Uses each new field in a study of its own, and checks that it comes back.
USE_THEM = """
import sys
from dataclasses import replace
from pathlib import Path
import numpy as np
from locinv import Scenario
from locinv.data.scenario_file import scenario_from_json, scenario_to_json
from locinv.model.novel import Novel
from locinv.workspace import Workspace, export_study, import_study

folder = Path(sys.argv[1])
workspace = Workspace(folder / "workspace.sqlite")
old = next(study for study in workspace.studies() if study.name == "Lanes and rules")
data, result = workspace.instance(old), workspace.scenarios(old.id)[0].result

def through_a_file(study):
    (folder / f"{study.name}.locinv").write_bytes(packed := export_study(workspace, study))
    other = Workspace(folder / f"{study.name}.sqlite")
    return other, import_study(other, packed)

def within(part, value):
    return replace(data, **{part: replace(getattr(data, part), novel=value)})

instances = {
    "customers": within("customers", tuple("abcd")),
    **{t: within(t, np.full(len(getattr(data, t)), np.inf)) for t in ("dcs", "levels", "lanes")},
    "settings": within("settings", np.float64(7)),
    "constraints": within("constraints", (Novel(0.9), Novel(0.5, 2))),
    "instance": replace(data, novel={"holding_cost": 2.5}),
    "table": replace(data, novel_table=data.levels),
}
for name, instance in instances.items():
    assert (instance.fingerprint == data.fingerprint) == (name == "instance"), name
    other, study = through_a_file(workspace.add_study(name, instance))
    assert other.data(study.data) == instance != data, name

results = {
    "design": replace(result, design=replace(result.design, novel={"a": "b"})),
    "progress": replace(result, history=(replace(result.history[0], novel="a"),)),
    "result": replace(result, novel=(Novel(0.9, 1.5),)),
}
for name, result in results.items():
    workspace.save(study := workspace.add_study(name, data), Scenario(), result)
    other, study = through_a_file(study)
    again = other.scenarios(study.id)[0].result
    assert (again.design, again.history, again.novel) == (
        result.design, result.history, result.novel
    ), name

scenario = Scenario(novel_change=2.0)
workspace.save(study := workspace.add_study("scenario", data), scenario)
other, study = through_a_file(study)
assert other.scenarios(study.id)[0].scenario == scenario
assert scenario_from_json(scenario_to_json(scenario)) == scenario
(folder / "scenario.json").write_text(scenario_to_json(scenario))
"""
USES = ["customers", "dcs", "levels", "lanes", "settings", "constraints", "instance", "table"]
USES += ["design", "progress", "result", "scenario"]


@pytest.fixture(scope="module")
def newer(tmp_path_factory):
    """Runs Python with the changed copy in place of locinv."""
    root = tmp_path_factory.mktemp("newer")
    model = shutil.copytree(Path(locinv.__file__).parent, root / "locinv") / "model"
    waiting = dict(ADDED)
    for path in model.glob("*.py"):
        tree = ast.parse(path.read_text("utf-8"))
        for node in [n for n in tree.body if isinstance(n, ast.ClassDef) and n.name in waiting]:
            node.body += ast.parse(waiting.pop(node.name)).body
            tree.body.insert(1, ast.parse("from locinv.model.novel import Novel").body[0])
            path.write_text(ast.unparse(tree), "utf-8")
    (model / "novel.py").write_text(NOVEL)
    assert not waiting

    def run(script, *arguments):
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(map(str, (root, HERE.parents[1])))
        }
        command = [sys.executable, "-P", "-c", script, *arguments]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr

    return run


@pytest.fixture(scope="module")
def written(newer, tmp_path_factory):
    folder = tmp_path_factory.mktemp("written")
    shutil.copy(HERE / "v0_1_0" / "workspace.sqlite", folder)
    newer(USE_THEM, folder)
    return folder


def test_old_work_opens_with_the_same_fingerprints(newer, tmp_path):
    script = """
import pathlib, sys
from tests.releases import test_stored_work as old
assert old.locinv.Scenario().novel_change == 1
folder = pathlib.Path(sys.argv[1])
old.test_the_workspace(old.Workspace(folder / "workspace.sqlite"))
old.test_the_study_file_and_its_export(folder)
old.test_the_scenario_file()
"""
    shutil.copy(HERE / "v0_1_0" / "workspace.sqlite", tmp_path)
    newer(script, tmp_path)


@pytest.mark.parametrize("use", USES)
def test_a_field_that_we_do_not_know_is_refused_by_name(written, tmp_path, use):
    workspace = Workspace(written / "workspace.sqlite")
    (study,) = (study for study in workspace.studies() if study.name == use)
    with pytest.raises(InputError, match=r"newer locinv.*'novel.*Upgrade"):
        _ = workspace.instance(study), [saved.result for saved in workspace.scenarios(study.id)]

    mine = Workspace(tmp_path / "mine.sqlite")
    with pytest.raises(InputError, match=r"newer locinv.*'novel.*Upgrade"):
        import_study(mine, (written / f"{use}.locinv").read_bytes())
    assert mine.studies() == []


def test_so_is_one_in_a_scenario_file(written):
    with pytest.raises(InputError, match=r"'novel_change'.*newer locinv"):
        scenario_from_json((written / "scenario.json").read_text())
