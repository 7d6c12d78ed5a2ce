"""When people are away by the clock, for the rows that must give way to that or look ahead to it.

An instance knows no day after its period, so what leave or study demands of the last days before it
is stated as requests.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from parallel_roster.formats.instances.workbook.lists import Members
from parallel_roster.problem.clock import LONGEST_DUTY_DAYS, clock_of
from parallel_roster.problem.core import DAY_MINUTES
from parallel_roster.problem.instance import Instance

WHOLE_DAY = 0, DAY_MINUTES
LONGEST_REST_DAYS = 14  # and so as far as anything after the period can matter to it


class AwayTimes:
    """Times are on the wall, in minutes from the midnight of their day."""

    def __init__(self, frame: Instance, days: int) -> None:
        self._duties, self._days = clock_of(frame).on_wall, days
        self._times = defaultdict[int, dict[int, list[tuple[int, int]]]](dict)
        self.next_study: dict[int, tuple[int, int]] = {}  # by person, its day and its start

    def add(self, person: int, days: Iterable[int], times: tuple[int, int]) -> None:
        """No duty may reach into these times."""
        for day in days:
            self._times[person].setdefault(day, []).append(times)

    def add_study(self, person: int, days: Iterable[int], start: int) -> None:
        """Keeps the first that comes after the period."""
        for later in ((day, start) for day in days if day >= self._days):
            self.next_study[person] = min(later, self.next_study.get(person, later))

    def barred(self, person: int, day: int, first: int = 0) -> Members:
        """The cells of that day that would run into an absence, of the day `first` or later."""
        own = self._times.get(person, {})
        near = [
            (start + (other - day) * DAY_MINUTES, end + (other - day) * DAY_MINUTES)
            for other in range(max(day - 1, first), day + LONGEST_DUTY_DAYS)
            for start, end in own.get(other, ())
        ]
        cells = enumerate(self._duties) if near else ()
        return frozenset(
            c for c, duties in cells if any(d.shared(*t) for d in duties for t in near)
        )

    def barred_at_the_end(self, person: int) -> Iterator[tuple[int, Members]]:
        """The last days, each with the cells that would run into an absence after the period."""
        for day in range(max(0, self._days - LONGEST_DUTY_DAYS), self._days):
            if cells := self.barred(person, day, self._days):
                yield day, cells
