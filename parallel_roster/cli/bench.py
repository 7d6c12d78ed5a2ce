"""The benchmark command."""

from pathlib import Path

import click

from parallel_roster.cli.context import FILE, Duration, ListOf
from parallel_roster.cli.studies import command_words, require_one_process
from parallel_roster.problem.errors import InputError
from parallel_roster.solver.state.settings import METHODS
from parallel_roster.system.processes import MPI_LAUNCHER

WORKPLACES = ("medical", "intensive", "doctors", "shop", "hospital")


@click.command(context_settings={"show_default": True})
@click.argument("instances", nargs=-1)
@click.option("--workplaces", is_flag=True, help="Run the five example workplaces.")
@click.option("--inrc2", is_flag=True, help="Run 30 instances of INRC-II, whose files you supply.")
@click.option("--methods", type=ListOf(click.Choice(METHODS)), default=METHODS[0])
@click.option("--time-limits", type=ListOf(Duration()), default="60s")
@click.option("--seeds", type=ListOf(click.IntRange(0)), default="0,1,2")
@click.option("--ranks", type=click.IntRange(1), default=2, metavar="N")
@click.option("--launcher", default=MPI_LAUNCHER, metavar="COMMAND")
@click.option("--peer", multiple=True, metavar="NAME=COMMAND", help="Another solver to run.")
@click.option("--stop-at-optimum", is_flag=True, help="End a run at the published lower bound.")
@click.option("--to", "folder", type=FILE, default="results", help="The study's folder.")
def bench(
    instances: tuple[str, ...],
    workplaces: bool,
    inrc2: bool,
    methods: tuple[str, ...],
    time_limits: tuple[float, ...],
    seeds: tuple[int, ...],
    ranks: int,
    launcher: str,
    peer: tuple[str, ...],
    stop_at_optimum: bool,
    folder: Path,
) -> None:
    """Run a benchmark, on INSTANCES or on all 24.

    A folder stands for its .ros files, whose best known costs its published.csv may list.
    The same command continues it, and other options add runs to the same tables.
    """
    require_one_process("bench")
    from parallel_roster.formats.common.files import write_file
    from parallel_roster.formats.instances.library import load_instance
    from parallel_roster.formats.instances.nottingham import BENCHMARKS
    from parallel_roster.reports.figures import image
    from parallel_roster.studies.bench import Bench, run_bench
    from parallel_roster.studies.comparison import draw_gaps, markdown
    from parallel_roster.studies.inrc2 import bench_names
    from parallel_roster.studies.results import read_results
    from parallel_roster.studies.wards import WardCosts, wards_in

    peers = dict(map(_peer, peer))
    sources: dict[str, int | None] = {}  # each with the best known cost that its folder lists
    for name in (*instances, *WORKPLACES * workplaces, *bench_names() * inrc2) or BENCHMARKS:
        sources |= wards_in(Path(name)) if _is_folder_of_wards(name) else {name: None}
    problems = {source: load_instance(source) for source in sources}
    listed = {problems[s].fingerprint: cost for s, cost in sources.items() if cost is not None}
    study = Bench(
        folder,
        problems,
        methods,
        peers,
        time_limits,
        seeds,
        ranks,
        command_words(launcher),
        stop_at_optimum,
        wards := WardCosts(listed),
    )
    for trial, cost, seconds, *_ in run_bench(study):
        outcome = "no roster" if cost is None else f"cost {cost:,}"
        click.echo(f"{trial.instance}, {trial.method}, seed {trial.seed}: {outcome} in {seconds} s")
    results = read_results(study.results_file)
    write_file(folder / "results.md", markdown(results, wards).encode())
    write_file(folder / "results.png", image(draw_gaps(results, wards), "png"))
    click.echo(f"The results are in {study.results_file}, with a table and a plot beside them.")


def _is_folder_of_wards(name: str) -> bool:
    """Any other folder may be one of INRC-II's, or have the name of a benchmark."""
    return Path(name).is_dir() and any(p.suffix.lower() == ".ros" for p in Path(name).iterdir())


def _peer(text: str) -> tuple[str, list[str]]:
    name, _, command = text.partition("=")
    if not name.replace("-", "").isalnum() or name in METHODS:
        raise InputError(f"--peer takes NAME=COMMAND, with a new name of letters, not {text!r}")
    return name, command_words(command)
