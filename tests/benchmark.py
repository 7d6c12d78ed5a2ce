"""The Nottingham files and an independent checker, which are not part of this project."""

import subprocess
import sys
from pathlib import Path

import pytest

SHARED = Path(__file__).parents[2] / "shared"
NOTTINGHAM = SHARED / "nottingham"

needs_benchmark = pytest.mark.skipif(
    not NOTTINGHAM.is_dir(),
    reason=f"the benchmark's files have no licence to be copied, and are not in {NOTTINGHAM}",
)


def benchmark_file(number):
    return NOTTINGHAM / f"Instance{number}.txt"


def referee(instance_file, roster_file):
    """The independent checker's closing line."""
    command = [sys.executable, SHARED / "referee.py", instance_file, roster_file]
    return subprocess.run(command, capture_output=True, text=True, timeout=60).stdout.splitlines()[
        -1
    ]
