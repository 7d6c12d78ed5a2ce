"""A vector of 32 floats that kernels keep in registers.

Numba vectorises a loop only under fragile conditions, and short loops pay more for their set-up
than for their work. These operations are vector instructions by construction: LLVM splits each
into as many as the processor needs (four with AVX2). Vectors take `+`, `-` and `*`, where a number
stands for itself in each lane. Nothing here checks bounds.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from parallel_roster.system.jit.arrays import Floats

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
    memory = np.zeros(size + LANES, np.float32)  # whose pages cost nothing until they are used
    if value:
        memory[:] = value
    skip = -memory.ctypes.data % _CACHE_LINE_BYTES // memory.itemsize
    return memory[skip : skip + size].reshape(shape)


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any, count: int) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    vector = ir.VectorType(context.get_data_type(kind.dtype), count)
    return builder.bitcast(builder.gep(data, [index]), vector.as_pointer())


def loader(count: int) -> Any:
    """Makes the function that reads `count` lanes from a flat index of an array."""

    def load(_typer: Any, array: Any, _index: Any) -> Any:
        def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
            address = _address(context, builder, array, args[0], args[1], count)
            lanes = builder.load(address, align=array.dtype.bitwidth // 8)
            if array.dtype != types.float32:
                return builder.sitofp(lanes, ir.VectorType(ir.FloatType(), count))
            return lanes

        if array.dtype not in (types.float32, types.int32, types.int16) or array.layout != "C":
            return None
        return LanesType(count)(array, types.intp), emit

    return intrinsic(load)


def _spread(builder: Any, number: Any, count: int) -> Any:
    empty = ir.VectorType(ir.FloatType(), count)(ir.Undefined)
    first = builder.insert_element(empty, number, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, count)(None))


def splatter(count: int) -> Any:
    """Makes the function that puts one number in each of `count` lanes."""

    def splat(_typer: Any, _value: Any) -> Any:
        return LanesType(count)(types.float32), lambda _c, b, _s, args: _spread(b, args[0], count)

    return intrinsic(splat)


load, splat = loader(LANES), splatter(LANES)


@intrinsic
def store(_typer: Any, array: Any, _index: Any, lanes: Any) -> Any:
    """Writes lanes from a flat index of a float32 array or, if they are whole, an int16 one."""

    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> None:
        address = _address(context, builder, array, args[0], args[1], lanes.count)
        value = args[2]
        if array.dtype == types.int16:
            value = builder.fptosi(value, ir.VectorType(ir.IntType(16), lanes.count))
        builder.store(value, address, align=array.dtype.bitwidth // 8)

    if array.dtype not in (types.float32, types.int16) or array.layout != "C":
        return None
    return types.void(array, types.intp, lanes), emit


def _define(operation: Any, emit: Callable[[Any, Any, Any], Any]) -> None:
    """Teaches Numba an operation on two vectors, or on a vector and a number."""

    def result(left: Any, right: Any) -> Any:
        return next((kind for kind in (left, right) if isinstance(kind, LanesType)), None)

    def lower(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def as_vector(value: Any, kind: Any) -> Any:
            if isinstance(kind, LanesType):
                return value
            number = context.cast(builder, value, kind, types.float32)
            return _spread(builder, number, signature.return_type.count)

        return emit(builder, *map(as_vector, args, signature.args))

    type_callable(operation)(lambda _context: result)
    for kinds in ((LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType)):
        lower_builtin(operation, *kinds)(lower)


def minimum(left: Any, right: Any) -> Any:
    """The smaller number in each lane."""
    return np.minimum(left, right)


def maximum(left: Any, right: Any) -> Any:
    """The larger number in each lane."""
    return np.maximum(left, right)


_define(operator.add, ir.IRBuilder.fadd)
_define(operator.sub, ir.IRBuilder.fsub)
_define(operator.mul, ir.IRBuilder.fmul)
_define(operator.truediv, ir.IRBuilder.fdiv)
_define(minimum, lambda builder, *pair: builder.select(builder.fcmp_ordered("<", *pair), *pair))
_define(maximum, lambda builder, *pair: builder.select(builder.fcmp_ordered(">", *pair), *pair))
