"""Standard output that holds only results, and whose reader may leave early."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

_results: TextIO | None = None  # standard output, while `sys.stdout` leads elsewhere
failures: list[OSError] = []  # to write to standard output, as on a full disk


class _Outlet(io.FileIO):
    """Never fails, so that a command still saves its files and ends with its own status."""

    def __init__(self, descriptor: int, errors: list[OSError]) -> None:
        super().__init__(descriptor, "w", closefd=False)
        self._errors = errors

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if not reader_has_left(error):
                self._errors.append(error)
            return len(data)


def reader_has_left(error: OSError) -> bool:
    """As after `| head`. Windows may report that as an invalid argument."""
    return isinstance(error, ConnectionError) or (
        sys.platform == "win32" and error.errno == errno.EINVAL
    )


def take_over() -> None:
    """Replace this process's standard streams, other than terminals, with ones that never fail."""
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        if getattr(sys, name) is None:  # closed: the next file opened would take its place
            os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
            setattr(sys, name, os.fdopen(descriptor, "w" if descriptor else "r", closefd=False))
    if not sys.stderr.isatty():
        sys.stderr = _text(_Outlet(2, []), like=sys.stderr)
    if not sys.stdout.isatty():
        sys.stdout = _text(_Outlet(os.dup(1), failures), like=sys.stdout)
        os.dup2(2, 1)  # where libraries in C, and other processes, print


@contextmanager
def output(*, json_only: bool, for_good: bool) -> Iterator[None]:
    """Surrounds a command. With `json_only`, all but `results()` goes to standard error.

    `for_good` keeps it so afterwards, when a library may still print from a thread or at exit.
    """
    global _results
    _results = stdout = sys.stdout
    if isinstance(stdout, io.TextIOWrapper):
        stdout.reconfigure(errors="backslashreplace")  # for a name that the console cannot show
    if json_only:
        sys.stdout = sys.stderr
    try:
        yield
    finally:
        stdout.flush()
        if not for_good:
            _results, sys.stdout = None, stdout


def results() -> TextIO:
    return _results or sys.stdout


def _text(outlet: _Outlet, like: TextIO) -> TextIO:
    buffer = io.BufferedWriter(outlet)
    return io.TextIOWrapper(buffer, like.encoding, like.errors, line_buffering=True)
