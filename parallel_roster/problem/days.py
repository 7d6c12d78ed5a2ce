"""A choice of days, such as "every Saturday, and the 24th"."""

from dataclasses import dataclass

WEEK = 7


@dataclass(frozen=True)
class Days:
    """Some single days, and some that return each week.

    `weekly` holds days of the period's first week, from 0 to 6. They also stand for the same
    weekdays before day 0, which lets a rule reach back into a history.
    """

    single: frozenset[int] = frozenset()
    weekly: frozenset[int] = frozenset()

    def __contains__(self, day: int) -> bool:
        return day % WEEK in self.weekly or day in self.single

    def within(self, days: int) -> list[int]:
        """The chosen days of a period that is so many days long, in order."""
        chosen = sorted(self.single)
        if self.weekly:
            chosen = sorted({*chosen}.union(*(range(day, days, WEEK) for day in self.weekly)))
        return [day for day in chosen if 0 <= day < days]


EVERY_DAY = Days(weekly=frozenset(range(WEEK)))
