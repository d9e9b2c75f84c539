"""No fault in the cache of compiled code stops a kernel from running."""

import shutil

import numba
import pytest

from locinv import kernel_cache


def triple(x):
    return 3 * x


def start(folder):
    """The kernel as a new process would have it."""
    compiled = numba.njit(triple)
    kernel_cache.attach(compiled, folder)
    return compiled


def comes_from_the_cache(folder):
    compiled = start(folder)
    assert compiled(14) == 42
    return bool(compiled.stats.cache_hits)


def with_other_machine_code(content):
    at = next(filter(lambda i: i > 0, map(content.find, (b"\x7fELF", b"\xcf\xfa", b".text"))))
    return content[: at + 64] + bytes(400) + content[at + 464 :]


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbi", lambda content: b""),
        ("nbi", lambda content: content[:-30]),
        ("nbc", lambda content: b"nonsense"),
        ("nbc", with_other_machine_code),
    ],
)
def test_a_damaged_file_is_compiled_again_and_replaced(tmp_path, suffix, damage):
    assert not comes_from_the_cache(tmp_path)
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert not comes_from_the_cache(tmp_path)
    assert comes_from_the_cache(tmp_path)


def test_code_for_other_types_is_not_taken(tmp_path):
    compiled = start(tmp_path)
    assert (compiled(1), compiled(0.5)) == (3, 1.5)
    for_ints, for_floats = sorted(tmp_path.rglob("*.nbc"))
    shutil.copy(for_floats, for_ints)  # as when two processes number their entries at once
    assert not comes_from_the_cache(tmp_path)


@pytest.mark.parametrize("blocked", ["*.nbi", "*.nbc", "*"])
def test_a_cache_that_cannot_be_written_gives_one_warning(tmp_path, caplog, blocked):
    start(tmp_path)(1)
    kernels = start(tmp_path), start(tmp_path)
    path = next(tmp_path.rglob(blocked))
    if path.is_dir():  # permissions would not stop an administrator
        shutil.rmtree(path)
        path.touch()
    else:
        path.unlink()
        path.mkdir()
    assert [kernel(14) for kernel in kernels] == [42, 42]
    assert caplog.text.count("cannot be saved") == 1
