"""Keeps two live jobs off one checkpoint, without letting a dead job keep anyone off it.

The holder locks a file beside the checkpoint, and the system drops that lock when it dies.
Cluster file systems may lack locks, or keep them to one host. So the holder also rewrites the
file every second, and a claim that no lock vouches for is watched for that heartbeat. So is
a lock from another host, since NFSv3 keeps the locks of a host that dies until it comes back.
"""

import itertools
import os
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from parallel_roster.problem.errors import InputError
from parallel_roster.system.locks import open_lock_file, remove_and_close, try_lock

HEARTBEAT_SECONDS = 1.0
SILENCE_SECONDS = 10.0  # without a heartbeat, after which the holder counts as dead
LOCKED_SILENCE_SECONDS = 30.0  # the same for a holder on another host that still has its lock
DYING_SECONDS = 3.0  # the ranks of a killed launcher may outlive it by a moment
_POLL_SECONDS = 0.05


@contextmanager
def claim(checkpoint: Path) -> Iterator[None]:
    """Holds the checkpoint for this process, or raises InputError if a live job does."""
    path = _claim_file(checkpoint)
    try:
        descriptor = _acquire(path)
        if descriptor is None and _break_dead_lock(path):
            descriptor = _acquire(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    if descriptor is None:
        raise InputError(
            f"{checkpoint}: in use by a running job ({_holder(_read(path))}). Wait for it or stop "
            "it, or give this run another --checkpoint."
        )
    released = threading.Event()
    _beat(descriptor, 0)
    holder = threading.Thread(target=_hold, args=(path, descriptor, released), daemon=True)
    holder.start()
    try:
        yield
    finally:
        released.set()
        holder.join()


def live_holder(checkpoint: Path) -> str | None:
    """The process that is running this checkpoint's job, if one is."""
    path = _claim_file(checkpoint)
    with suppress(OSError), path.open("rb") as file:
        locked = try_lock(file.fileno(), shared=True)
        file.close()  # or the look itself would keep a new job waiting
        if _lock_is_live(path) if locked is False else _has_heartbeat(path, bool(locked)):
            return _holder(_read(path))
    return None


def _claim_file(checkpoint: Path) -> Path:
    return checkpoint.with_name(f"{checkpoint.name}.lock")


def _acquire(path: Path) -> int | None:
    deadline = time.monotonic() + DYING_SECONDS
    while time.monotonic() < deadline:
        descriptor = open_lock_file(path)
        locked = try_lock(descriptor)
        # A holder that left in the meantime has removed the file that was opened here.
        if locked is not False and os.fstat(descriptor).st_nlink > 0:
            if not _has_heartbeat(path, locks_work=bool(locked)):
                return descriptor
            deadline = 0
        os.close(descriptor)
        time.sleep(_POLL_SECONDS)
    return None


def _break_dead_lock(path: Path) -> bool:
    """Whether to try again. Only its owner can drop a lock, but a new file has none."""
    with suppress(FileNotFoundError):
        watched = path.stat()
        if _lock_is_live(path):
            return False
        if os.path.samestat(watched, path.stat()):  # or another job has just replaced it
            path.unlink()
    return True


def _lock_is_live(path: Path) -> bool:
    first = _read(path)
    return not first or _is_from_here(first) or _changes(path, first, LOCKED_SILENCE_SECONDS)


def _has_heartbeat(path: Path, locks_work: bool) -> bool:
    first = _read(path)
    if not first or (locks_work and _is_from_here(first)):
        return False
    return _changes(path, first, SILENCE_SECONDS)


def _changes(path: Path, first: str, seconds: float) -> bool:
    # The content is compared, not its time, since the clocks of two hosts may differ.
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        time.sleep(_POLL_SECONDS)
        if (latest := _read(path)) != first:
            return bool(latest)
    return False


def _read(path: Path) -> str:
    """Opens the file anew, or NFS would answer from its cache."""
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except (FileNotFoundError, PermissionError):  # on SMB a lock bars reading, and can be trusted
        return ""


def _holder(content: str) -> str:
    return content.partition("\n")[0] or "an unknown process"


def _is_from_here(content: str) -> bool:
    return _holder(content).endswith(f" on {socket.gethostname()}")


def _beat(descriptor: int, count: int) -> None:
    text = f"process {os.getpid()} on {socket.gethostname()}\nheartbeat {count}\n".encode()
    with suppress(OSError):  # a full disk must not end the search
        os.lseek(descriptor, 0, os.SEEK_SET)
        os.write(descriptor, text)
        os.ftruncate(descriptor, len(text))
        os.fsync(descriptor)


def _hold(path: Path, descriptor: int, released: threading.Event) -> None:
    for count in itertools.count(1):
        if released.wait(HEARTBEAT_SECONDS):
            break
        with suppress(OSError):  # the file may have been removed, with its folder
            if not _is_at(path, descriptor) and (renewed := _acquire(path)) is not None:
                os.close(descriptor)
                descriptor = renewed
        _beat(descriptor, count)
    with suppress(OSError):
        if _is_at(path, descriptor):
            remove_and_close(path, descriptor)
            return
    os.close(descriptor)


def _is_at(path: Path, descriptor: int) -> bool:
    return path.exists() and os.path.samestat(os.fstat(descriptor), path.stat())
