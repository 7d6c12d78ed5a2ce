"""Says where a study's runs were made."""

import os
import platform
import subprocess
from contextlib import suppress
from functools import partial
from pathlib import Path

from parallel_roster.checkpoint.file import current_versions
from parallel_roster.system.processes import processor_name


def describe_machine() -> str:
    """The hardware, the versions and, in a checkout, the commit."""
    parts = [processor_name(), f"{os.cpu_count()} cores", platform.system()]
    parts += (f"{name} {version}" for name, version in current_versions().items())
    package = Path(__file__).parents[1]
    if (package.parent / ".git").exists():
        with suppress(OSError, subprocess.CalledProcessError):
            git = partial(subprocess.check_output, cwd=package, text=True)
            # Only the package counts, since a study may write into the checkout.
            is_edited = git(["git", "status", "--porcelain", "--untracked-files=no", "."])
            commit = git(["git", "rev-parse", "--short", "HEAD"]).strip()
            parts.append(f"commit {commit}{'-dirty' if is_edited else ''}")
    return ", ".join(parts)
