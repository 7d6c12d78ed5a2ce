"""The command that computes a lower bound alone."""

from pathlib import Path

import click

from parallel_roster.cli import jobs
from parallel_roster.cli.context import FILE, Launch, show
from parallel_roster.cli.replanning import Replanning, replanning_options
from parallel_roster.parallel.communicator import on_rank_zero
from parallel_roster.problem.errors import UnfinishedError
from parallel_roster.solver.state.settings import BOUND_ALONE, Settings
from parallel_roster.solver.state.stopping import Limits


@click.command()
@click.argument("instance")
@jobs.time_limit_option
@jobs.wall_limit_option
@click.option("--checkpoint", type=FILE, help="Default: checkpoints/INSTANCE-bound.h5.")
@jobs.closing_options
@replanning_options
@click.pass_obj
def bound(
    launch: Launch,
    /,
    instance: str,
    time_limit: float | None,
    wall_limit: float | None,
    checkpoint: Path | None,
    checkpoint_every: float,
    fresh: bool,
    as_json: bool,
    replanning: Replanning,
) -> int:
    """Prove a cost that no roster of INSTANCE can beat.

    The same command resumes. The checkpoint holds the prices, for `check --bound`.
    """
    from parallel_roster.job.launch import Job
    from parallel_roster.reports.summary import bound_facts, bound_lines

    problem = on_rank_zero(launch.world, lambda: replanning.load(instance))
    job = Job(
        instance=problem,
        settings=Settings(BOUND_ALONE, teams=1),
        limits=Limits(time_limit),
        checkpoint=checkpoint or replanning.checkpoint(problem, "bound"),
        checkpoint_every=checkpoint_every,
        fresh=fresh,
        follows_edits=checkpoint is None,
        deadline=jobs.deadline(launch, wall_limit),
    )
    outcome = jobs.run_with_progress(launch, job)
    if launch.world.rank == 0:
        facts = bound_facts(outcome.checkpoint)
        facts |= {"resumed": outcome.resumed, "checkpoint": str(job.checkpoint)}
        where = [] if facts["lower_bound"] is None else [f"It is saved in {job.checkpoint}."]
        show(facts, [*bound_lines(facts, problem), *where], as_json)
    return 0 if outcome.checkpoint.finished else UnfinishedError.exit_code
