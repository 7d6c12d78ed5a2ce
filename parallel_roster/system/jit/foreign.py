"""Lets a kernel call a C function whose address it is given, and so still be cached."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

_INT, _WORD = ir.IntType(32), ir.IntType(64)


@intrinsic
def call_c(_typer: Any, address: Any, words: Any) -> Any:
    """Calls a function that returns an `int`, with a tuple of up to seven 64-bit words.

    Each may stand for a pointer or for a narrower integer, as so few arguments get a register or
    a slot of their own on every 64-bit system.
    """

    def emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        kind = ir.FunctionType(_INT, [_WORD] * len(words))
        arguments = [builder.extract_value(args[1], index) for index in range(len(words))]
        return builder.call(builder.inttoptr(args[0], kind.as_pointer()), arguments)

    return types.int32(address, words), emit
