"""What the kernels assume of Numba's options that are not public."""

import numpy as np
import pytest
from numba.core.errors import NumbaError

from locinv import compiled


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, tmp_path):
    monkeypatch.setattr(compiled, "cache_folder", lambda: tmp_path)


def test_an_inline_kernel_is_merged_into_its_caller():
    @compiled.inline_kernel
    def doubled(values):
        return 2 * values[0]

    caller = compiled.lean_kernel(lambda values: doubled(values))
    assert caller(np.array([3.0])) == 6
    (code,) = caller.inspect_llvm().values()
    calls = [line for line in code.splitlines() if " call " in line]
    assert calls
    assert not [line for line in calls if "doubled" in line]


def test_a_lean_kernel_does_without_numbas_memory_management():
    def allocate(size):
        return len(np.zeros(size))

    with pytest.raises(NumbaError):
        compiled.lean_kernel(allocate)(3)
    assert compiled.kernel(allocate)(3) == 3
