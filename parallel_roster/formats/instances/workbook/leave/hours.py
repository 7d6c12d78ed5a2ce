"""Which days of paid leave count as hours, so that a week of it is worth a week's hours once."""

from collections import Counter
from collections.abc import Iterator, Mapping

from parallel_roster.formats.instances.workbook.days import Calendar
from parallel_roster.problem.days import WEEK

WORKING_DAYS = 5  # so many days of leave make up a week's hours


def days_of_rest(calendar: Calendar, span: range, within: range) -> Iterator[int]:
    """Those of a span of leave that are beyond five in one of its own weeks, weekends first."""
    skipped = max(0, within.start - span.start) // WEEK * WEEK
    for first in range(span.start + skipped, min(span.stop, within.stop), WEEK):
        week = range(first, min(first + WEEK, span.stop))
        days = sorted((day for day in week if not calendar.is_closed(day)), key=calendar.weekday)
        yield from days[WORKING_DAYS:]


def counted_minutes(
    calendar: Calendar, worth: Mapping[int, int | None], weekly: float
) -> dict[int, int]:
    """By day of the period. A day whose `worth` is None has a fifth of the `weekly` minutes.

    At most five of those count in a week from Monday, with the days of it before the period.
    """
    taken, counted = Counter[int](), {}
    for day, minutes in sorted(worth.items()):
        monday = day - calendar.weekday(day)
        if minutes is None:
            if taken[monday] >= WORKING_DAYS or calendar.is_closed(day) or weekly <= 0:
                continue
            minutes = round(weekly / WORKING_DAYS)
        taken[monday] += 1
        if day >= 0:
            counted[day] = minutes
    return counted
