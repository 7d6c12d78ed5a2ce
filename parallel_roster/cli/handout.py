"""The command that writes a roster as a page for staff."""

from pathlib import Path

import click

from parallel_roster.cli.context import FILE, on_first_rank
from parallel_roster.problem.errors import InputError
from parallel_roster.system.files import real_path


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
