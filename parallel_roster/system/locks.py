"""Locks on open files, which the system drops when their holder dies.

The `filelock` package would not do for a checkpoint's claim. It has no shared lock, which is the
only kind that NFS grants to a reader, and on Windows it locks the first byte, which bars reading.
"""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

_FAR_BYTE = 2**30  # Windows bars others from reading what is locked, so this lies past the end
_POLL_SECONDS = 0.05


def open_lock_file(path: Path) -> int:
    """A descriptor to lock and to write bytes to. The file is made if need be, and not emptied."""
    return os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0), 0o666)


def try_lock(descriptor: int, shared: bool = False) -> bool | None:
    """Whether the lock was free, or None where the file system has no locks.

    It lasts until the file is closed. On Windows, no lock is shared.
    """
    try:
        if sys.platform == "win32":
            os.lseek(descriptor, _FAR_BYTE, os.SEEK_SET)
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            fcntl.flock(descriptor, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
    except OSError as error:
        return False if error.errno in (errno.EAGAIN, errno.EACCES) else None
    return True


@contextmanager
def holding_lock(path: Path) -> Iterator[None]:
    """Waits for the file's lock, and holds it. Where there are no locks, it goes on without."""
    descriptor = open_lock_file(path)
    try:
        while try_lock(descriptor) is False:
            time.sleep(_POLL_SECONDS)
        yield
    finally:
        os.close(descriptor)


def remove_and_close(path: Path, descriptor: int) -> None:
    """Removes a locked file if it can, and never one that somebody else has locked since."""
    if sys.platform == "win32":  # which removes no file that anyone has open
        os.close(descriptor)
    with suppress(OSError):
        path.unlink()
    if sys.platform != "win32":
        os.close(descriptor)
