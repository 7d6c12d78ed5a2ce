"""People on duty against those needed, hour by hour, as the shapes of the report's charts."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from parallel_roster.problem.clock import clock_of, time_words
from parallel_roster.problem.core import DAY_MINUTES
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.base import Row
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.reports.style import DayHeading, calendar


class Level(NamedTuple):
    """Some minutes of a day in which nothing changes."""

    start: int
    end: int
    people: int
    least: int
    most: int | None

    def __str__(self) -> str:
        needed = [f"{self.least} needed"] * bool(self.least)
        allowed = [] if self.most is None else [f"at most {self.most}"]
        counts = ", ".join([f"{self.people} on duty", *needed, *allowed])
        return f"{time_words(self.start)} to {time_words(self.end)}: {counts}"


class HourlyChart(NamedTuple):
    """All the cover by the time of day that counts the same people on the same shifts."""

    title: str
    top: int  # people
    weeks: list[list[tuple[DayHeading, list[Level]]]]

    @property
    def missing_hours(self) -> float:
        """For each person too few."""
        levels = (level for week in self.weeks for _, day in week for level in day)
        return sum(max(0, at.least - at.people) * (at.end - at.start) for at in levels) / 60


def hourly_charts(instance: Instance, rows: Sequence[Row]) -> Iterator[HourlyChart]:
    """Where lines share a time, the tightest limits are shown."""
    alike: dict[object, list[TimedCover]] = {}
    for rule in instance.stated:
        if isinstance(rule, TimedCover):
            alike.setdefault((rule.staff, rule.shifts), []).append(rule)
    for rules in alike.values():
        days = [(day, [*_levels(instance, rows, rules, day.day)]) for day in calendar(instance)]
        top = max(max(level.people, level.least) for _, levels in days for level in levels)
        weeks = [days[first : first + WEEK] for first in range(0, len(days), WEEK)]
        yield HourlyChart(f"People {rules[0].subject(instance)}", max(top, 1), weeks)


def _levels(
    instance: Instance, rows: Sequence[Row], rules: list[TimedCover], day: int
) -> Iterator[Level]:
    on_duty = rules[0].headcount(instance, rows)
    spans = [
        (rule.quarters.start - ago * DAY_MINUTES, rule.quarters.stop - ago * DAY_MINUTES, rule)
        for rule in rules
        for ago in (0, 1)
        if day >= ago and day - ago in rule.days
    ]
    duties = (duty for cell in clock_of(instance).on_wall for duty in cell)
    times = {time % DAY_MINUTES for first, end, _ in (*spans, *duties) for time in (first, end)}
    edges = sorted(times | {0, DAY_MINUTES})

    def state(place: int) -> tuple[int, int, int | None]:
        now = [rule for first, end, rule in spans if first <= edges[place] < end]
        most = min((rule.max for rule in now if rule.max is not None), default=None)
        return on_duty(day, edges[place]), max((rule.min or 0 for rule in now), default=0), most

    for figures, run in groupby(range(len(edges) - 1), state):
        places = [*run]
        yield Level(edges[places[0]], edges[places[-1] + 1], *figures)
