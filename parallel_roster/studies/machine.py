"""Says where a study's runs were made."""

import os
import platform
import subprocess
from contextlib import suppress
from pathlib import Path

from parallel_roster.checkpoint.file import current_versions
from parallel_roster.system.processes import processor_name


def describe_machine() -> str:
    """The hardware, the versions and, in a checkout, the commit."""
    parts = [processor_name(), f"{os.cpu_count()} cores", platform.system()]
    parts += (f"{name} {version}" for name, version in current_versions().items())
    checkout = Path(__file__).parents[2]
    if (checkout / ".git").exists():
        with suppress(OSError, subprocess.CalledProcessError):
            command = ["git", "describe", "--always", "--dirty"]
            parts.append(
                f"commit {subprocess.check_output(command, cwd=checkout, text=True).strip()}"
            )
    return ", ".join(parts)
