"""From a folder, a zip or a handful of uploads to sheets, within the limit on bytes."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from locinv.data import limits
from locinv.data.findings import Unused
from locinv.data.formats.code_pages import CODE_PAGES, guess_code_page
from locinv.data.formats.delimited import TextSheet
from locinv.data.formats.encodings import require_text, unicode_encoding
from locinv.data.formats.geojson import geojson_sheet, is_geojson
from locinv.data.formats.parquet import PARQUET, ParquetSheet
from locinv.data.formats.sheet import Sheet
from locinv.data.formats.workbooks import OLD_EXCEL, ZIP, is_workbook, workbook_sheets
from locinv.data.problems import DataError, Problem, Remedy, quote
from locinv.model import InputError

_DEEPEST_ZIP = 2
_BROKEN_ZIP = (
    zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError,
)  # fmt: skip
_NO_TABLE = "it is not a table"


@dataclass
class Source:
    """The sheets of one import, and what there is to say about opening them."""

    sheets: list[Sheet] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)
    code_page: str | None = None  # of the files that are not Unicode, if there are any


def open_path(path: Path, encoding: str | None = None) -> Source:
    files, others = files_at(path)
    return open_paths(files, encoding, others)


def open_paths(
    files: Mapping[str, Path], encoding: str | None = None, others: Iterable[Unused] = ()
) -> Source:
    with _refusing_the_unreadable():
        limits.check_total_bytes(", ".join(files), sum(p.stat().st_size for p in files.values()))
        contents = {name: path.read_bytes() for name, path in files.items()}
    return open_files(contents, encoding, others)


def files_at(path: Path) -> tuple[dict[str, Path], list[Unused]]:
    """The file at `path`, or the tables in that folder or in the one folder inside it; and what
    else is there."""
    with _refusing_the_unreadable():
        if not path.is_dir():
            return {path.name: path}, []
        inside = [p for p in sorted(path.iterdir()) if not _is_clutter(p.name)]
        tables = [p for p in inside if p.is_file() and _is_table(p.name)]
        folders = [p for p in inside if p.is_dir()]
    others = [Unused(p.name, why=_NO_TABLE) for p in inside if p not in tables + folders]
    if not tables and len(folders) == 1 and not folders[0].is_symlink():
        files, further = files_at(folders[0])
        return files, others + further
    others += [Unused(p.name, why="it is a folder") for p in folders]
    return {p.name: p for p in tables}, others


def open_files(
    files: Mapping[str, bytes], encoding: str | None = None, others: Iterable[Unused] = ()
) -> Source:
    """What a file is, its first bytes decide: many an export named .xls is text."""
    source = Source(unused=list(others))
    unzipper = _Unzipper(source)
    contents: dict[str, bytes] = {}
    for name, data in files.items():
        for label, content in unzipper.files(name, data):
            contents[f"{name}/{label}" if label in contents else label] = content

    binary = (ZIP, OLD_EXCEL, PARQUET)
    unicode = {n: unicode_encoding(d) for n, d in contents.items() if not d.startswith(binary)}
    if legacy := {label: contents[label] for label in unicode if unicode[label] is None}:
        source.code_page = encoding or _guess(source, legacy)
    for label in sorted(contents, key=lambda label: label not in unicode):
        stem, data = PurePosixPath(label).stem, contents[label]
        try:
            if data.startswith(PARQUET):
                source.sheets.append(ParquetSheet(label, stem, data))
            elif label not in unicode:
                source.sheets += workbook_sheets(label, stem, data)
            elif is_geojson(data):
                source.sheets.append(geojson_sheet(label, stem, data))
            elif label.lower().endswith("json"):
                source.unused.append(Unused(label, why="it is not GeoJSON"))
            else:
                used = unicode[label] or source.code_page or "utf-8"
                require_text(label, data, used)
                source.sheets.append(TextSheet(label, stem, data, used))
        except DataError as error:
            source.problems += error.problems
        _check_count(len(source.sheets))
    return source


class _Unzipper:
    """Unpacks zips, and keeps count of the bytes so that it can refuse before it unpacks them."""

    def __init__(self, source: Source) -> None:
        self._source, self._bytes = source, 0

    def files(self, label: str, data: bytes, depth: int = 0) -> Iterator[tuple[str, bytes]]:
        if not data.startswith(ZIP) and not label.lower().endswith(".zip"):
            self._spend(label, len(data))
            yield label, data
            return
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if is_workbook(archive):
                    unzipped = sum(entry.file_size for entry in archive.infolist())
                    limits.check_bytes(label, unzipped)
                    self._spend(label, unzipped)
                    yield label, data
                    return
                if depth == _DEEPEST_ZIP:
                    raise InputError(f"{label} is a zip in a zip in a zip. Unpack it first.")
                members = self._members(label, archive)
        except InputError:
            raise
        except _BROKEN_ZIP:
            message = "The file is damaged, cut short or protected by a password."
            self._source.problems.append(Problem(message, "Save or download it again.", label))
            return
        for name, content in members.items():
            yield from self.files(name, content, depth + 1)

    def _members(self, label: str, archive: zipfile.ZipFile) -> dict[str, bytes]:
        entries = {PurePosixPath(e.filename.replace("\\", "/")): e for e in archive.infolist()}
        files = [p for p, e in entries.items() if not e.is_dir()]
        files = [path for path in files if not any(map(_is_clutter, path.parts))]
        tables = [path for path in files if _is_table(path.name)]
        _check_count(len(tables))
        self._source.unused += [Unused(str(p), why=_NO_TABLE) for p in files if p not in tables]
        size = sum(entries[path].file_size for path in tables)
        limits.check_total_bytes(label, self._bytes + size)
        one_folder = len({path.parent for path in tables}) == 1
        return {p.name if one_folder else str(p): archive.read(entries[p]) for p in tables}

    def _spend(self, label: str, size: int) -> None:
        self._bytes += size
        limits.check_total_bytes(label, self._bytes)


@contextmanager
def _refusing_the_unreadable() -> Iterator[None]:
    try:
        yield
    except FileNotFoundError as error:
        raise InputError(
            f"{error.filename} does not exist. Give a file, a folder or a zip."
        ) from None
    except OSError as error:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.") from error


def _guess(source: Source, files: dict[str, bytes]) -> str:
    code_page, sample = guess_code_page(files.values())
    source.warnings.append(
        Problem(
            f"The text is not Unicode, and is read as {CODE_PAGES.get(code_page, 'Windows')} "
            f"({code_page}): {quote(sample.replace(chr(0xA0), ' '))}.",
            "If that looks wrong, say which encoding it has.",
            ", ".join(files),
            remedies=(Remedy("encoding", "NAME"),),
        )
    )
    return code_page


def _check_count(sheets: int) -> None:
    if sheets > limits.MAX_SHEETS:
        raise InputError(
            f"There are more than {limits.MAX_SHEETS} files and sheets. Give one network's."
        )


def _is_table(name: str) -> bool:
    name = name.lower()
    return name.endswith(limits.SUFFIXES) and not name.startswith(("readme", "licen"))


def _is_clutter(name: str) -> bool:
    """What macOS and an open Excel leave beside a user's files."""
    return name.startswith((".", "~$", "__MACOSX"))
