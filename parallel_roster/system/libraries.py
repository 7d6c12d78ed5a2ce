"""Finds a function among the shared libraries that this process has loaded."""

import ctypes
import sys
from types import ModuleType


def address_of(function: str, caller: ModuleType) -> int:
    """Of the C function that an extension module gets by that name, or 0 if that is not known.

    It looks where the linker does: first in the program, so that a profiler's wrapper is found,
    and then in the module's own libraries. Windows has no such search.
    """
    if sys.platform == "win32" or ctypes.sizeof(ctypes.c_void_p) != 8:
        return 0
    for library in (None, caller.__file__):
        if found := getattr(ctypes.CDLL(library), function, None):
            return ctypes.cast(found, ctypes.c_void_p).value or 0
    return 0
