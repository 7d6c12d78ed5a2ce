"""Where machine code is kept on disk, and for how long.

Numba's own cache misses edits to functions in other files, and fails where nothing is writable.
So each module's kernels get a folder that is named after everything their machine code depends on.
An edit leaves alone the kernels of every module that does not import the edited file.
"""

import hashlib
import os
import re
import shutil
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import numba
from llvmlite import binding as llvm

from parallel_roster.system.folders import is_own, temporary_cache, try_writing_in, user_cache
from parallel_roster.system.jit.sources import Sources

KEPT_DAYS = 60  # since a folder's last use; a planner may roster only once a month
_KEY_DIGITS = 16
_SOURCES = Sources(Path(__file__).parents[__name__.count(".") - 1])


@cache
def cache_folder() -> Path | None:
    """The folder that holds all machine code, or None if no place is writable."""
    homes = [user_cache(), temporary_cache()]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        homes.insert(0, Path(chosen))
    for home in homes:
        with suppress(OSError):
            home.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not is_own(home):  # another user's files would run as our code
                continue
            folder = home / "kernels"
            folder.mkdir(exist_ok=True)
            try_writing_in(folder)
            return folder
    return None


@cache
def module_folder(module: str) -> Path | None:
    """The folder for one module's machine code. A module outside the package has none."""
    return _used_folder(module_key(_SOURCES, module)) if module in _SOURCES else None


@cache
def build_folder() -> Path | None:
    """A folder for notes on what has been compiled, whose name changes with any kernel."""
    return _used_folder(build_key(_SOURCES))


def module_key(sources: Sources, module: str) -> str:
    """Changes with the processor, the versions, and each file that the module imports."""
    return _key(module, *(sources.digest(name) for name in sources.behind(module)))


def build_key(sources: Sources) -> str:
    """Changes with the key of any module that has kernels."""
    names = sources.behind(*sources.importers(f"{__package__}.compiler"))
    # Some versions of Numba drop their cache when only a file's time changes.
    return _key(*((sources.digest(name), sources.modified(name)) for name in names))


def prune() -> None:
    """Removes the folders that no run has used for `KEPT_DAYS`."""
    home, oldest = cache_folder(), time.time() - KEPT_DAYS * 24 * 3600
    for folder in home.iterdir() if home else ():
        with suppress(OSError):  # another run may be pruning too
            is_ours = re.fullmatch(f"[0-9a-f]{{{_KEY_DIGITS}}}", folder.name)
            if is_ours and folder.stat().st_mtime < oldest:
                shutil.rmtree(folder)


def _used_folder(key: str) -> Path | None:
    if home := cache_folder():
        with suppress(OSError):
            (home / key).mkdir(exist_ok=True)
            os.utime(home / key)
            return home / key
    return None


def _key(*facts: object) -> str:
    return hashlib.sha256(repr((_platform(), facts)).encode()).hexdigest()[:_KEY_DIGITS]


@cache
def _platform() -> tuple[object, ...]:
    config = numba.config
    settings = config.BOUNDSCHECK, int(config.OPT), config.CPU_NAME, config.CPU_FEATURES
    processor = llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    return __file__, sys.version, numba.__version__, settings, processor
