"""A vector of 32 floats that kernels keep in registers.

Numba vectorises a loop only under fragile conditions, and short loops pay more for their set-up
than for their work. These operations are vector instructions by construction: LLVM splits each
into as many as the processor needs (four with AVX2). Nothing here checks bounds.
"""

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from parallel_roster.system.jit.arrays import Floats
from parallel_roster.system.jit.compiler import inlined

LANES = 32
INFINITY = np.float32(np.inf)

_CACHE_LINE_BYTES = 64
_INDEX = ir.IntType(32)


class LanesType(types.Type):  # type: ignore[misc]
    """Numba's type for a vector of `count` floats."""

    def __init__(self, count: int) -> None:
        self.count = count
        super().__init__(name=f"Lanes{count}")


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, ir.VectorType(ir.FloatType(), numba_type.count))


def padded(count: int) -> int:
    """The least whole number of vectors' lanes that holds `count`."""
    return -(-count // LANES) * LANES


def aligned(shape: tuple[int, ...], value: float | np.float32) -> Floats:
    """A filled array that begins on a cache line, so that whole vectors straddle no more lines."""
    size = math.prod(shape)
    memory = np.full(size + LANES, value, np.float32)
    skip = -memory.ctypes.data % _CACHE_LINE_BYTES // memory.itemsize
    return memory[skip : skip + size].reshape(shape)


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any, count: int) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    vector = ir.VectorType(context.get_data_type(kind.dtype), count)
    return builder.bitcast(builder.gep(data, [index]), vector.as_pointer())


def loader(count: int) -> Any:
    """Makes the function that reads `count` lanes from a flat index of a float32 or int32 array."""

    def load(_typer: Any, array: Any, _index: Any) -> Any:
        def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
            lanes = builder.load(
                _address(context, builder, array, args[0], args[1], count), align=4
            )
            if array.dtype == types.int32:
                return builder.sitofp(lanes, ir.VectorType(ir.FloatType(), count))
            return lanes

        if array.dtype not in (types.float32, types.int32) or array.layout != "C":
            return None
        return LanesType(count)(array, types.intp), emit

    return intrinsic(load)


def splatter(count: int) -> Any:
    """Makes the function that puts one number in each of `count` lanes."""

    def splat(_typer: Any, _value: Any) -> Any:
        def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
            empty = ir.VectorType(ir.FloatType(), count)(ir.Undefined)
            first = builder.insert_element(empty, args[0], _INDEX(0))
            return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, count)(None))

        return LanesType(count)(types.float32), emit

    return intrinsic(splat)


load, splat = loader(LANES), splatter(LANES)


@intrinsic
def store(_typer: Any, array: Any, _index: Any, lanes: Any) -> Any:
    """Writes lanes from a flat index of a float32 array onwards."""

    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> None:
        address = _address(context, builder, array, args[0], args[1], lanes.count)
        builder.store(args[2], address, align=4)

    if array.dtype != types.float32 or array.layout != "C":
        return None
    return types.void(array, types.intp, lanes), emit


@intrinsic
def add(_typer: Any, left: Any, _right: Any) -> Any:
    """The sum in each lane."""
    return left(left, left), lambda _context, builder, _signature, args: builder.fadd(*args)


@intrinsic
def subtract(_typer: Any, left: Any, _right: Any) -> Any:
    """The difference in each lane."""
    return left(left, left), lambda _context, builder, _signature, args: builder.fsub(*args)


@intrinsic
def multiply(_typer: Any, left: Any, _right: Any) -> Any:
    """The product in each lane."""
    return left(left, left), lambda _context, builder, _signature, args: builder.fmul(*args)


def _choose(comparison: str, lanes: LanesType) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.select(builder.fcmp_ordered(comparison, *args), *args)

    return lanes(lanes, lanes), emit


@intrinsic
def minimum(_typer: Any, left: Any, _right: Any) -> Any:
    """The smaller number in each lane."""
    return _choose("<", left)


@intrinsic
def maximum(_typer: Any, left: Any, _right: Any) -> Any:
    """The larger number in each lane."""
    return _choose(">", left)


@inlined
def min_plus(best: Any, left: Any, right: Any) -> Any:
    """The step of a shortest path: in each lane, the less of `best` and `left + right`."""
    return minimum(best, add(left, right))
