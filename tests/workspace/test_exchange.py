import io
import json
import zipfile
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from locinv import InputError, Result, Scenario
from locinv.workspace import Workspace, export_study, import_study
from tests.tiny import SPLIT, TINY, with_columns

EDITED = with_columns(holding_cost=7)


@pytest.fixture
def packed(workspace, study):
    workspace.save(study, Scenario("Old"), Result(TINY, "heuristic", SPLIT, 100.0))
    study = workspace.edit_data(study, EDITED)
    workspace.save(study, Scenario("Größer", demand_scale=1.05))
    workspace.set_working(study.id, Scenario(z=1.0))
    return export_study(workspace, study)


@pytest.fixture
def colleague(tmp_path):
    return Workspace(tmp_path / "colleague.sqlite")


def rewritten(packed, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(packed)) as source, zipfile.ZipFile(out, "w") as copy:
        head = json.loads(source.read("study.json"))
        change(head)
        for name in source.namelist():
            copy.writestr(name, json.dumps(head) if name == "study.json" else source.read(name))
    return out.getvalue()


def test_a_colleague_gets_the_whole_study(packed, colleague):
    study = import_study(colleague, packed)
    old, grown = colleague.scenarios(study.id)
    assert colleague.data(study.data) == EDITED
    assert (old.current, old.result.instance, old.result.design) == (False, TINY, SPLIT)
    assert (grown.name, grown.scenario.demand_scale, grown.result) == ("Größer", 1.05, None)
    assert colleague.working(study.id).scenario == Scenario(z=1.0)
    assert import_study(colleague, packed).name == f"{study.name} (2)"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda head: head.update(version=99), "newer locinv"),
        (lambda head: head.update(format="other"), "not a study file"),
        (lambda head: head.update(data="missing"), "damaged"),
        (lambda head: head["scenarios"][1]["scenario"].update(demand_scale=-1), "demand_scale"),
        (lambda head: head["scenarios"][0]["result"].update(lower_bound=1e12), "damaged"),
    ],
)
def test_a_faulty_file_is_refused_whole(packed, colleague, change, message):
    with pytest.raises(InputError, match=message):
        import_study(colleague, rewritten(packed, change))
    assert colleague.studies() == []


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_damage_is_named_however_the_file_is_compressed(packed, colleague, method):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(packed)) as source, zipfile.ZipFile(out, "w", method) as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name))
    whole = out.getvalue()
    with pytest.raises(InputError, match="damaged"):
        import_study(colleague, whole[:60] + b"\xff" * 40 + whole[100:])
    assert colleague.data(import_study(colleague, whole).data) == EDITED


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.floats(0, 1), st.binary(max_size=4), st.booleans())
def test_a_damaged_file_gives_our_error_or_the_true_data(packed, colleague, where, noise, cut):
    at = int(where * len(packed))
    damaged = packed[:at] + noise + (b"" if cut else packed[at + len(noise) :])
    with suppress(InputError):
        assert colleague.data(import_study(colleague, damaged).data) == EDITED
