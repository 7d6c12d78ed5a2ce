"""Has the C library give large blocks back to the system as soon as they are freed."""

import ctypes
import sys

LARGE_BYTES = 4 * 2**20
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # of glibc's `mallopt`


def return_large_blocks() -> None:
    """It holds for the whole process, so it is for a command and not for the Python interface.

    By itself glibc keeps freed blocks of up to 32 MB, apart for each thread. The copies that each
    checkpoint needs would then add up. Other C libraries are left as they are.
    """
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, LARGE_BYTES)
        mallopt(_M_TRIM_THRESHOLD, 2 * LARGE_BYTES)  # the ratio that it would keep by itself
        mallopt(_M_ARENA_MAX, 1)
