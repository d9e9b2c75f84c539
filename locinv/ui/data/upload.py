"""An import in progress: the files, the user's answers, and how they read together.

It lives beside the study and touches it only when the user accepts the result.
"""

from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any

import streamlit as st

from locinv.data.answers import Answers
from locinv.data.formats.sources import Source, open_files
from locinv.data.reading import Reading, examine


@dataclass
class Upload:
    files: dict[str, bytes] = field(default_factory=dict)
    answers: Answers = field(default_factory=Answers)
    name: str = ""
    round: int = 0  # a new one gives an empty file picker
    _source: Source | None = None
    _reading: Reading | None = None

    def reading(self) -> Reading:
        if self._source is None:
            self._source = open_files(self.files, self.answers.encoding)
            self._forget_all_but({sheet.label for sheet in self._source.sheets})
        if self._reading is None:
            self._reading = examine(self._source, self.answers, self.name)
        return self._reading

    @property
    def code_page(self) -> str | None:
        return self._source.code_page if self._source else None

    def add(self, files: dict[str, bytes]) -> None:
        """A file that has been mended replaces its namesake, and the other answers are kept."""
        if files:
            self.name = self.name or _name_for(list(files))
            self._set_files(self.files | files)

    def remove(self, name: str) -> None:
        self._set_files({other: data for other, data in self.files.items() if other != name})

    def clear(self) -> None:
        self._set_files({})

    def rename(self, name: str) -> None:
        self.name = name.strip() or self.name

    def answer(self, question: str, value: Any) -> None:
        self.answers, self._reading = replace(self.answers, **{question: value}), None
        if question == "encoding":
            self._source = None

    def answer_for(self, question: str, key: str, value: Any) -> None:
        """Set one entry of an answer that is a mapping, or with None take it back."""
        entries = {**getattr(self.answers, question), key: value}
        self.answer(question, {k: v for k, v in entries.items() if v is not None})

    def reread(self, question: str, label: str, value: Any) -> None:
        """Give a sheet another role or header row, under which its columns are matched afresh."""
        self.answer_for(question, label, value)
        columns = self.answers.columns.items()
        self.answer("columns", {k: v for k, v in columns if k.rpartition(".")[0] != label})

    def _set_files(self, files: dict[str, bytes]) -> None:
        self.files, self._source, self._reading = files, None, None
        self.round += 1
        if not files:
            self.answers, self.name = Answers(), ""

    def _forget_all_but(self, labels: set[str]) -> None:
        for question in ("tables", "header_rows", "columns"):
            entries = getattr(self.answers, question).items()
            kept = {k: v for k, v in entries if k in labels or k.rpartition(".")[0] in labels}
            self.answer(question, kept)


def current() -> Upload:
    upload: Upload = st.session_state.setdefault("upload", Upload())
    return upload


def _name_for(files: list[str]) -> str:
    return PurePath(files[0]).stem if len(files) == 1 else "My network"
