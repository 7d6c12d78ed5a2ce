"""The commands that keep a roster going: who can take a shift, and the next period."""

from datetime import datetime
from pathlib import Path

import click

from parallel_roster.cli.context import FILE, json_option, on_first_rank, show
from parallel_roster.problem.errors import InputError

MOST_OPTIONS = 20


@click.command("who-can")
@click.argument("instance")
@click.argument("roster", type=FILE)
@click.argument("day")
@click.argument("what", metavar="SHIFT|PERSON", required=False)
@click.option("--shift", metavar="NAME", help="The shift; with a person, that part of their day.")
@click.option("--person", metavar="NAME", help="Whose duty it is.")
@click.option("--freeze-before", metavar="DAY", help="Offer no swap before this date or day.")
@click.option("--pin", type=FILE, metavar="FILE", help="Cells that must stay.")
@click.option("--history", type=FILE, metavar="ROSTER", help="The period before.")
@click.option("--all", "lists_all", is_flag=True, help=f"List more than {MOST_OPTIONS} options.")
@click.option("--make", type=click.IntRange(1), metavar="N", help="Make option N, in --output.")
@click.option("--output", "outputs", type=FILE, multiple=True, help="The new roster, or a report.")
@json_option
@on_first_rank
def who_can(
    instance: str,
    roster: Path,
    day: str,
    what: str | None,
    shift: str | None,
    person: str | None,
    freeze_before: str | None,
    pin: Path | None,
    history: Path | None,
    lists_all: bool,
    make: int | None,
    outputs: tuple[Path, ...],
    as_json: bool,
) -> None:
    """List who could fill a gap in a SHIFT on a DAY, or take or swap a PERSON's duty."""
    from parallel_roster.api import mending
    from parallel_roster.api.arguments import by_name
    from parallel_roster.cli.replanning import Replanning
    from parallel_roster.formats.common.dates import Horizon
    from parallel_roster.formats.common.names import names_of
    from parallel_roster.formats.rosters import read_roster
    from parallel_roster.problem.mending.replanning import with_plan
    from parallel_roster.problem.mending.takers import with_option
    from parallel_roster.reports import outputs as files
    from parallel_roster.reports.takers import option_words, takers_facts, takers_lines

    if (make is None) == bool(outputs):
        raise click.UsageError("--make and --output need each other.")
    given = Replanning(None, 0, None, pin, history)
    problem = given.load(instance)
    if what is not None:
        is_person, is_shift = (names.find(what) is not None for names in names_of(problem))
        if is_person == is_shift:
            doubt = "both a person and a shift" if is_shift else "no person and no shift"
            raise InputError(f"{what!r} is {doubt} of {problem.name}; use --person or --shift")
        shift, person = (shift, what) if is_person else (what, person)
    cells = read_roster(roster, problem)
    takers = mending.who_can(
        problem,
        by_name(problem, cells),
        day,
        shift=shift,
        employee=person,
        freeze_before=freeze_before,
    )
    on = Horizon(problem.days, problem.start).option("the day", day)
    lines = takers_lines(problem, takers, on, None if lists_all else MOST_OPTIONS)
    if make is not None:
        if make > len(takers.options):
            raise InputError(f"--make {make}: there are {len(takers.options):,} options")
        option, paths = takers.options[make - 1], files.output_paths(outputs, roster)
        given.protect_inputs(paths)
        replan = with_plan(problem, cells, 0, 0)  # so that outputs mark, or cancel, what changes
        for path in paths:
            files.write_output(path, replan, with_option(problem, cells, option))
        made = f"{option_words(problem, option, on)}. The cost is now {option.cost:,}."
        lines = [made, *files.where_lines(paths)]
    show(takers_facts(takers), lines, as_json)


@click.command("next")
@click.argument("workbook", type=FILE)
@click.argument("roster", type=FILE)
@click.argument("target", type=FILE)
@click.option(
    "--until",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    help="The last day. Default: as many months again, or else as many days.",
)
@on_first_rank
def next_period(workbook: Path, roster: Path, target: Path, until: datetime | None) -> None:
    """Write the next period's workbook, with the ROSTER's last days and balances."""
    from parallel_roster.api import mending

    written = mending.next_period(workbook, roster, target, until=until and until.date())
    first, last = map(written.day_name, (0, written.days - 1))
    click.echo(f"The workbook for {first} to {last} is in {target}.")
