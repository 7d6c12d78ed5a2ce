"""The decorators that turn a function into a kernel."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir

from parallel_roster.system.jit.cache import module_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels work in arrays that they are given. Switching off Numba's reference counting, which
# only allocation needs, keeps atomic operations out of the inner loops.
_OPTIONS: dict[str, bool | str] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_UNDOCUMENTED = ("_nrt", "no_cfunc_wrapper", "no_cpython_wrapper", "forceinline")


def kernel(function: Function, is_inlined: bool = False) -> Function:
    """Compiles a function that Python calls, and keeps its machine code on disk."""
    folder = module_folder(function.__module__)
    users_setting = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)  # read once, when a function is decorated
    try:
        return _compile(function, cache=folder is not None, nogil=True, forceinline=is_inlined)
    finally:
        numba.config.CACHE_DIR = users_setting


def inlined_kernel(function: Function) -> Function:
    """A kernel that another calls for each row, with so many arrays that the call would be felt."""
    return kernel(function, is_inlined=True)


def steering_kernel(function: Function) -> Function:
    """A kernel whose results decide which others are called. It must also run as plain Python,
    which is how `jit/ahead.py` runs it."""
    dispatcher: Any = kernel(function)
    dispatcher.steers = True
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """Compiles a short function that only kernels call, into each of its callers."""
    return _compile(function, no_cpython_wrapper=True, forceinline=True)


def pasted(function: Function) -> Function:
    """Has Numba itself paste a function into its callers, and never compile it alone.

    One that returns part of an array needs that. For one that calls a long chain of others, it
    saves optimising that whole chain once more.
    """
    return _compile(function, inline="always")


def subroutine(function: Function) -> Function:
    """Compiles a function that only kernels call, and that is too long to copy into each."""
    return _compile(function, no_cpython_wrapper=True)


def declared(module: Any, kind: Any, name: str) -> Any:
    """A function of LLVM or of the C library, for an intrinsic to call from this module."""
    return module.globals.get(name) or ir.Function(module, kind, name)


def _compile(function: Function, **options: bool | str) -> Function:
    """Numba does not document all that is used here, but kernels are only slower without it."""
    options = {name: value for name, value in (_OPTIONS | options).items() if _may_pass(name)}
    dispatcher = numba.njit(**options)(function)
    specialise: Any = getattr(dispatcher, "get_call_template", None)

    # Numba would compile a callee again for each width of integer, and for each literal.
    def with_wide_integers(arguments: Sequence[Any], keywords: dict[str, Any]) -> Any:
        wide = [
            numba.int64 if isinstance(kind, numba.types.Integer) else kind for kind in arguments
        ]
        return specialise(tuple(wide), keywords)

    dispatcher.get_call_template = with_wide_integers
    return cast(Function, dispatcher)


@cache
def _may_pass(option: str) -> bool:
    """Whether this version of Numba takes the option."""
    known = getattr(getattr(numba.njit(lambda: None), "targetdescr", None), "options", None)
    return option not in _UNDOCUMENTED or hasattr(known, option)
