"""The cover as the page shows it: a row for each kind of demand, by shift or by the time of day."""

from collections.abc import Iterator
from typing import NamedTuple

from parallel_roster.problem.clock import time_words
from parallel_roster.problem.core import derived
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.rules.base import CountedRows
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.problem.rules.wording import staff_words
from parallel_roster.reports.staffing import Staffing


class _Headcount(NamedTuple):
    """A line that counts some people on one day, and the tightest limits that are set on them."""

    line: CoverLine
    least: int
    most: int | None


_Heading = tuple[str, str]  # which shifts or hours; and which people, unless it is everyone
_ByDay = dict[int, dict[object, _Headcount]]


def cover_of(instance: Instance, rows: CountedRows) -> list[Json]:
    """By day: the people on duty, those wanted, and the surplus. Of many hours, the worst counts.

    `shifts` are those on which one more person could help.
    """
    return [
        {
            "label": label,
            "who": who,
            "shifts": shifts,
            "days": {day: _worst(instance, rows, day, own) for day, own in by_day.items()},
        }
        for (label, who), shifts, by_day in _demands(instance)
    ]


def _worst(
    instance: Instance, rows: CountedRows, day: int, counts: dict[object, _Headcount]
) -> tuple[int, str, int]:
    found = (
        Staffing(c.line.people(instance, rows, day), c.least, c.most, 0) for c in counts.values()
    )
    worst = min(found, key=lambda one: (min(one.surplus, 0), -one.surplus, one.people))
    return worst.people, worst.required, worst.surplus


@derived
def _demands(instance: Instance) -> list[tuple[_Heading, list[int], _ByDay]]:
    demands: dict[_Heading, _ByDay] = {}
    shifts: dict[_Heading, set[int]] = {}
    for label, line in _lines(instance):
        is_everyone = len(line.staff) == len(instance.employees)
        heading = label, "" if is_everyone else staff_words(instance, line.staff)
        shifts.setdefault(heading, set()).update(line.shifts & instance.singles or line.shifts)
        by_day, key = demands.setdefault(heading, {}), (line.staff, line.shifts, line.shifts_before)
        for day in line.days.within(instance.days):
            old = by_day.setdefault(day, {}).get(key, _Headcount(line, 0, None))
            most = min((n for n in (old.most, line.max) if n is not None), default=None)
            by_day[day][key] = _Headcount(line, max(old.least, line.min or 0), most)
    return [(head, sorted(shifts[head] & instance.work), own) for head, own in demands.items()]


def _lines(instance: Instance) -> Iterator[tuple[str, CoverLine]]:
    plain = (rule for rule in instance.rules if isinstance(rule, CoverLine))
    for line in sorted(plain, key=lambda line: min(line.shifts, default=0)):
        yield line.shift_words(instance), line
    for rule in (rule for rule in instance.rules if isinstance(rule, TimedCover)):
        label = f"{time_words(rule.start)}\N{EN DASH}{time_words(rule.end)}"
        yield from ((label, line) for line in rule.as_lines(instance))
