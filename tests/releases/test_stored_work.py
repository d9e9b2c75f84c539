"""What release 0.1.0 stored opens whole, with its results still current."""

import json
import shutil
from pathlib import Path

import pytest

import locinv
from locinv.data.scenario_file import scenario_from_json
from locinv.workspace import Workspace, export_study, import_study
from tests.releases.write_fixtures import described, described_study

RELEASE = Path(__file__).with_name("v0_1_0")
EXPECTED = json.loads((RELEASE / "expected.json").read_text())
TOWNS = EXPECTED["studies"]["Towns"]


def assert_holds(found, expected, where="top"):
    """All that is expected is there. Only a record may have gained keys."""
    if isinstance(expected, dict):
        assert expected.keys() <= found.keys(), where
        if where.endswith((".assignment", "result.dcs", ".pins", ".held_levels")):
            assert expected.keys() == found.keys(), where
        for key, value in expected.items():
            assert_holds(found[key], value, f"{where}.{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for row, pair in enumerate(zip(found, expected, strict=True)):
            assert_holds(*pair, f"{where}[{row}]")
    elif isinstance(expected, float) and ".result." in where:  # priced afresh
        assert found == pytest.approx(expected, rel=1e-12, abs=1e-12), where
    else:
        assert found == expected, where


@pytest.fixture
def workspace(tmp_path):
    return Workspace(Path(shutil.copy(RELEASE / "workspace.sqlite", tmp_path)))


def test_the_workspace(workspace):
    studies = {study.name: study for study in workspace.studies()}
    assert list(studies) == list(EXPECTED["studies"])
    for name, study in studies.items():
        assert_holds(described_study(workspace, study), EXPECTED["studies"][name])
        assert workspace.study_of(workspace.instance(study)) == study
    assert workspace.preferences(studies["Towns"].id) == EXPECTED["preferences"]
    current = [saved.current for saved in workspace.scenarios(studies["Towns"].id)]
    assert current == [False, True, True, True, False]


def test_the_study_file_and_its_export(tmp_path):
    packed = (RELEASE / "study.locinv").read_bytes()
    for name in ("first", "second"):
        workspace = Workspace(tmp_path / f"{name}.sqlite")
        study = import_study(workspace, packed)
        assert_holds(described_study(workspace, study), TOWNS)
        packed = export_study(workspace, study)


def test_the_scenario_file():
    scenario = scenario_from_json((RELEASE / "scenario.json").read_bytes())
    assert_holds(described(scenario), TOWNS["scenarios"][2]["scenario"])


def test_the_workbook_is_the_data_of_its_study(workspace):
    instance = locinv.read(RELEASE / "data.xlsx")
    assert_holds(described(instance), TOWNS["instance"] | {"name": "data"})
    assert workspace.study_of(instance).name == "Towns"
