"""What a person's calendar says of each day."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from parallel_roster.formats.rosters.time_away import time_away, title_of
from parallel_roster.problem.core import ABSENT, derived
from parallel_roster.problem.instance import Employee, Instance


class Slot(NamedTuple):
    """What makes an event the same one after a replan."""

    on: date
    name: str  # such as "duty0"


class Booking(NamedTuple):
    """What an event says. It has two dates, or two times on the wall."""

    summary: str
    begins: date
    ends: date
    zone: str = ""
    is_cancelled: bool = False


def duty_entries(instance: Instance, first: date, row: Sequence[int]) -> dict[Slot, Booking]:
    """One for each duty of the row."""
    entries, slots = {}, duty_slots(instance)
    for day, cell in enumerate(row):
        for shift in (instance.shifts[part] for part in instance.parts_of(cell)):
            on, start = first + timedelta(day), shift.start
            times = None if start is None else (start, start + shift.clock_minutes)
            entries[Slot(on, slots[shift.name])] = _entry(shift.name, on, times, instance.time_zone)
    return entries


def absence_entries(instance: Instance, first: date, employee: Employee) -> dict[Slot, Booking]:
    """Study and leave. Calendars get shared, so sickness has no event under any name."""
    entries = {}
    for day, absences in time_away(instance, employee).items():
        on = first + timedelta(day)
        for number, (kind, times) in enumerate(absences):
            if kind != ABSENT:
                entry = _entry(title_of(kind), on, times, instance.time_zone)
                entries[Slot(on, f"away{number}")] = entry
    return entries


@derived
def duty_slots(instance: Instance) -> dict[str, str]:
    """By the name of a single shift. Only shifts that can share a day have different slots.

    So one shift takes the place of another, and dropping a part of a combination leaves the rest.
    """
    numbers: dict[int, int] = {}
    combinations = [shift.parts for shift in instance.shifts if shift.parts]
    for single in sorted(instance.singles):
        taken = {numbers.get(part) for parts in combinations if single in parts for part in parts}
        numbers[single] = min(set(range(len(taken) + 1)) - taken)
    return {instance.shifts[single].name: f"duty{n}" for single, n in numbers.items()}


def _entry(summary: str, on: date, times: tuple[int, int] | None, zone: str) -> Booking:
    if times is None:
        return Booking(summary, on, on + timedelta(1))
    midnight = datetime.combine(on, time())
    begins, ends = (_existing(midnight + timedelta(minutes=n), zone) for n in times)
    return Booking(summary, begins, max(begins, ends), zone)


def _existing(wall: datetime, zone: str) -> datetime:
    """A time that the clocks skip goes by the old ones. Not all programs know that rule."""
    if not zone:
        return wall
    real = wall.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)
    return real.astimezone(ZoneInfo(zone)).replace(tzinfo=None)
