"""Compiles kernels into the cache without running them, in several processes at once.

Numba compiles on one core. So each *worker* process finds out which kernels are wanted, and
compiles those that no other has in hand. These functions change Numba for the whole process, so
only a worker may call them.
"""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import partial
from pathlib import Path
from types import NoneType
from typing import Any, NamedTuple, get_args, get_type_hints

import numba
import numpy as np
from numba.core.registry import CPUDispatcher

from parallel_roster.system.jit.cache import module_folder
from parallel_roster.system.locks import holding_lock, open_lock_file, try_lock

_Signature = tuple[Any, ...]
_Lock = Callable[[Path], AbstractContextManager[None]]

_ENDLESS_SECONDS = 30  # a rehearsal that does not loop takes about one
_numbas_compile = CPUDispatcher.compile


class Wanted(NamedTuple):
    """A kernel, and Numba's types for the arguments that it is called with."""

    kernel: Any
    signature: _Signature


class _InOtherHands(BaseException):
    """Another worker is compiling a function that is needed. Numba would wrap an `Exception`."""


def kernels_called_by(rehearse: Callable[[], None]) -> list[Wanted]:
    """Runs `rehearse` with stand-ins for the kernels, and lists their calls.

    A stand-in fills the arrays among its arguments with zeros, and returns 1 or True.
    Kernels that take only numbers, such as `mix`, are small and called often, so they really run.
    """
    wanted: dict[Wanted, None] = {}
    give_up_at = time.process_time() + _ENDLESS_SECONDS

    def note(kernel: Any, signature: _Signature) -> Any:
        if all(isinstance(kind, numba.types.Number) for kind in signature):
            return _compile_in_turn(kernel, signature, holding_lock)
        wanted[Wanted(kernel, signature)] = None
        is_real = getattr(kernel, "steers", False)
        return kernel.py_func if is_real else partial(_pretend, kernel, give_up_at)

    with _compiling_by(note):
        rehearse()
    # Large arguments take longest, and a long task that begins last would leave the others idle.
    return sorted(wanted, key=lambda each: -len(str(each.signature)))


def compile_with_others(wanted: list[Wanted], done: Path) -> None:
    """Compiles into the cache. Kernel 3 of 14 is finished once `done` holds a file `3-of-14`."""

    def finishes(number: int, lock: _Lock = _lock_if_free) -> bool:
        note = done / f"{number}-of-{len(wanted)}"
        if not note.exists():
            with suppress(_InOtherHands), _compiling_by(partial(_compile_in_turn, lock=lock)):
                wanted[number].kernel.compile(wanted[number].signature)
                note.touch()
        return note.exists()

    left = list(range(len(wanted)))
    while left:
        if (number := next(filter(finishes, left), None)) is None:
            finishes(number := left[-1], holding_lock)  # all that is left has to wait
        left.remove(number)


@contextmanager
def _compiling_by(replacement: Callable[[Any, _Signature], Any]) -> Iterator[None]:
    CPUDispatcher.compile = lambda kernel, signature: replacement(kernel, signature)
    try:
        yield
    finally:
        CPUDispatcher.compile = _numbas_compile


@contextmanager
def _lock_if_free(lock: Path) -> Iterator[None]:
    descriptor = open_lock_file(lock)
    try:
        if try_lock(descriptor) is False:
            raise _InOtherHands
        yield
    finally:
        os.close(descriptor)


def _compile_in_turn(kernel: Any, signature: _Signature, lock: _Lock) -> Any:
    """Loads the function from the cache or compiles it, while no other worker can."""
    function = kernel.py_func
    folder = module_folder(function.__module__)
    is_inlined = all(map(kernel.targetoptions.get, ("forceinline", "no_cpython_wrapper")))
    if folder is None or signature in kernel.overloads or is_inlined:
        return _numbas_compile(kernel, signature)
    numba.config.CACHE_DIR = str(folder)
    kernel.enable_caching()  # of subroutines too, which is how workers hand them to each other
    # Callers are locked before their callees, and none calls itself, so no two wait in a ring.
    with lock(folder / f"{function.__name__}.lock"):
        return _numbas_compile(kernel, signature)


def _pretend(kernel: Any, give_up_at: float, *arguments: object) -> Any:
    if time.process_time() > give_up_at:
        raise RuntimeError(f"the rehearsal waits for a true result of {kernel.__name__}")
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            argument.fill(0)
    return _one(get_type_hints(kernel.py_func)["return"])


def _one(kind: Any) -> Any:
    """A value of a kernel's return type: None, 1, True, or a tuple of those."""
    if parts := get_args(kind):
        return tuple(map(_one, parts))
    if issubclass(kind, tuple):
        return kind(*map(_one, get_type_hints(kind).values()))
    return None if kind is NoneType else kind(1)
