"""Keeping a roster going: who can take a shift, and the workbook of the next period."""

from datetime import date
from pathlib import Path

from parallel_roster.api import arguments
from parallel_roster.api.arguments import AnyRoster, Day, File, Pins
from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.formats.common.names import names_of
from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.formats.next_period.workbook import write_next_workbook
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.mending import replanning
from parallel_roster.problem.mending.takers import Takers, takers_of
from parallel_roster.problem.roster import RosterArray


def who_can(
    instance: Instance,
    roster: AnyRoster,
    day: Day | str,
    *,
    shift: str | None = None,
    employee: str | None = None,
    freeze_before: Day | str | None = None,
    pins: Pins | File | None = None,
    history: AnyRoster | None = None,
) -> Takers:
    """Who could work one more `shift` on that day, or take the duty of `employee`.

    With both, it is that part of the employee's day. No swap reaches before `freeze_before`.
    """
    if pins is not None:
        instance = replanning.with_pins(instance, arguments.pinned_grid(instance, pins))
    if history is not None:
        instance = replanning.with_history(instance, arguments.history_rows(instance, history))
    grid, horizon = (
        arguments.roster_grid(instance, roster, "roster"),
        Horizon(instance.days, instance.start),
    )
    on = horizon.option("the day", str(day))
    if on < (first := horizon.option("the first day to change", str(freeze_before or 0))):
        raise InputError(f"{instance.day_name(on)} is among the frozen days")
    return takers_of(instance, grid, on, *_duty(instance, grid, on, shift, employee), first)


def _duty(
    instance: Instance, roster: RosterArray, day: int, shift: str | None, employee: str | None
) -> tuple[int, int | None]:
    """The cell that is to be taken, and whose it is."""
    place, (staff, shifts) = Place(Source(instance.name)), names_of(instance)
    cell = None if shift is None else shifts.index(Field(shift, place))
    giver = None if employee is None else staff.index(Field(employee, place))
    place.source.raise_mistakes()
    if giver is None:
        if cell is None:
            raise InputError("name a shift that needs someone, or the person whose duty it is")
        return cell, None
    own, name = int(roster[giver, day]), staff.all[giver]
    if own == OFF:
        raise InputError(
            f"{name} has no duty on {instance.day_name(day)}; for a gap, name its shift"
        )
    if cell is not None and not {*instance.parts_of(cell)} <= {*instance.parts_of(own)}:
        raise InputError(f"{name} has {shifts.all[own]} on {instance.day_name(day)}, not {shift}")
    return own if cell is None else cell, giver


def next_period(
    workbook: File, roster: AnyRoster, target: File, *, until: date | None = None
) -> Instance:
    """Writes the workbook for the days after this one's, and returns what it holds.

    It has the roster's last days and balances. `target` must not exist yet.
    """
    source = Path(workbook)
    instance = read_instance(source)
    grid = arguments.roster_grid(instance, roster, "roster")
    return write_next_workbook(source, instance, grid, Path(target), until)
