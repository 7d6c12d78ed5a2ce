"""The command for scaling studies."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from parallel_roster.cli.context import FILE, Duration, ListOf, Percentage
from parallel_roster.cli.studies import command_words, require_one_process
from parallel_roster.problem.errors import InputError
from parallel_roster.solver.state.settings import METHODS
from parallel_roster.studies.scale_runs import STUDIES, TARGET
from parallel_roster.system.processes import MPI_LAUNCHER

if TYPE_CHECKING:
    from parallel_roster.problem.instance import Instance

USUAL_TARGET = "2%"
MOST_RANKS = 4096


class Ranks(click.ParamType):  # type: ignore[type-arg]
    """A list, in which dots stand for the doublings between two numbers."""

    name = "list"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        ranks: list[int] = []
        for part in value.replace("…", "...").split("..."):
            numbers = ListOf(click.IntRange(1, MOST_RANKS)).convert(part, param, ctx)
            while ranks and 2 * ranks[-1] < numbers[0]:
                ranks.append(2 * ranks[-1])
            ranks += numbers
        return tuple(ranks)


@click.command(context_settings={"show_default": True})
@click.argument("instance")
@click.option("--ranks", type=Ranks(), default="1,2", help="Such as 1,2,4,...,32.")
@click.option("--studies", type=ListOf(click.Choice(STUDIES)), help="Default: strong,weak,target.")
@click.option("--methods", type=ListOf(click.Choice(METHODS)), default=METHODS[0])
@click.option("--repeats", type=click.IntRange(1, 1000), default=3, metavar="N")
@click.option("--sweeps", type=click.IntRange(1), metavar="N", help="Strong and weak: the work.")
@click.option("--batch", type=click.IntRange(1), metavar="B", help="Strong; weak: for each rank.")
@click.option("--target", metavar="COST|2%", help="Default: 2% above the best known cost.")
@click.option("--time-limit", type=Duration(), default="10m", help="Of a run to the target.")
@click.option("--project", type=Ranks(), help="Ranks to simulate, on one core.")
@click.option("--latency", type=click.FloatRange(0, 1e6), default=2.0, metavar="MICROSECONDS")
@click.option("--bandwidth", type=click.FloatRange(1e-3, 1e6), default=10.0, metavar="GB/S")
@click.option("--launcher", default=MPI_LAUNCHER, metavar="COMMAND")
@click.option("--to", "folder", type=FILE, default="scaling", help="The study's folder.")
def scale(
    instance: str,
    studies: tuple[str, ...] | None,
    target: str | None,
    time_limit: float,
    project: tuple[int, ...] | None,
    latency: float,
    bandwidth: float,
    launcher: str,
    folder: Path,
    **grid: Any,
) -> None:
    """Measure what more ranks buy on INSTANCE.

    The same command continues the study, and other options add runs to the same tables.
    """
    require_one_process("scale")
    if math.isnan(latency + bandwidth):
        raise InputError("--latency and --bandwidth must be numbers")
    from parallel_roster.formats.instances.library import load_instance
    from parallel_roster.parallel.simulation import Interconnect
    from parallel_roster.reports.units import counted
    from parallel_roster.studies.scale import Study, run_study
    from parallel_roster.studies.scale_plan import Plan
    from parallel_roster.studies.scale_report import write_report
    from parallel_roster.studies.scale_runs import read_runs

    problem = load_instance(instance)
    cost = _target_cost(problem, target or USUAL_TARGET)
    if cost is None and (target or TARGET in (studies or ())):
        raise InputError(f"{problem.name} has no best known cost, so give --target COST")
    if cost is None and not studies:
        click.echo("Without --target COST, the time to a target is left out.")
        studies = tuple(study for study in STUDIES if study != TARGET)
    plan = Plan(
        problem,
        studies=studies or STUDIES,
        simulated_ranks=project or (),
        target=cost or 0,
        network=Interconnect(latency, bandwidth),
        **grid,
    )
    study = Study(plan, folder, command_words(launcher), time_limit)
    for run in run_study(study):
        setup = run.setup
        click.echo(
            f"{setup.method}, {setup.study}, {counted(setup.ranks, 'rank')}, {setup.kind}: "
            f"cost {run.cost:,} in {run.seconds} s{' (more ranks than cores)' * run.is_crowded}"
        )
    write_report(folder, read_runs(study.runs_file))
    click.echo(f"The results are in {folder / 'summary.md'}, with CSV files and plots beside it.")


def _target_cost(instance: "Instance", text: str) -> int | None:
    """None for a share above a best known cost that the instance does not have."""
    from parallel_roster.formats.instances.nottingham import recognise

    if not text.strip().endswith("%"):
        return int(click.IntRange(0, 2**62)(text))
    share, benchmark = Percentage().convert(text, None, None), recognise(instance)
    return benchmark and int(benchmark.best_known * (1 + share))
