import pytest

from locinv.workspace import Workspace
from tests.tiny import TINY


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "work.sqlite")


@pytest.fixture
def study(workspace):
    return workspace.study_of(TINY)
