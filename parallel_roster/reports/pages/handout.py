"""The hand-out for staff: who works when, and nothing that only the planner should know."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from typing import NamedTuple

from parallel_roster.formats.rosters.time_away import time_away, title_of
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.rules.employment import employed_days
from parallel_roster.reports import style
from parallel_roster.reports.pages.environment import page_templates
from parallel_roster.reports.pages.handout_grid import Member, leaves, shift_hours, span_words


class DayLine(NamedTuple):
    """Those who are on one shift of a day, or away for one reason."""

    title: str
    hours: str
    people: list[tuple[str, bool]]  # each name, and whether it is new here
    is_duty: bool


def format_handout(instance: Instance, roster: RosterArray) -> bytes:
    """One HTML file, with no script and nothing to fetch. Changes from a plan are marked."""
    members, headings = [*_members(instance, roster)], style.calendar(instance)
    holidays, groups = defaultdict[int, list[str]](list), defaultdict[str, list[str]](list)
    for day, name in sorted(instance.named_days):
        holidays[day].append(name)
    for member in members:
        for group in member.groups:
            groups[group].append(member.name)
    page = (
        page_templates()
        .get_template("handout.html")
        .render(
            instance=instance,
            title=instance.ward or instance.name,
            headings=headings,
            holidays=dict(holidays),
            groups=groups,
            members=members,
            leaves=leaves(instance, members),
            lines=[[*_day_lines(instance, members, day)] for day in range(instance.days)],
            colours=style.shift_colours(instance),
            style=style,
            day_words=partial(_day_words, instance, headings),
        )
    )
    return page.encode(errors="replace")


def _members(instance: Instance, roster: RosterArray) -> Iterator[Member]:
    for employee, row in zip(instance.employees, roster.tolist(), strict=True):
        if employed := employed_days(instance, employee):
            was = {day: cell for day, cell in enumerate(employee.planned) if cell != row[day]}
            away = time_away(instance, employee)
            yield Member(employee.name, employee.groups, row, employed, away, was)


def _day_words(
    instance: Instance, headings: list[style.DayHeading], day: int, with_year: bool = False
) -> str:
    if instance.start is None:
        return f"{headings[day].weekday}, day {day}"
    on = instance.start + timedelta(day)
    return f"{headings[day].weekday} {on.day} {on:%B}" + f" {on.year}" * with_year


def _day_lines(instance: Instance, members: list[Member], day: int) -> Iterator[DayLine]:
    on_duty = defaultdict[int, list[tuple[str, bool]]](list)
    away = defaultdict[tuple[str, str], list[tuple[str, bool]]](list)
    for member in members:
        before = instance.parts_of(member.was.get(day, member.row[day]))
        for part in instance.parts_of(member.row[day]):
            on_duty[part].append((member.name, part not in before))
        for kind, times in member.away.get(day, ()):
            away[title_of(kind), span_words(times)].append((member.name, False))
    for part in sorted(on_duty, key=lambda part: (instance.shifts[part].start or 0, part)):
        shift = instance.shifts[part]
        yield DayLine(shift.name, shift_hours(shift), on_duty[part], is_duty=True)
    for (title, hours), people in sorted(away.items()):
        yield DayLine(title, hours, people, is_duty=False)
