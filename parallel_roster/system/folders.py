"""Where the program keeps what it can fetch or build again, and whether it may write there."""

import os
import sys
import tempfile
from pathlib import Path

_NAME = "parallel_roster"


def user_cache() -> Path:
    """This program's folder in the user's cache, for kernels and fetched instances."""
    if chosen := os.environ.get("XDG_CACHE_HOME"):
        return Path(chosen) / _NAME
    if sys.platform == "win32":
        from platformdirs import user_cache_path

        return user_cache_path(_NAME, appauthor=False)
    return Path(os.path.expanduser("~/.cache")) / _NAME


def temporary_cache() -> Path:
    """A folder for a user who cannot write to the cache. Test it with `is_own` before use."""
    if sys.platform == "win32":  # where each user has a temporary folder of their own
        return Path(tempfile.gettempdir()) / _NAME
    return Path(tempfile.gettempdir()) / f"{_NAME}-{os.getuid()}"


def is_own(folder: Path) -> bool:
    """Whether the folder is this user's. Windows tells no owner, but keeps users apart itself."""
    return sys.platform == "win32" or folder.stat().st_uid == os.getuid()


def try_writing_in(folder: Path, prefix: str = "") -> None:
    """Makes and removes a file, or raises OSError.

    On Windows, `tempfile` takes a refusal for a clash of names, and tries two billion others.
    """
    path = folder / f"{prefix}{os.urandom(4).hex()}"
    if sys.platform == "win32":  # it is removed on closing, even if a virus scanner has it open
        os.close(os.open(path, os.O_CREAT | os.O_EXCL | os.O_WRONLY | os.O_TEMPORARY))
    else:
        path.touch(0o600, exist_ok=False)
        path.unlink()
