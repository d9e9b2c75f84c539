"""What is written reads back identical, and no spreadsheet evaluates it."""

import csv
import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import locinv
from locinv.data.export.serialisation import from_bytes, to_bytes
from locinv.data.export.spreadsheets import workbook_bytes, zip_bytes
from locinv.data.export.template import template
from locinv.data.generate import STYLES, generate
from locinv.data.scenario_file import scenario_from_json, scenario_to_json
from locinv.model import InputError, LevelEdit, Scenario, explain_infeasibility
from tests.files import CLEAN, changed, instance_of, warnings_in

NAMES = ("=1+1", "+44", "-5", "@home", "'=x", "'quoted", "<b>x</b>", "*a* $5 $6", 'say "hi"; a,b',
         "two\nlines", "007", "1.10", "NA", "_x0041_", "{=A1}",
         "http://a.example", "東京", "demand")  # fmt: skip


def awkward():
    plain, random = generate(len(NAMES), 3, style="geographic"), np.random.default_rng(0)
    promised = np.where(np.arange(len(NAMES)) % 2, np.inf, random.random(len(NAMES)) + 5)
    customers = replace(
        plain.customers,
        ids=NAMES,
        demand=random.random(len(NAMES)) * 1000,  # some need all seventeen digits
        variance=random.random(len(NAMES)),
        promised_days=promised,
        current_dc=("=A",) * len(NAMES),
    )
    dcs = replace(plain.dcs, ids=("=A", "1", "-"), status=("open", "closed", "candidate"))
    return replace(plain, customers=customers, dcs=dcs, assumptions=("=Costs; in €, a guess", "B"))


INSTANCES = {
    "awkward": awkward(),
    "distances": instance_of(changed(lanes="dc,customer,distance\nKöln,NA,820\n")),
    **{style: generate(6, 3, style=style) for style in STYLES},
}


@pytest.mark.filterwarnings("ignore::locinv.data.problems.DataWarning")
@pytest.mark.parametrize("form", ["folder", "a.zip", "a.xlsx"])
@pytest.mark.parametrize("name", INSTANCES)
def test_reads_back_identical(tmp_path, name, form):
    locinv.write(INSTANCES[name], tmp_path / form)
    assert locinv.read(tmp_path / form) == INSTANCES[name]


def test_no_cell_is_a_formula(tmp_path):
    locinv.write(awkward(), tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert book["customers"]["A2"].value == "=1+1"

    locinv.write(awkward(), tmp_path / "folder")
    for file in (tmp_path / "folder").iterdir():
        for row in csv.reader(io.StringIO(file.read_text(encoding="utf-8-sig"))):
            assert not row[0].startswith(("=", "+", "-", "@"))


def test_a_table_left_from_another_instance_goes(tmp_path):
    locinv.write(INSTANCES["paper"], tmp_path)
    locinv.write(INSTANCES["geographic"], tmp_path)
    assert locinv.read(tmp_path) == INSTANCES["geographic"]


def test_what_cannot_be_written_is_refused(tmp_path):
    instance = INSTANCES["paper"]
    with pytest.raises(InputError, match="scenario"):
        locinv.write(Scenario(max_dcs=2).apply(instance), tmp_path)
    with pytest.raises(InputError, match=r"not as a\.csv"):
        locinv.write(instance, tmp_path / "a.csv")
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        locinv.write(instance, tmp_path / "file")


@pytest.mark.parametrize("pack", [zip_bytes, workbook_bytes])
def test_the_template_reads_as_it_is(pack):
    files = {"template": pack(template())}
    assert explain_infeasibility(instance_of(files)) == []
    assert warnings_in(files) == ""


@pytest.mark.parametrize("name", INSTANCES)
def test_bytes_keep_everything(name):
    instance = Scenario(min_dcs=1, max_transit_days=2.5).apply(INSTANCES[name])
    again = from_bytes(to_bytes(instance))
    assert (again, again.name) == (instance, instance.name)


def test_damaged_bytes_are_refused():
    packed = to_bytes(instance_of(CLEAN))
    for damaged in (b"", packed[:-40], packed.replace(b"small", b"SMALL")):
        with pytest.raises(InputError, match="damaged"):
            from_bytes(damaged)


def test_a_scenario_file_reads_back():
    scenario = Scenario(
        "Ünder “stress”", z=2.5, pins={"007": "A"}, level_edits=(LevelEdit("A", "1", 5, 6),)
    )
    again = scenario_from_json(scenario_to_json(scenario).encode("utf-8-sig"))
    assert (again, again.name) == (scenario, scenario.name)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{", "not JSON"),
        ("[]", "not a scenario file"),
        ('{"format": "locinv-scenario", "version": 2}', "needs an upgrade"),
        ('{"format": "locinv-scenario", "version": 1, "scenario": 3}', "must be an object"),
        ('{"format": "locinv-scenario", "version": 1, "scenario": {"z": NaN}}', "finite"),
    ],
)
def test_a_bad_scenario_file_is_explained(text, cause):
    with pytest.raises(InputError, match=cause):
        scenario_from_json(text)
