"""Saved work: studies, each an instance with its scenarios and their results."""

from locinv.workspace.database import workspace_path
from locinv.workspace.exchange import export_study, import_study
from locinv.workspace.records import Saved, Study
from locinv.workspace.store import Workspace

__all__ = ["Saved", "Study", "Workspace", "export_study", "import_study", "workspace_path"]
