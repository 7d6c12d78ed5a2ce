"""Starts a study's runs, each as a process of its own."""

import json
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from parallel_roster.problem.errors import InputError, UnfinishedError


def solve(
    launcher: Sequence[str], ranks: int, arguments: Sequence[str], options: Mapping[str, object]
) -> dict[str, Any]:
    """The run's JSON."""
    prefix = [*launcher, "-n", str(ranks)] if ranks > 1 else []
    solver = [sys.executable, "-m", "parallel_roster", "solve", *arguments, "--json"]
    last_line = execute([*prefix, *solver], options).strip().rpartition("\n")[2]
    try:
        return dict(json.loads(last_line))
    except (ValueError, TypeError):
        raise InputError(f"`{shlex.join(prefix)}` did not run the solver") from None


def execute(command: list[str], options: Mapping[str, object]) -> str:
    """Runs a program with `--name=value` options, and returns what it printed."""
    # The environment's own launcher matches its MPI library, even if it is not on the PATH.
    program = shutil.which(command[0], path=Path(sys.executable).parent) or command[0]
    words = [program, *command[1:], *(f"--{name}={value}" for name, value in options.items())]
    try:
        done = subprocess.run(
            words, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        raise InputError(f"{program}: cannot be run: {error.strerror}") from None
    if done.returncode == UnfinishedError.exit_code:
        raise UnfinishedError("a run was stopped early. Run the same command again to go on.")
    has_fallen_short = done.returncode == 1 and '"feasible": false' in done.stdout
    if done.returncode != 0 and not has_fallen_short:
        last_words = done.stderr.strip().rpartition("\n")[2].removeprefix("Error: ")
        raise InputError(f"`{shlex.join(words)}` failed with code {done.returncode}: {last_words}")
    return done.stdout
