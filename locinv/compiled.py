"""Compiling with Numba, and keeping the result between runs."""

import hashlib
import sys
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar, cast

from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function. It releases the GIL, so threads run it side by side."""
    return _compile(function)


def lean_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, sparing it the counting of array references."""
    return _compile(function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """A `lean_kernel` that only other kernels call, and that is merged into them."""
    import numba

    options = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(function, **options, **_COMMON))


def pasted_kernel(function: Function) -> Function:
    """A large `inline_kernel` with one caller, not compiled on its own.

    Numba optimises a function again at each level of calls above it, so this shortens compilation.
    """
    import numba

    return cast(Function, numba.njit(function, inline="always", **_COMMON))


@cache
def cache_folder() -> Path:
    """In the user's own folder, as the install may be read-only.

    Numba misses a change to a kernel that is called from another file, so the name is a digest
    of all files that hold kernels, and of the one that stores them.
    """
    package = Path(__file__).parent
    digest = hashlib.sha256(f"{package} {sys.version} {version('numba')}".encode())
    for path in sorted(package.rglob("*.py")):
        source = path.read_bytes()
        if b"kernel\n" in source.replace(b"\r", b"") or path.name == "kernel_cache.py":
            digest.update(source)
    return user_cache_path("locinv", appauthor=False) / digest.hexdigest()[:16]


_COMMON = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def _compile(function: Function, **options: bool) -> Function:
    import numba

    from locinv import kernel_cache

    compiled = numba.njit(function, **options, **_COMMON)
    kernel_cache.attach(compiled, cache_folder())
    return cast(Function, compiled)
