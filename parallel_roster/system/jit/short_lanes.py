"""A vector of eight floats, for loops that are too short for the 32 of `lanes`.

The arithmetic of `lanes` works on both kinds. Nothing here checks bounds.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from parallel_roster.system.jit.compiler import declared
from parallel_roster.system.jit.lanes import LanesType, loader, splatter

SHORT = 8

load_short = loader(SHORT)
splat_short = splatter(SHORT)

_SHORT = LanesType(SHORT)


@intrinsic
def lane_sum(_typer: Any, _lanes: Any) -> Any:
    """The sum of the lanes, added in the same order on every processor."""

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        lanes, index = args[0], ir.IntType(32)
        for half in (4, 2, 1):
            low, high = (
                builder.shuffle_vector(lanes, lanes, ir.VectorType(index, half)([*chosen]))
                for chosen in (range(half), range(half, 2 * half))
            )
            lanes = builder.fadd(low, high)
        return builder.extract_element(lanes, index(0))

    return types.float32(_SHORT), emit


@intrinsic
def round_up(_typer: Any, _lanes: Any) -> Any:
    """The ceiling of each lane."""

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        kind = ir.FunctionType(args[0].type, [args[0].type])
        ceiling = declared(builder.module, kind, f"llvm.ceil.v{SHORT}f32")
        return builder.call(ceiling, args)

    return _SHORT(_SHORT), emit
