"""Reading files within the size limit, and writing them so that no crash leaves half of one."""

import os
from contextlib import suppress
from pathlib import Path

from parallel_roster.problem.errors import InputError
from parallel_roster.problem.limits import MAX_FILE_BYTES
from parallel_roster.system.files import is_held_open, name_fault, patiently, sync_to_drive
from parallel_roster.system.folders import try_writing_in

HELD_OPEN = "it is open in another program"


def why_refused(path: Path, error: OSError) -> str:
    """The cause in words. For a workbook that is open in Excel, Windows' own are "denied"."""
    is_held = isinstance(error, PermissionError) and is_held_open(path)
    return HELD_OPEN if is_held else str(error.strerror)


def read_bytes(path: Path) -> bytes:
    """A file's content, or an InputError if it is unreadable or too large."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {why_refused(path, error)}") from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    return content


def require_writable(path: Path) -> None:
    """Creates the folder, and refuses a path at which `write_atomically` would fail."""
    if fault := name_fault(path):
        raise InputError(f"{path}: cannot be written: {fault}")
    if os.path.exists(path) and not path.is_file():
        raise InputError(f"{path}: cannot be written: it is a folder or a device, not a file")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try_writing_in(path.parent, prefix=path.name)
    except FileExistsError as error:
        raise InputError(f"{path}: cannot be written: {error.filename} is no folder") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def write_atomically(path: Path, content: bytes, keep_old_as: Path | None = None) -> None:
    """Replaces the file in one step, once the new content is safely on disk."""
    partial = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            sync_to_drive(file.fileno())
        if keep_old_as is not None and path.exists():
            _keep_copy(path, keep_old_as)
        patiently(lambda: partial.replace(path))
    finally:
        partial.unlink(missing_ok=True)
    _sync_folder(path.parent)


def write_file(path: Path, content: bytes) -> None:
    """Writes a file that the user asked for, or says why it cannot."""
    require_writable(path)
    try:
        write_atomically(path, content)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {why_refused(path, error)}") from None


def _keep_copy(path: Path, copy: Path) -> None:
    patiently(lambda: copy.unlink(missing_ok=True))
    try:
        copy.hardlink_to(path)  # so that a reader never finds the file missing
    except OSError:
        patiently(lambda: path.replace(copy))


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # some file systems cannot sync a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            sync_to_drive(descriptor)
        finally:
            os.close(descriptor)
