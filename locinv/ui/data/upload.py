"""An import in progress: the files, the user's answers, and how they read together.

It lives beside the study and touches it only when the user accepts the result.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory
from typing import Any

import streamlit as st

from locinv.data.answers import Answers
from locinv.data.findings import Unused
from locinv.data.limits import SUFFIXES
from locinv.jobs import Job
from locinv.ui import launch, visitor
from locinv.ui.data import reader
from locinv.ui.text import escape

_FIRST_ANSWERS = Answers(use_names=True)
_EITHER_OR = (("assume", "leave_out"), ("group_nearby", "group_postal"))
_ABOUT_SHEETS = ("tables", "header_rows", "columns")


@dataclass
class Upload:
    files: dict[str, Path] = field(default_factory=dict)
    others: tuple[Unused, ...] = ()
    answers: Answers = _FIRST_ANSWERS
    name: str = ""
    round: int = 0  # a new one gives an empty file picker
    _folder: TemporaryDirectory[str] | None = None  # it is deleted with this object
    _job: Job | None = None
    _last_read: tuple[Answers, reader.Outcome] | None = None  # the files as they are now
    _set_aside: Answers | None = None  # until it is known which sheets the new files have

    def outcome(self) -> reader.Outcome:
        """Wait for the worker. An answer that it refuses is taken back, and the user is told."""
        if self._last_read is not None and self._last_read[0] == self.answers:
            return self._last_read[1]
        if self._job is None:
            self._job = reader.start(reader.Request(self.files, self.others, self.answers))
        _wait_for(self._job)
        outcome = reader.outcome_of(self._job)
        if outcome.reading is not None:
            self._last_read = self.answers, outcome
            if self._set_aside is not None:
                self._take_up(self._set_aside, {sheet.label for sheet in outcome.reading.sheets})
                return self.outcome()
        elif self._last_read is not None:
            st.toast(escape(" ".join(map(str, outcome.refusal))), duration="long")
            self._set_answers(self._last_read[0])
            return self._last_read[1]
        return outcome

    def add(self, contents: Mapping[str, bytes]) -> None:
        """A file that has been mended replaces its namesake, and the other answers are kept."""
        if not contents:
            return
        self._folder = self._folder or TemporaryDirectory(
            prefix="locinv-", ignore_cleanup_errors=True
        )
        saved = {
            name: Path(self._folder.name, f"{self.round}-{i}") for i, name in enumerate(contents)
        }
        for name, path in saved.items():
            path.write_bytes(contents[name])
        self.name = self.name or _name_for(list(contents))
        self._set_files(self.files | saved)

    def remove(self, name: str) -> None:
        self._set_files({other: path for other, path in self.files.items() if other != name})

    def clear(self) -> None:
        self._set_files({})

    def rename(self, name: str) -> None:
        self.name = name.strip() or self.name

    def answer(self, question: str, value: Any, key: str | None = None) -> None:
        """With a `key`, set one entry of an answer that is a mapping, or with None take it back."""
        changes = {question: value}
        if key is not None:
            entries = {**getattr(self.answers, question), key: value}
            changes[question] = {k: v for k, v in entries.items() if v is not None}
        if question in ("tables", "header_rows"):  # its columns are then matched afresh
            columns = self.answers.columns.items()
            changes["columns"] = {k: v for k, v in columns if k.rpartition(".")[0] != key}
        for other in (name for pair in _EITHER_OR if question in pair for name in pair):
            changes.setdefault(other, getattr(_FIRST_ANSWERS, other))
        self._set_answers(replace(self.answers, **changes))

    def _set_answers(self, answers: Answers) -> None:
        if self._job is not None:
            self._job.cancel()
        self.answers, self._job = answers, None

    def _set_files(self, files: dict[str, Path]) -> None:
        self.files, self._last_read = files, None
        self.round += 1
        if files:
            self._set_aside = self._set_aside or self.answers
            self._set_answers(replace(self.answers, tables={}, header_rows={}, columns={}, only={}))
        else:
            self._set_answers(_FIRST_ANSWERS)
            self.name, self.others, self._folder, self._set_aside = "", (), None, None

    def _take_up(self, earlier: Answers, labels: set[str]) -> None:
        kept: dict[str, Any] = {
            question: {
                k: v
                for k, v in getattr(earlier, question).items()
                if k in labels or k.rpartition(".")[0] in labels
            }
            for question in _ABOUT_SHEETS
        }
        self._set_aside = None
        self._set_answers(replace(self.answers, **kept))


def current() -> Upload:
    upload: Upload = st.session_state.setdefault("upload", Upload())
    return upload


def file_picker() -> None:
    upload = current()
    key = f"files-{upload.round}"
    st.file_uploader(
        "Your files: CSV, a workbook, Parquet, GeoJSON or a zip",
        type=list(SUFFIXES),
        accept_multiple_files=True,
        key=key,
        on_change=lambda: upload.add({f.name: f.getvalue() for f in st.session_state.get(key, [])}),
        label_visibility="collapsed",
    )


def begin(path: Path, name: str, answers: Answers = _FIRST_ANSWERS) -> None:
    """Start an import of files that are on the server already."""
    from locinv.data.formats.sources import files_at  # the first page does without the reader

    files, others = files_at(path)
    st.session_state.upload = Upload(files, tuple(others), answers, name, current().round + 1)


def take_up_files_given_at_launch() -> bool:
    """Whether there were any."""
    given = launch.preloaded_for(visitor.current().workspace.path, launch.Unsettled)
    if given is not None:
        begin(
            given.path, given.path.name if given.path.is_dir() else given.path.stem, given.answers
        )
    return given is not None


def _wait_for(job: Job) -> None:
    """Each update of the bar is a point at which a click can start the page again."""
    if job.wait(0.4):
        return
    bar = st.empty()
    while not job.wait(0.2):
        step, share = job.updates[-1] if job.updates else ("Reading the files", 0.0)
        bar.progress(share, escape(f"{step}…"))
    bar.empty()


def _name_for(files: list[str]) -> str:
    return PurePath(files[0]).stem if len(files) == 1 else "My network"
