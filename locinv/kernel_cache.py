"""Numba's cache of compiled functions, changed so that no fault in it can stop a solve."""

import logging
import pickle
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps


def attach(compiled: Any, folder: Path) -> None:
    """Have a Numba function keep its machine code in `folder`, or where Numba falls back to."""
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        compiled._cache = _Cache(compiled.py_func, folder)
    except RuntimeError:  # nowhere to write
        _warn_once(folder)
    finally:
        numba.config.CACHE_DIR = theirs


class _Cache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        super().__init__(function)
        self._folder = folder
        self._cache_file: Any = _CheckedFiles(self._cache_file, folder.name)

    def save_overload(self, signature: object, compiled: object) -> None:
        try:
            super().save_overload(signature, compiled)
        except OSError:
            _warn_once(self._folder)


class _CheckedFiles:
    """Entries with a checksum, as damaged machine code would crash the process that loads it.

    Their keys hold the digest of the sources, which a folder that Numba falls back to lacks.
    """

    def __init__(self, files: Any, digest: str) -> None:
        self._files, self._digest = files, digest
        self.flush = files.flush

    def save(self, key: object, entry: object) -> None:
        content = dumps((key, entry))
        checked = (zlib.crc32(content), content)
        try:
            self._files.save((self._digest, key), checked)
        except Exception:  # a damaged index, which can unpickle as anything
            self._files.flush()
            self._files.save((self._digest, key), checked)

    def load(self, key: object) -> Any:
        """None, for Numba to compile afresh, unless the entry is whole and is for this key."""
        try:
            checksum, content = self._files.load((self._digest, key))
            if zlib.crc32(content) != checksum:
                return None
            saved_for, entry = pickle.loads(content)
        except Exception:  # missing, unreadable or damaged
            return None
        return entry if saved_for == key else None


@cache
def _warn_once(folder: Path) -> None:
    logging.getLogger("locinv").warning(
        "The compiled solver cannot be saved in %s, so the next start will compile it again.",
        folder.parent,
    )
