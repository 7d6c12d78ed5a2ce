"""Limits on the shifts, minutes or weekends that someone works in a span of days."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import ClassVar, Literal

from parallel_roster.problem.clock import minutes_worked, uneven_days
from parallel_roster.problem.core import OFF, SATURDAY, Employee, Problem
from parallel_roster.problem.days import EVERY_DAY, WEEK, Days
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.employment import employed_days, excused_days
from parallel_roster.problem.rules.forms import Penalty, RowForm, Span, SpanCounter
from parallel_roster.problem.rules.sequences.pattern import Motif, MotifFinder
from parallel_roster.problem.rules.sick import sick_days
from parallel_roster.problem.rules.wording import cell_words, hour_words, range_words

HOUR = 60  # minutes are charged by the started hour


@dataclass(frozen=True, kw_only=True)
class Total(RowRule):
    """In each span, the `count` on `days` and `shifts` lies from `min` to `max`.

    A span is the period, a week from Monday, or any `per` days in a row. With no `shifts`, all
    count, and so do the minutes of leave. Weeks and windows reach back into a history, for which
    nobody is charged: a limit that the history has put out of reach moves to where it can be kept.
    A sick day counts as whatever suits the limit best. Each duty of a day counts, and one of
    `friday` on a Friday is work at the weekend.
    """

    kind = "total"
    titles: ClassVar = {
        "cap": "the shift caps",
        "max_minutes": "the limit on hours",
        "min_minutes": "the least hours",
        "max_weekends": "the limit on weekends",
    }

    count: Literal["shifts", "minutes", "weekends"]
    shifts: frozenset[int] | None = None
    days: Days = EVERY_DAY
    min: int | None = None
    max: int | None = None
    per: Literal["period", "week"] | int = "period"
    squared: bool = False
    friday: frozenset[int] | None = None
    target: int | None = None  # what a range aims at, if that is not its middle

    @property
    def is_contract(self) -> bool:
        """Whether it holds someone's contracted hours, of which a balance is kept by its name."""
        counts_all = (self.count, self.shifts, self.days) == ("minutes", None, EVERY_DAY)
        is_range = self.min is not None and self.max is not None
        return counts_all and is_range and bool(self.name) and self.per in ("period", "week")

    @property
    def aim(self) -> float:
        """For a range, its target or else its middle."""
        return ((self.min or 0) + (self.max or 0)) / 2 if self.target is None else self.target

    def limits_for(self, instance: Problem, employee: Employee) -> tuple[int | None, int | None]:
        """Over the period, they shrink for someone who joins or leaves. A lone maximum stays."""
        part = len(employed_days(instance, employee)) / instance.days
        if part == 1 or self.per != "period" or self.min is None or OFF in self.cells(instance):
            return self.min, self.max
        if self.max is None:
            return int(self.min * part), None
        fall = round(self.aim * (1 - part))
        return max(0, self.min - fall), max(0, self.max - fall)

    def obstacle(self, instance: Problem) -> str | None:
        if self.friday is not None and (self.count != "weekends" or isinstance(self.per, int)):
            return "can count Friday's shifts only into the weekends of the period or of a week"
        return None

    @property
    def looks_back(self) -> int:
        return 0 if self.per == "period" else (WEEK if self.per == "week" else self.per) - 1

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        history, limits = employee.history, self.limits_for(instance, employee)
        for span, has_minimum in self._spans(instance, employee):
            before = history[len(history) + span.start :] if span.start < 0 else ()
            own = row[max(span.start, 0) : span.stop]
            value = self.value(instance, employee, span.start, [*before, *own])
            least, most = limits[0] if has_minimum else None, limits[1]
            if before and most is not None:
                most = max(most, self.value(instance, employee, span.start, before))
            if before and least:
                fullest = [self._fullest_cell(instance)] * len(own)
                least = min(least, self.value(instance, employee, span.start, [*before, *fullest]))
            missed, rested = self._excused(instance, employee, span)
            least, most = least and max(0, least - missed), _less(most, -rested)
            if most is not None and value > most:
                amount, limit = value - most, f"at most {self.figure(limits[1] or 0)} allowed"
            elif least and value < least:
                amount, limit = least - value, f"at least {self.figure(limits[0] or 0)} needed"
            else:
                continue
            amount = -(-amount // self._unit)
            days = range(0) if self.per == "period" else range(max(span.start, 0), span.stop)
            verb = "has" if OFF in self.cells(instance) else "works"
            within = "" if self.per == "period" else f" in {len(span)} days"
            detail = f"{verb} {self.amount_words(instance, value)}{within}, {limit}"
            yield Breach(days, amount**2 if self.squared else amount, self.cost, detail)

    def value(self, instance: Problem, employee: Employee, first: int, cells: Row) -> int:
        """What the rule counts in these cells, which begin on day `first`."""
        chosen, days = self.cells(instance), range(first, first + len(cells))
        extra = employee.carried_into(self.name) if self.per == "period" else 0
        if self.count == "weekends":
            saturday = first + (SATURDAY - instance.weekday(first) + 1) % WEEK - 1
            friday = self.friday or ()
            return extra + sum(
                any(d in days and cells[d - first] in chosen and d in self.days for d in (s, s + 1))
                or (s - 1 in days and cells[s - 1 - first] in friday and s in self.days)
                for s in range(saturday, days.stop + 1, WEEK)
            )
        amounts = self.amounts(instance)
        for day, special in self._special(instance):
            if day in days and day in self.days:
                extra += special[cells[day - first]] - amounts[cells[day - first]]
        if self.days != EVERY_DAY:
            cells = [cell for day, cell in zip(days, cells, strict=True) if day in self.days]
        if self.count == "minutes" and self.shifts is None:
            extra += sum(n for day, n in employee.leave_minutes if day in days and day in self.days)
        return extra + sum(map(amounts.__getitem__, cells))

    def amounts(self, instance: Problem, day: int | None = None) -> tuple[int, ...]:
        """What each cell adds, of which OFF is the last: on a day, or else as a rule."""
        key = Total, self.count, self.shifts, day
        if key not in instance.worked_out:
            cells = (*range(len(instance.shifts)), OFF)
            instance.worked_out[key] = tuple(self._amount(instance, day, cell) for cell in cells)
        amounts: tuple[int, ...] = instance.worked_out[key]
        return amounts

    def _amount(self, instance: Problem, day: int | None, cell: int) -> int:
        chosen = self.cells(instance)
        parts = instance.chosen_parts(cell, chosen)
        if self.count != "minutes":
            duties = sum(part in chosen for part in parts) * (self.count == "shifts")
            return max(duties, int(cell in chosen))
        if day is None:
            return sum(instance.shifts[part].minutes for part in parts)
        return sum(minutes_worked(instance, day, part) for part in parts)

    def _special(self, instance: Problem) -> list[tuple[int, tuple[int, ...]]]:
        days = uneven_days(instance) if self.count == "minutes" else ()
        return [(day, self.amounts(instance, day)) for day in days]

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        penalty = Penalty(self.cost, self.squared, self._unit)
        special = tuple(one for one in self._special(instance) if one[0] >= 0)
        counter = SpanCounter(
            self.amounts(instance), self.days, (), penalty, penalty, None, special
        )
        if self.count == "weekends":
            counter = self._on_weekends(instance, employee, counter)
        yield counter._replace(spans=tuple(self._limits(instance, employee, counter.days)))

    def _on_weekends(
        self, instance: Problem, employee: Employee, counter: SpanCounter
    ) -> SpanCounter:
        """Each day of a weekend counts, and the feed takes one off for each but the first."""
        chosen, known = self.cells(instance), range(-len(employee.history), instance.days)
        picked = {day for day in known if day in self.days and instance.weekday(day) >= SATURDAY}
        motifs = [Motif((chosen,) * 2, Days(frozenset(d for d in picked if d + 1 in picked)))]
        if self.friday:
            eves = (day for day in known if day >= 0 or self.per != "period")
            fridays = {
                d for d in eves if instance.weekday(d + 1) == SATURDAY and d + 1 in self.days
            }
            others = (instance.work | {OFF}) - chosen
            motifs += [
                Motif((self.friday, chosen), Days(frozenset(fridays))),
                Motif(
                    (self.friday, others, chosen),
                    Days(frozenset(d for d in fridays if d + 2 in picked)),
                ),
            ]
            amounts = tuple(
                int(cell in self.friday) for cell in (*range(len(instance.shifts)), OFF)
            )
            counter = counter._replace(
                special=tuple((d, amounts) for d in sorted(fridays) if d >= 0)
            )
            picked |= fridays
        return counter._replace(days=Days(frozenset(picked)), feed=_PairDiscount(tuple(motifs)))

    def words(self, instance: Problem) -> str:
        span = {"period": "", "week": " a week"}.get(str(self.per), f" in any {self.per} days")
        chosen = " on certain days" * (self.days != EVERY_DAY)
        limits = range_words(self.min, self.max, self.figure)
        return f"{limits}{self._after_figure(instance)}{chosen}{span}"

    def conflict_words(self, instance: Problem, employee: Employee) -> str:
        if self.clause == "max_weekends":
            return f"at most {self.max:,} of {len(instance.weekends)} weekends"
        least, most = self.limits_for(instance, employee)
        words = replace(self, min=least, max=most).words(instance)
        words += ", in whole shifts" * (self.clause == "max_minutes")
        if self.per == "period" and (carried := employee.carried_into(self.name)):
            words += f", with {self.figure(carried)} carried over"
        if self.count == "minutes" and self.shifts is None and employee.leave_minutes:
            words += ", counting leave"
        return words

    def figure(self, amount: int) -> str:
        """So much as a bare number, but for minutes, which are given in hours."""
        return hour_words(amount) if self.count == "minutes" else f"{amount:,}"

    def amount_words(self, instance: Problem, amount: int) -> str:
        """So much of what the rule counts, such as "48 h" or "3 of N"."""
        return self.figure(amount) + self._after_figure(instance)

    def _after_figure(self, instance: Problem) -> str:
        return f" {self.what(instance)}".removeprefix(" minutes" * (self.count == "minutes"))

    def _limits(self, instance: Problem, employee: Employee, days: Days) -> Iterator[Span]:
        """Each span's limits, less what is settled before the search: history and leave."""
        leave = [0] * instance.days
        if self.count == "minutes" and self.shifts is None:
            for day, minutes in employee.leave_minutes:
                leave[day] = minutes * (day in days)
        leave_before, limits = [0, *accumulate(leave)], self.limits_for(instance, employee)
        for span, has_minimum in self._spans(instance, employee):
            settled = leave_before[span.stop] - leave_before[max(span.start, 0)]
            settled += employee.carried_into(self.name) if self.per == "period" else 0
            least, most = limits[0] if has_minimum else None, limits[1]
            if span.start < 0:
                before = employee.history[span.start :]
                past = self.value(instance, employee, span.start, before)
                fullest = [*before, *[self._fullest_cell(instance)] * span.stop]
                least = least and min(least, self.value(instance, employee, span.start, fullest))
                most, settled = None if most is None else max(most, past), settled + past
            missed, rested = self._excused(instance, employee, span)
            least, most = least and max(0, least - missed), _less(most, -rested)
            least, most = (least - settled if least else None), _less(most, settled)
            yield Span(span.start, span.stop, least, most)

    def _excused(self, instance: Problem, employee: Employee, span: range) -> tuple[int, int]:
        """By how much the span's sick days lower its minimum, and raise its maximum."""
        cells = self.cells(instance)
        # Days outside the employment are no days off, and `limits_for` sees to the other counts.
        if not (sick := (excused_days if OFF in cells else sick_days)(instance, employee)):
            return 0, 0
        days = [day for day in sick if day in span and day in self.days]
        if self.count == "minutes":
            longest = max(self.amounts(instance))
            return sum(max(longest, sick[day] * (cells >= instance.work)) for day in days), 0
        times = len(days) * (1 if OFF in cells else max(1, *self.amounts(instance)))
        if self.count == "weekends":
            times = sum(any(day in days for day in weekend) for weekend in instance.weekends)
        return (0, times) if OFF in cells else (times, 0)

    def _spans(self, instance: Problem, employee: Employee) -> Iterator[tuple[range, bool]]:
        """The known days of each span, and whether it has a minimum."""
        earliest, end = -len(employee.history), instance.days
        # A history does not tell what leave was worth, so its minutes may be too few.
        lacks_leave = self.count == "minutes" and self.shifts is None
        employed = employed_days(instance, employee)

        def is_whole(span: range) -> bool:
            is_inside = max(span.start, 0) in employed and span.stop - 1 in employed
            return is_inside and not (lacks_leave and span.start < 0)

        if self.per == "period":
            yield range(end), True
        elif self.per == "week":
            for monday in range(-instance.first_weekday, end, WEEK):
                span = range(max(monday, earliest), min(monday + WEEK, end))
                yield span, len(span) == WEEK and is_whole(span)
        else:
            for first in range(max(earliest, 1 - self.per), end - self.per + 1):
                yield (span := range(first, first + self.per)), is_whole(span)

    @property
    def _unit(self) -> int:
        return HOUR if self.count == "minutes" else 1

    def cells(self, instance: Problem) -> frozenset[int]:
        """Those that it counts."""
        return instance.work if self.shifts is None else self.shifts

    def _fullest_cell(self, instance: Problem) -> int:
        cells = sorted(self.cells(instance))
        return max(cells, key=self.amounts(instance).__getitem__, default=OFF)

    def what(self, instance: Problem) -> str:
        """What follows a number of what it counts, such as "weekends" or "of N"."""
        if self.shifts is None or (self.shifts == instance.work and self.count != "shifts"):
            return self.count
        if self.count == "shifts" and self.shifts == {OFF}:
            return "days off"
        names = cell_words(instance, self.shifts)
        if self.count == "shifts" and len(self.shifts) == 1:
            names = instance.shifts[min(self.shifts)].name
        return f"of {names}" if self.count == "shifts" else f"{self.count} of {names}"


@dataclass(frozen=True, kw_only=True)
class BarredPost(Total):
    """A cap of 0 that stands for a post which the person lacks, and is worded as that."""

    titles: ClassVar = {"post": "the posts that they may fill"}

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        for day, cell in enumerate(row):
            if cell in self.cells(instance):
                detail = f"is on {instance.shifts[cell].name}, but {self.words(instance)}"
                yield Breach(range(day, day + 1), 1, self.cost, detail)

    def words(self, instance: Problem) -> str:
        return f"may not fill the post {instance.shifts[min(self.cells(instance))].post}"


def _less(limit: int | None, settled: int) -> int | None:
    return None if limit is None else limit - settled


@dataclass(frozen=True)
class _PairDiscount(MotifFinder):
    """Counts each occurrence as minus one."""

    def step(
        self, phase: tuple[bool, ...], state: tuple[int, ...], cell: int
    ) -> tuple[tuple[int, ...], int]:
        after, found = super().step(phase, state, cell)
        return after, -found
