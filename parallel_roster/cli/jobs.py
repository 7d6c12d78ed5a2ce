"""What the commands that run a checkpointed job share."""

import math
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from parallel_roster.cli.context import Duration, Launch, json_option
from parallel_roster.parallel.launcher import scheduler_seconds_left

if TYPE_CHECKING:
    from parallel_roster.job.launch import Job, Outcome

Command = TypeVar("Command", bound=Callable[..., Any])

# Kept back from a wall limit, to write the files and leave: a tenth of it, within these seconds.
_LEAST_MARGIN, _MOST_MARGIN = 1.0, 60.0

time_limit_option = click.option(
    "--time-limit", type=Duration(), help="Search time over all resumes: 60s, 10m, 10h."
)
wall_limit_option = click.option(
    "--wall-limit", type=Duration(), help="End this launch, unfinished, within this time."
)


def closing_options(command: Command) -> Command:
    """Adds --checkpoint-every, --fresh and --json."""
    every = click.option("--checkpoint-every", type=Duration(), default="30s", show_default=True)
    fresh = click.option(
        "--fresh", is_flag=True, help="Set an existing checkpoint aside, and start again."
    )
    return every(fresh(json_option(command)))


def deadline(launch: Launch, wall_limit: float | None) -> float:
    """When to stop searching, on `time.monotonic()`."""
    end = launch.began + (wall_limit or math.inf)
    if (left := scheduler_seconds_left()) is not None:
        end = min(end, time.monotonic() + left)
    return end - min(max((end - launch.began) / 10, _LEAST_MARGIN), _MOST_MARGIN)


def run_with_progress(launch: Launch, job: "Job") -> "Outcome":
    """Runs a job on all ranks, shows its progress, and stops if a signal asks for it."""
    from parallel_roster.job.launch import run
    from parallel_roster.reports.progress import show_progress
    from parallel_roster.system.memory import return_large_blocks

    return_large_blocks()
    with show_progress(launch.world.rank) as progress:
        return run(job, launch.world, progress, lambda: launch.stop_request.made)
