"""Kernels on a Numba that lacks what it does not document."""

from tests.commands import command

WITHOUT_PRIVATE_NAMES = """
import numba, numpy as np
from numba.core.cpu import CPUTargetOptions

for name in ("_nrt", "no_cfunc_wrapper", "no_cpython_wrapper", "forceinline"):
    delattr(next(kind for kind in CPUTargetOptions.__mro__ if name in vars(kind)), name)

from parallel_roster.system.jit.compiler import inlined, kernel, subroutine

double = inlined(lambda number: 2 * number)
total = subroutine(lambda numbers: double(numbers[0]) + double(numbers[1]))
assert kernel(lambda numbers: total(numbers))(np.array([1, 20], np.int16)) == 42
assert "_nrt" not in total.targetoptions
"""


def test_kernels_still_compile_without_numbas_undocumented_options():
    result = command(program=("-c", WITHOUT_PRIVATE_NAMES))
    assert result.returncode == 0, result.stderr


def test_no_option_is_dropped_with_this_version():
    from parallel_roster.system.jit import compiler

    assert all(map(compiler._may_pass, compiler._UNDOCUMENTED))
