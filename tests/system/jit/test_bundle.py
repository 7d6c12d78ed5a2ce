from typing import NamedTuple

import numpy as np

from parallel_roster.system.jit.bundle import PartialKernel, opened
from parallel_roster.system.jit.compiler import kernel


class Parts(NamedTuple):
    is_on: bool
    table: np.ndarray
    factor: float


@kernel
def scale_row(bundle, row):
    parts, nothing, total = opened(bundle)
    for column in range(parts.table.shape[1] * parts.is_on):
        parts.table[row, column] *= parts.factor
        total[0] += parts.table[row, column]
    return nothing is None


def test_a_kernel_works_in_the_very_arrays_of_its_bundle():
    table, total = np.ones((2, 3), np.float32), np.zeros(1)
    scale = PartialKernel(scale_row, (Parts(True, table, 2.5), None, total))
    assert scale(1)
    table[0] = 2
    assert scale(0)
    assert (table.tolist(), total[0]) == ([[5] * 3, [2.5] * 3], 22.5)
