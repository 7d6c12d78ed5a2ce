"""The commands that show a roster as a page: for the planner, and for staff."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from parallel_roster.cli.checkpoints import load_checkpoint, load_run_of
from parallel_roster.cli.context import FILE, on_first_rank
from parallel_roster.cli.replanning import Replanning, replanning_options
from parallel_roster.problem.errors import InputError
from parallel_roster.system.files import real_path

if TYPE_CHECKING:
    from parallel_roster.checkpoint.file import Checkpoint
    from parallel_roster.problem.instance import Instance


@click.command()
@click.argument("source", metavar="INSTANCE|CHECKPOINT")
@click.argument("roster", type=FILE, required=False)
@click.option(
    "--output",
    "outputs",
    type=FILE,
    multiple=True,
    help="A .html, .xlsx or .ics file; may be repeated. Default: the input's name, with .html.",
)
@click.option("--checkpoint", type=FILE, help="The run whose convergence and bound to show.")
@replanning_options
@on_first_rank
def report(
    source: str,
    roster: Path | None,
    outputs: tuple[Path, ...],
    checkpoint: Path | None,
    replanning: Replanning,
) -> None:
    """Write a page to read and print, of an INSTANCE's ROSTER or of a run's best."""
    from parallel_roster.formats.rosters import read_roster
    from parallel_roster.reports.outputs import PAGE, output_paths, where_line, write_output

    run: Checkpoint | None
    if roster:
        instance = replanning.load(source)
        cells = read_roster(roster, instance)
        run = load_run_of(instance, checkpoint) if checkpoint else _run_beside(instance, roster)
    elif _is_checkpoint(Path(source)) and not (checkpoint or replanning.is_given):
        run = load_checkpoint(Path(source))
        instance, cells = run.instance, run.state.best.roster
    else:
        raise InputError("give an INSTANCE and its ROSTER, or a CHECKPOINT alone")
    beside = roster or Path(source)
    if beside.name in ("", ".."):  # a folder such as ".", which has no name to give to the page
        beside = beside.resolve() / instance.name
    paths = output_paths(outputs or [beside.with_suffix(PAGE)], beside)
    replanning.protect_inputs(paths)
    for output in paths:
        write_output(output, instance, cells, run)
        click.echo(where_line(output, "report"))


@click.command()
@click.argument("instance")
@click.argument("roster", type=FILE)
@click.option(
    "--output", type=FILE, help="A .html file. Default: the roster's name, with -handout.html."
)
@click.option("--start", type=FILE, metavar="ROSTER", help="Mark the changes since this version.")
@on_first_rank
def handout(instance: str, roster: Path, output: Path | None, start: Path | None) -> None:
    """Write a page for staff, with no costs, wages or wishes."""
    from parallel_roster.formats.instances.library import load_instance
    from parallel_roster.formats.rosters import read_roster
    from parallel_roster.problem.mending.replanning import with_plan
    from parallel_roster.reports.outputs import PAGE, where_line, write_handout

    problem = load_instance(instance)
    cells = read_roster(roster, problem)
    if start:
        problem = with_plan(problem, read_roster(start, problem), 0, 0)
    beside = real_path(roster) if roster.name in ("", "..") else roster  # a folder such as "."
    output = output or beside.parent / f"{beside.stem}-handout{PAGE}"
    if real_path(output) in (real_path(path) for path in (Path(instance), roster, start) if path):
        raise InputError(f"{output}: is an input, and would be lost; choose another --output")
    write_handout(output, problem, cells)
    click.echo(where_line(output, "hand-out"))


def _is_checkpoint(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.readline(100).startswith(b"parallel_roster checkpoint") or path.suffix == ".h5"
    return path.suffix == ".h5"


def _run_beside(instance: "Instance", roster: Path) -> "Checkpoint | None":
    """A run leaves its roster beside its checkpoint, unless it is told otherwise."""
    with suppress(InputError):
        if roster.name and roster.with_suffix(".h5").is_file():
            return load_run_of(instance, roster.with_suffix(".h5"))
    return None
