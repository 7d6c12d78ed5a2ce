"""How systems differ over files: in names, in touching one that is open, and in syncing."""

import os
import re
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PurePath
from typing import TypeVar

Value = TypeVar("Value")

PATIENCE_SECONDS = 2.0  # a virus scanner, an indexer or `status` lets go of a file sooner
_POLL_SECONDS = 0.02
_SHARING_VIOLATION = 32  # the number of Windows' error for a file that another has open

# From "Naming Files, Paths, and Namespaces" in Microsoft's documentation.
_DEVICE = re.compile(r"CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(?:COM|LPT)[1-9¹²³]", re.IGNORECASE)
_FORBIDDEN = re.compile(r'[<>:"|?*\x00-\x1f]')


def name_fault(path: Path) -> str | None:
    """Why this system can have no file at the path, if its names alone tell."""
    return windows_name_fault(path) if sys.platform == "win32" else None


def windows_name_fault(path: PurePath) -> str | None:
    """Not all of these fail by themselves: `nul.csv` and `9:30.csv` would swallow the content."""
    for name in path.parts[bool(path.anchor) :]:
        if found := _FORBIDDEN.search(name):
            return f"Windows allows no {found[0]!r} in a name"
        if _DEVICE.fullmatch(stem := name.partition(".")[0].rstrip(" ")):
            return f"Windows keeps the name {stem} for a device"
        if name.endswith((".", " ")) and name != "..":
            return "Windows allows no point or space at the end of a name"
    return None


def real_path(path: Path) -> Path:
    """The absolute path without links. Windows cannot follow a device's name, which stays as is."""
    try:
        return path.resolve()
    except OSError:
        return path.absolute()


def way_to(path: Path, folder: Path) -> str:
    """The path from the folder, as all systems read it. To another drive there is no such way."""
    try:
        return Path(os.path.relpath(real_path(path), real_path(folder))).as_posix()
    except ValueError:
        return real_path(path).as_posix()


def is_held_open(path: Path) -> bool:
    """Whether a program has the file open and so bars replacing it, which only Windows does."""
    if sys.platform == "win32":
        try:
            os.rename(path, path)  # needs the same access as replacing, and changes nothing
        except OSError as error:
            return error.winerror == _SHARING_VIOLATION
    return False


def sync_to_drive(descriptor: int) -> None:
    """Waits until what was written would outlast a power cut.

    On macOS, `fsync` leaves it in the drive's own cache.
    """
    os.fsync(descriptor)
    if sys.platform == "darwin":
        import fcntl

        with suppress(OSError):  # network and other file systems may lack it
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)


def patiently(action: Callable[[], Value]) -> Value:
    """Does something to a file. On Windows it waits a moment for others to close that file."""
    deadline = time.monotonic() + (PATIENCE_SECONDS if sys.platform == "win32" else 0)
    while True:
        try:
            return action()
        except PermissionError:
            if time.monotonic() >= deadline:
                raise
        time.sleep(_POLL_SECONDS)
