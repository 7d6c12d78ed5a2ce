"""The default command."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from parallel_roster.cli import jobs
from parallel_roster.cli.context import (
    EXIT_FAILED_CHECK,
    FILE,
    Launch,
    ListOf,
    Percentage,
    outputs_option,
    show,
)
from parallel_roster.cli.replanning import Replanning, replanning_options
from parallel_roster.parallel.communicator import Communicator, on_rank_zero
from parallel_roster.problem.errors import UnfinishedError
from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.solver.state.settings import (
    DEFAULT_DEPTH,
    METHODS,
    MUTATORS,
    WHOLE_DAY,
    Settings,
)
from parallel_roster.solver.state.stopping import Goal, Limits

if TYPE_CHECKING:
    from parallel_roster.job.launch import Job, Outcome


@click.command()
@click.argument("instance")
@jobs.time_limit_option
@click.option("--sweeps", type=click.IntRange(0), metavar="N", help="Stop after N sweeps.")
@jobs.wall_limit_option
@click.option("--seed", type=click.IntRange(0), default=0, metavar="S", help="Default: 0.")
@click.option("--target", type=click.IntRange(0), metavar="COST", help="Stop at this cost or less.")
@click.option("--gap", type=Percentage(), help="Stop this near the lower bound, such as 1%.")
@click.option("--method", type=click.Choice(METHODS), default=METHODS[0], show_default=True)
@click.option("--batch", type=click.IntRange(1), metavar="B", help="Units in a round.")
@click.option("--teams", type=click.IntRange(1), metavar="T", help="Separate searches.")
@click.option(
    "--mutators",
    default=",".join(MUTATORS),
    show_default=True,
    type=ListOf(click.Choice(MUTATORS)),
    help="Descent: the mutators, in order.",
)
@click.option(
    "--depth",
    type=click.IntRange(1),
    default=DEFAULT_DEPTH,
    show_default=True,
    metavar="N",
    help="Descent: most cells in a move of set or vertical.",
)
@click.option(
    "--vertical-depth",
    type=lambda text: WHOLE_DAY if text.lower() == "all" else click.IntRange(1)(text),
    metavar="N|all",
    help="Descent: another depth for vertical alone.",
)
@outputs_option
@click.option("--checkpoint", type=FILE, help="Default: checkpoints/INSTANCE-METHOD-seedS.h5.")
@click.option("--profile", is_flag=True, help="Show where each rank's time goes.")
@click.option("--simulate", type=(int, float, float), hidden=True)  # for `scale --project`
@jobs.closing_options
@replanning_options
@click.pass_obj
def solve(
    launch: Launch,
    /,
    instance: str,
    time_limit: float | None,
    sweeps: int | None,
    wall_limit: float | None,
    target: int | None,
    gap: float | None,
    outputs: tuple[Path, ...],
    checkpoint: Path | None,
    profile: bool,
    simulate: tuple[int, float, float] | None,
    checkpoint_every: float,
    fresh: bool,
    as_json: bool,
    replanning: Replanning,
    **method_options: Any,
) -> int:
    """Find a roster for INSTANCE, a file or a name such as ward or instance24.

    The same command resumes or, after an edit of INSTANCE, plans again. With no limit, a run
    ends when it is optimal, has stalled, or after ten hours.
    """
    from parallel_roster.job.launch import Job
    from parallel_roster.reports.outputs import is_readable, run_outputs, where_lines
    from parallel_roster.reports.summary import falls_short, run_facts, run_lines, time_lines
    from parallel_roster.reports.terminal_grid import grid_lines

    world, settings = launch.world, Settings(**method_options)
    problem = on_rank_zero(world, lambda: replanning.load(instance))
    is_named = checkpoint is not None
    checkpoint = checkpoint or replanning.checkpoint(
        problem, f"{settings.method}-seed{settings.seed}"
    )
    paths = on_rank_zero(world, partial(run_outputs, outputs, checkpoint))
    on_rank_zero(world, partial(replanning.protect_inputs, paths))
    job = Job(
        instance=problem,
        settings=settings,
        limits=Limits(time_limit, sweeps),
        checkpoint=checkpoint,
        outputs=paths,
        checkpoint_every=checkpoint_every,
        fresh=fresh,
        follows_edits=not is_named,
        deadline=jobs.deadline(launch, wall_limit),
        goal=Goal(target, gap),
    )
    outcome = _run(launch, job, profile, simulate)

    if world.rank == 0:
        roster = next(filter(is_readable, paths))
        files = {
            "roster": str(roster),
            "outputs": [*map(str, paths)],
            "checkpoint": str(checkpoint),
        }
        facts = run_facts(outcome.checkpoint) | {"resumed": outcome.resumed, **files}
        lines = [
            *grid_lines(problem, outcome.checkpoint.state.best.roster),
            *run_lines(facts, problem),
        ]
        if profile:
            facts |= {
                "cores": simulate[0] if simulate else world.cores,
                "time_by_rank": outcome.times,
            }
            facts["history"] = [
                (at.seconds, at.cost + at.shortfall * HARD_PENALTY)
                for at in outcome.checkpoint.state.milestones
            ]
            lines += time_lines(outcome.times)
        show(facts, [*lines, *where_lines(paths)], as_json)
    if not outcome.checkpoint.finished:
        return UnfinishedError.exit_code
    return EXIT_FAILED_CHECK if falls_short(outcome.checkpoint) else 0


def _run(
    launch: Launch, job: "Job", profile: bool, simulate: tuple[int, float, float] | None
) -> "Outcome":
    """On the launcher's ranks, or on simulated ones with this number, latency and bandwidth."""
    from parallel_roster.parallel import simulation
    from parallel_roster.parallel.timed import Timed

    def on(world: Communicator) -> "Outcome":
        return jobs.run_with_progress(replace(launch, world=world), job)

    if simulate:
        return simulation.simulate(simulate[0], simulation.Interconnect(*simulate[1:]), on)[0]
    return on(Timed(launch.world) if profile else launch.world)
