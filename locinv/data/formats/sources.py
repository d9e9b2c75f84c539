"""From a folder, a zip or a handful of uploads to sheets, within the limit on bytes."""

import io
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from locinv.data.formats.delimited import TextSheet
from locinv.data.formats.encodings import CODE_PAGES, guess_code_page, to_utf8, unicode_encoding
from locinv.data.formats.sheet import Sheet
from locinv.data.formats.workbooks import OLD_EXCEL, ZIP, workbook_sheets
from locinv.data.limits import MAX_SHEETS, check_bytes
from locinv.data.problems import DataError, Problem, Remedy, quote
from locinv.model import InputError

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".zip")
_DEEPEST_ZIP = 2
_BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@dataclass
class Source:
    """The sheets of one import, and what there is to say about opening them."""

    sheets: list[Sheet] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    code_page: str | None = None  # of the files that are not Unicode, if there are any


def files_at(path: Path) -> dict[str, bytes]:
    """The file at `path`, or the tables in that folder, or in the one folder inside it."""
    try:
        paths = [path]
        if path.is_dir():
            inside = [p for p in sorted(path.iterdir()) if not _is_clutter(p.name)]
            paths = [p for p in inside if p.is_file() and _is_table(p.name)]
            folders = [p for p in inside if p.is_dir()]
            if not paths and len(folders) == 1 and not folders[0].is_symlink():
                return files_at(folders[0])
        check_bytes(str(path), sum(p.stat().st_size for p in paths))
        return {p.name: p.read_bytes() for p in paths}
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Give a folder, a zip or a workbook.") from None
    except OSError as error:
        raise InputError(f"{error.filename or path} cannot be read: {error.strerror}.") from error


def open_files(files: Mapping[str, bytes], encoding: str | None = None) -> Source:
    """What a file is, its first bytes decide: many an export named .xls is text."""
    source, unzipper = Source(), _Unzipper()
    texts: dict[str, bytes] = {}
    books: dict[str, bytes] = {}
    for name, data in files.items():
        for label, content in unzipper.files(name, data, source.problems):
            kind = books if content.startswith((ZIP, OLD_EXCEL)) else texts
            kind[f"{name}/{label}" if label in kind else label] = content

    unicode = {label: unicode_encoding(data) for label, data in texts.items()}
    if legacy := [label for label in texts if unicode[label] is None]:
        source.code_page = encoding or _guess(source, {label: texts[label] for label in legacy})
    for label, data in (texts | books).items():
        stem = PurePosixPath(label).stem
        try:
            if label in books:
                source.sheets += workbook_sheets(label, stem, data)
            else:
                used = unicode[label] or source.code_page or "utf-8"
                shown = used.upper().removesuffix("-SIG")
                source.sheets.append(TextSheet(label, stem, to_utf8(label, data, used), shown))
        except DataError as error:
            source.problems += error.problems
        _check_count(len(source.sheets))
    return source


class _Unzipper:
    """Unpacks zips, and keeps count of the bytes so that it can refuse before it unpacks them."""

    def __init__(self) -> None:
        self._bytes = 0

    def files(
        self, label: str, data: bytes, problems: list[Problem], depth: int = 0
    ) -> Iterator[tuple[str, bytes]]:
        if not data.startswith(ZIP) and not label.lower().endswith(".zip"):
            self._spend(label, len(data))
            yield label, data
            return
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                entries = archive.infolist()
                if any(entry.filename.startswith("xl/") for entry in entries):
                    self._spend(label, sum(entry.file_size for entry in entries))
                    yield label, data
                    return
                if depth == _DEEPEST_ZIP:
                    raise InputError(f"{label} is a zip in a zip in a zip. Unpack it first.")
                members = self._members(label, archive)
        except InputError:
            raise
        except _BROKEN_ZIP:
            message = "The file is damaged, cut short or protected by a password."
            problems.append(Problem(message, "Save or download it again.", label))
            return
        for name, content in members.items():
            yield from self.files(name, content, problems, depth + 1)

    def _members(self, label: str, archive: zipfile.ZipFile) -> dict[str, bytes]:
        entries = {PurePosixPath(e.filename.replace("\\", "/")): e for e in archive.infolist()}
        tables = [p for p in entries if _is_table(p.name) and not any(map(_is_clutter, p.parts))]
        _check_count(len(tables))
        check_bytes(label, self._bytes + sum(entries[path].file_size for path in tables))
        one_folder = len({path.parent for path in tables}) == 1
        return {p.name if one_folder else str(p): archive.read(entries[p]) for p in tables}

    def _spend(self, label: str, size: int) -> None:
        self._bytes += size
        check_bytes(label, self._bytes)


def _guess(source: Source, files: dict[str, bytes]) -> str:
    code_page, sample = guess_code_page(files.values())
    source.warnings.append(
        Problem(
            f"The text is not Unicode, and is read as {CODE_PAGES.get(code_page, 'Windows')} "
            f"({code_page}): {quote(sample)}.",
            "If that looks wrong, say which encoding it has.",
            ", ".join(files),
            remedies=(Remedy("encoding", "NAME"),),
        )
    )
    return code_page


def _check_count(sheets: int) -> None:
    if sheets > MAX_SHEETS:
        raise InputError(f"There are more than {MAX_SHEETS} files and sheets. Give one network's.")


def _is_table(name: str) -> bool:
    return name.lower().endswith(SUFFIXES) and not name.lower().startswith(("readme", "licen"))


def _is_clutter(name: str) -> bool:
    """What macOS and an open Excel leave beside a user's files."""
    return name.startswith((".", "~$", "__MACOSX"))
