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
    hard. With `squared`, a cost is for the square of their number. Those who were on one of
    `shifts_before` on the day before count too, as for the hours after midnight.
    """

    kind = "cover"

    shifts: frozenset[int]
    days: Days = EVERY_DAY
    min: int | None = None
    max: int | None = None
    under: int | None = None
    over: int | None = None
    squared: bool = False
    shifts_before: frozenset[int] | None = None

    def breaches(self, instance: Problem, rows: Sequence[Row]) -> Iterator[Breach]:
        for day in self.days.within(instance.days):
            people = self.people(instance, rows, day)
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

    def people(self, instance: Problem, rows: Sequence[Row], day: int) -> int:
        """How many the line counts on that day."""
        if not self.shifts_before:
            return self._on(rows, day, self.shifts)
        late = self._on(rows, day - 1, self.shifts_before) if day else self._from_history(instance)
        return self._on(rows, day, self.shifts) + late

    def _on(self, rows: Sequence[Row], day: int, cells: frozenset[int]) -> int:
        if isinstance(rows, CountedRows) and len(self.staff) == len(rows):
            return sum(map(rows.staffed[day].__getitem__, cells))
        return sum(rows[employee][day] in cells for employee in self.staff)

    def _from_history(self, instance: Problem) -> int:
        pasts = (instance.employees[employee].history for employee in self.staff)
        return sum(past[-1] in (self.shifts_before or ()) for past in pasts if past)

    def lines(self, instance: Problem) -> Iterator[Line]:
        days = self.days.within(instance.days)
        if self.shifts_before and days[:1] == [0] and (there := self._from_history(instance)):
            least, most = (None if n is None else n - there for n in (self.min, self.max))
            yield from self._lines([0], least, most)
            days = days[1:]
        yield from self._lines(days, self.min, self.max)

    def _lines(self, days: list[int], least: int | None, most: int | None) -> Iterator[Line]:
        counted = Line(
            days, self.shifts, self.staff, cells_before=self.shifts_before or frozenset()
        )
        yield counted._replace(least=least, most=most, under=self.under, over=self.over)
        # A square grows by 1, 3, 5 and so on: each further person adds a line of twice the weight.
        if self.squared and self.under:
            for fewer in range(1, least or 0):
                yield counted._replace(least=fewer, under=2 * self.under)
        if self.squared and self.over and most is not None:
            for more in range(most + 1, len(self.staff) * (1 + bool(self.shifts_before))):
                yield counted._replace(most=more, over=2 * self.over)

    def words(self, instance: Problem) -> str:
        return f"{range_words(self.min, self.max)} {self.subject(instance)}"

    def subject(self, instance: Problem) -> str:
        """Whom it counts, such as "of senior on E or LD"."""
        is_everyone = len(self.staff) == len(instance.employees)
        who = "" if is_everyone else f"of {staff_words(instance, self.staff)} "
        return f"{who}on {self.shift_words(instance)}"

    def shift_words(self, instance: Problem) -> str:
        """Such as "E or LD", or "N of the day before"."""
        if not self.shifts_before:
            return cell_words(instance, self.shifts)
        today = f"{cell_words(instance, self.shifts)}, or on " * bool(self.shifts)
        return f"{today}{cell_words(instance, self.shifts_before)} of the day before"
