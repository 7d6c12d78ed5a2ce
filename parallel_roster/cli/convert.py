"""The commands that write a file for the user to edit, or for another program."""

import os
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import click

from parallel_roster.cli.context import FILE, on_first_rank
from parallel_roster.problem.errors import InputError

_force_option = click.option("--force", is_flag=True, help="Replace the file if it exists.")


@click.command()
@click.argument("source")
@click.argument("target", type=FILE)
@click.option("--instance", metavar="INSTANCE", help="SOURCE is a roster of this instance.")
@_force_option
@on_first_rank
def convert(source: str, target: Path, instance: str | None, force: bool) -> None:
    """Write an instance or a roster in another format.

    An instance becomes .json, .txt, .ros or .xlsx, and a roster .roster, .csv, .tsv or .xlsx.
    An INRC-II roster may also be a folder.
    """
    from parallel_roster.formats import conversion
    from parallel_roster.formats.common.files import write_file
    from parallel_roster.formats.instances.library import load_instance
    from parallel_roster.formats.rosters import read_roster, roster_path
    from parallel_roster.formats.rosters.writing import is_solution_folder
    from parallel_roster.reports.outputs import write_output

    _require_free(target, force)
    if instance:
        problem, target = load_instance(instance), roster_path(target, beside=Path(source))
        roster = read_roster(Path(source), problem)
        if is_solution_folder(target):
            write_output(target, problem, roster)
        else:
            write_file(target, conversion.converted_roster(problem, roster, target))
        click.echo(f"The roster is in {target}.")
        return
    if {Path(source).suffix.lower(), target.suffix.lower()} & {".roster", ".tsv"} or (
        target.suffix.lower() == ".csv"
    ):
        raise InputError("to convert a roster, name its instance with --instance")
    problem = load_instance(source)
    write_file(target, conversion.converted_instance(problem, target))
    notes = conversion.side_effects(problem, Path(source), target)
    click.echo("\n".join([*notes, f"The instance is in {target}."]))


@click.command()
@click.argument("target", type=FILE)
@click.option(
    "--for",
    "workplace",
    type=click.Choice(["ward", "doctors", "shop", "restaurant"], case_sensitive=False),
    help="A workplace with skills, contracts and rules.",
)
@_force_option
@on_first_rank
def template(target: Path, workplace: str | None, force: bool) -> None:
    """Write an example to edit, such as ward.xlsx.

    It begins next Monday. Without --for, it is a simple ward, which every format can hold.
    """
    from parallel_roster.formats.common.files import write_file
    from parallel_roster.formats.conversion import converted_instance
    from parallel_roster.formats.instances.library import EXAMPLES
    from parallel_roster.formats.instances.reading import (
        format_instance,
        parse_instance,
        read_instance,
    )
    from parallel_roster.formats.instances.workbook.templates import format_template

    _require_free(target, force)
    today = date.today()
    monday = today + timedelta(7 - today.weekday())
    if workplace is None:
        ward = replace(read_instance(EXAMPLES / "ward.txt"), start=monday)
        content = format_instance(ward, target)
        click.echo("For skills, contracts and rules, add --for ward, doctors, shop or restaurant.")
    else:
        content = format_template(workplace, monday)
        if target.suffix.lower() != ".xlsx":
            content = converted_instance(parse_instance(content, workplace, workplace), target)
    write_file(target, content)
    click.echo(f"The example is in {target}.")


def _require_free(path: Path, force: bool) -> None:
    if os.path.lexists(path) and not force:
        raise InputError(f"{path}: exists already; give another name, or add --force")
