"""How many people of some kind are wanted on some shifts together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from parallel_roster.problem.core import Problem
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, CountedRows, Row, SharedRule
from parallel_roster.problem.rules.forms import Line
from parallel_roster.problem.rules.wording import cell_words, range_words, staff_words


@dataclass(frozen=True, kw_only=True)
class CoverLine(SharedRule):
    """On each of `days`, from `min` to `max` of `staff` are on one of `shifts`.

    Each person too few costs `under`, and each too many `over`; where that is None, the limit is
    hard. With `squared`, a cost is for the square of their number.
    """

    kind = "cover"

    shifts: frozenset[int]
    days: Days = EVERY_DAY
    min: int | None = None
    max: int | None = None
    under: int | None = None
    over: int | None = None
    squared: bool = False

    def breaches(self, instance: Problem, rows: Sequence[Row]) -> Iterator[Breach]:
        for day in self.days.within(instance.days):
            people = self.people(rows, day)
            if self.min and people < self.min:
                amount, weight, account = self.min - people, self.under, "under_cover"
                limit = f"at least {self.min:,} needed"
            elif self.max is not None and people > self.max:
                amount, weight, account = people - self.max, self.over, "over_cover"
                limit = f"at most {self.max:,} allowed"
            else:
                continue
            detail = f"{people:,} {self.subject(instance)}, {limit}"
            amount **= 2 if self.squared and weight is not None else 1
            yield Breach(range(day, day + 1), amount, weight, detail, account=account)

    def people(self, rows: Sequence[Row], day: int) -> int:
        """How many the line counts on that day."""
        if isinstance(rows, CountedRows) and len(self.staff) == len(rows):
            return sum(map(rows.staffed[day].__getitem__, self.shifts))
        return sum(rows[employee][day] in self.shifts for employee in self.staff)

    def lines(self, instance: Problem) -> Iterator[Line]:
        days = self.days.within(instance.days)
        yield Line(days, self.shifts, self.staff, (), self.min, self.max, self.under, self.over)
        # A square grows by 1, 3, 5 and so on: each further person adds a line of twice the weight.
        counted = Line(days, self.shifts, self.staff)
        if self.squared and self.under:
            for least in range(1, self.min or 0):
                yield counted._replace(least=least, under=2 * self.under)
        if self.squared and self.over and self.max is not None:
            for most in range(self.max + 1, len(self.staff)):
                yield counted._replace(most=most, over=2 * self.over)

    def words(self, instance: Problem) -> str:
        return f"{range_words(self.min, self.max)} {self.subject(instance)}"

    def subject(self, instance: Problem) -> str:
        """Whom it counts, such as "of senior on E or LD"."""
        is_everyone = len(self.staff) == len(instance.employees)
        who = "" if is_everyone else f"of {staff_words(instance, self.staff)} "
        return f"{who}on {cell_words(instance, self.shifts)}"
