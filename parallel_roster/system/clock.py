"""The clocks that differ between systems: the one for compiled code, and a thread's own."""

import sys
import time
from typing import NamedTuple


class NativeClock(NamedTuple):
    """A C function that takes some `int`s, and then a pointer to the 64-bit fields it fills."""

    function: str
    arguments: tuple[int, ...]
    nanoseconds: tuple[int, ...]  # that one step of each field stands for
    address: int | None = None  # None for a function of the C library, which LLVM finds itself


def native_clock() -> NativeClock:
    """This system's clock."""
    if sys.platform == "win32":
        import ctypes

        counter = ctypes.WinDLL("kernel32").QueryPerformanceCounter
        tick = max(1, round(time.get_clock_info("perf_counter").resolution * 1e9))  # mostly 100
        address = ctypes.cast(counter, ctypes.c_void_p).value
        return NativeClock("QueryPerformanceCounter", (), (tick,), address)
    return NativeClock("clock_gettime", (time.CLOCK_MONOTONIC,), (10**9, 1))


def own_seconds() -> float:
    """A clock by which a thread can time its work, while no other thread of the process runs.

    It leaves out the time that other processes take. But Windows counts that in steps of 16 ms.
    """
    return time.perf_counter() if sys.platform == "win32" else time.thread_time()
