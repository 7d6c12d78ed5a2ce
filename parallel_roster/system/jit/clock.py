"""A clock that kernels can read, so that a unit's time is known without a call for each unit."""

from typing import Any

from llvmlite import binding as llvm
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from parallel_roster.system.clock import native_clock
from parallel_roster.system.jit.compiler import declared

_INT, _LONG = ir.IntType(32), ir.IntType(64)

_CLOCK = native_clock()
if _CLOCK.address:  # cached machine code holds the name alone, as the address changes
    llvm.add_symbol(_CLOCK.function, _CLOCK.address)


@intrinsic
def nanoseconds(_typer: Any) -> Any:
    """Reads the system's clock from inside a kernel."""

    def emit(_context: Any, builder: Any, _signature: Any, _args: Any) -> Any:
        with builder.goto_entry_block():  # or the stack would grow with each turn of a loop
            moment = builder.alloca(_LONG, size=len(_CLOCK.nanoseconds))
        arguments = [*map(_INT, _CLOCK.arguments), moment]
        kind = ir.FunctionType(_INT, [argument.type for argument in arguments])
        read = declared(builder.module, kind, _CLOCK.function)
        builder.call(read, arguments)
        total = _LONG(0)
        for field, step in enumerate(_CLOCK.nanoseconds):
            steps = builder.load(builder.gep(moment, [_INT(field)]))
            total = builder.add(total, builder.mul(steps, _LONG(step)))
        return total

    return types.int64(), emit
