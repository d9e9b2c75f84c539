"""A program written against release 0.1.0 keeps working."""

import shutil

import pytest

from locinv.resources import SAMPLE_DATA
from tests.releases.v0_1_0 import program


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("part", program.PARTS, ids=lambda part: part.__name__)
def test_the_program(part, tmp_path, monkeypatch):
    shutil.copytree(SAMPLE_DATA, tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    part()
