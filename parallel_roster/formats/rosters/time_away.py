"""Each person's whole and part days away, as the grids and the calendars show them."""

from typing import NamedTuple

from parallel_roster.problem.absences import absences_of, parts_of_days
from parallel_roster.problem.core import LEAVE, STUDY_DAY
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.rules.employment import employed_days

AWAY = "away"  # an unpaid part of a day, which may be no leave but only a time that is kept free


class TimeAway(NamedTuple):
    """One absence on one day."""

    kind: str  # LEAVE, STUDY_DAY, ABSENT or AWAY
    times: tuple[int, int] | None = None  # on the wall, from that day's midnight


def title_of(kind: str) -> str:
    """What staff read for a kind of absence."""
    return "Not available" if kind == AWAY else kind.capitalize()


def time_away(instance: Instance, employee: Employee) -> dict[int, list[TimeAway]]:
    """By day, either one whole day's absence or those with times, in order."""
    whole, employed = absences_of(instance, employee), employed_days(instance, employee)
    found = {day: [TimeAway(kind)] for day, kind in whole.items()}
    for rule in sorted(parts_of_days(instance, employee), key=lambda rule: rule.times):
        part = TimeAway(STUDY_DAY if rule.study else LEAVE if rule.minutes else AWAY, rule.times)
        for day in rule.days.within(instance.days):
            if day in employed and day not in whole and part not in found.setdefault(day, []):
                found[day].append(part)
    return found
