"""What can still follow someone's frozen days, whatever the plan has for the later ones."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

from parallel_roster.problem.core import OFF, Employee, Problem
from parallel_roster.problem.rules.base import Row
from parallel_roster.problem.rules.forms import (
    Automaton,
    CellCharge,
    RowForm,
    SequenceCharge,
    Span,
    SpanCounter,
)

_DAYS_IN_SIGHT = 15  # after the frozen ones, in which a dead end is laid at their door
_MOST_STEPS = 100_000  # in one walk, which then takes some tenths of a second

_Counts = tuple[tuple[int, int, int], ...]  # each is an automaton's index, a day, and a count


class _Tally(NamedTuple):
    """A span of a counter, as a walk adds it up."""

    amounts: list[list[int]]  # by day and cell
    feed: int | None  # among the walk's automata
    span: Span

    def added(self, day: int, cell: int, found: list[int]) -> int:
        fed = found[self.feed] if self.feed is not None and day > self.span.first else 0
        return self.amounts[day][cell] + fed if day >= self.span.first else 0


class Futures:
    """Of one person, whose first `past` days are the plan's, and who has these hard `forms`."""

    def __init__(
        self, instance: Problem, employee: Employee, plan: Row, past: int, forms: Sequence[RowForm]
    ) -> None:
        self._days, self._employee, self._plan, self._past = instance.days, employee, plan, past
        self._automata = [form.automaton for form in forms if isinstance(form, SequenceCharge)]
        self._counters = [f for f in forms if isinstance(f, SpanCounter)]
        self._open = [{*instance.work, OFF} for _ in range(instance.days)]
        for form in forms:
            for day in form.days if isinstance(form, CellCharge) else ():
                assert isinstance(form, CellCharge)
                self._open[day] = self._open[day] - form.cells or self._open[day]

    def dead_ends(self, automaton: Automaton) -> dict[int, int]:
        """By later day, what it must count there only because of the frozen days."""
        index = self._automata.index(automaton)
        is_broken = any(self._planned[index][self._past : self._past + _DAYS_IN_SIGHT])
        return {day: n for which, day, n in self._forced if which == index} if is_broken else {}

    def exist(self) -> bool:
        """Whether the first days after the past can be filled at all, as far as sequences go."""
        days = self._plan[: self._past]
        start = tuple(counts_of(a, self._employee, days)[1] for a in self._automata)
        stack, seen = [(self._past, start)], set[object]()
        while stack:
            day, states = stack.pop()
            if day == min(self._past + _DAYS_IN_SIGHT, self._days) or len(seen) > _MOST_STEPS:
                return True
            for cell in sorted(self._open[day], reverse=True):
                after, found = _stepped(self._automata, states, day, cell)
                if not any(found) and (day, after) not in seen:
                    seen.add((day, after))
                    stack.append((day + 1, after))
        return False

    def lowest(self, counter: SpanCounter, span: Span) -> int:
        """The least that the span can come to."""
        return -self._best(counter, span, -1, _MOST_STEPS, is_alone=True)

    def highest(self, counter: SpanCounter, span: Span, enough: int) -> int:
        """The most that it can come to beside their other rules, or any sum that is `enough`.

        Of very many futures only the fullest are followed, so it may be a little too low.
        """
        if (found := self._best(counter, span, 1, _MOST_STEPS, is_alone=True)) >= enough:
            for steps in (_MOST_STEPS // 30, _MOST_STEPS):
                if (found := self._best(counter, span, 1, steps, is_alone=False)) >= enough:
                    break
        return found

    @cached_property
    def _planned(self) -> list[list[int]]:
        return [counts_of(automaton, self._employee, self._plan)[0] for automaton in self._automata]

    @cached_property
    def _forced(self) -> _Counts:
        """Nothing, where a row with no fault could follow, or none would exist anyway."""
        found = () if self.exist() else self._least_counts(self._past)
        return () if found and self._least_counts(0) else found

    def _least_counts(self, past: int) -> _Counts:
        """Those of the best row that has the plan's first days. It counts where the plan does."""
        end = min(self._past + _DAYS_IN_SIGHT, self._days)
        start = tuple(counts_of(a, self._employee, self._plan[:past])[1] for a in self._automata)
        # Each has its faults that the plan lacks, all its faults, its changes, and its counts.
        walks: dict[tuple[Hashable, ...], tuple[int, int, int, _Counts]] = {start: (0, 0, 0, ())}
        for day in range(past, end):
            width = 1 + _MOST_STEPS // ((end - past) * len(self._open[day]) * len(start))
            ranked, walks = sorted(walks.items(), key=lambda pair: pair[1])[:width], {}
            for (states, (new, faults, changes, counts)), cell in product(ranked, self._open[day]):
                after, found = _stepped(self._automata, states, day, cell)
                own = tuple((which, day, count) for which, count in enumerate(found) if count)
                score = (
                    new + sum(not self._planned[which][day] for which, *_ in own),
                    faults + sum(found),
                    changes + (cell != self._plan[day]),
                    counts + own,
                )
                walks[after] = min(walks.get(after, score), score)
        return min(walks.values())[-1]

    def _best(
        self, counter: SpanCounter, span: Span, sign: int, most_steps: int, is_alone: bool
    ) -> int:
        """The highest sum times `sign`, of the walks that break the sequences and caps least."""
        sequences, others = ([], []) if is_alone else (self._automata, self._counters)
        automata = [*sequences, *(one.feed for one in (counter, *others) if one.feed)]

        def tallies(one: SpanCounter, spans: Iterable[Span]) -> list[_Tally]:
            feed = automata.index(one.feed) if one.feed else None
            amounts = one.by_day(self._days).tolist()
            return [_Tally(amounts, feed, own) for own in spans]

        (own,) = tallies(counter, [span])
        caps = [
            cap
            for one in others
            for cap in tallies(one, one.spans)
            if cap.span.most is not None and cap.span.end > self._past and cap != own
        ]
        start = tuple(counts_of(automaton, self._employee, ())[1] for automaton in automata)
        # By the states and the sums of the caps under way: the faults, and the sum negated.
        walks: dict[tuple[tuple[Hashable, ...], tuple[int, ...]], tuple[int, int]]
        walks, under_way = {(start, ()): (0, 0)}, list[_Tally]()
        for day in range(span.end):
            cells = [self._plan[day]] if day < self._past else sorted(self._open[day])
            going_on = [n for n, cap in enumerate(under_way) if day < cap.span.end]
            begun = [cap for cap in caps if max(cap.span.first, 0) == day]
            under_way = [*map(under_way.__getitem__, going_on), *begun]
            steps = max(span.end - self._past, 1) * len(cells) * (1 + len(automata))
            ranked = sorted(walks.items(), key=lambda pair: pair[1])[: 1 + most_steps // steps]
            walks = {}
            for ((states, sums), (faults, total)), cell in product(ranked, cells):
                after, found = _stepped(automata, states, day, cell)
                before = [*map(sums.__getitem__, going_on), *[0] * len(begun)]
                faults, later = faults + sum(found[: len(sequences)]), []
                for so_far, cap in zip(before, under_way, strict=True):
                    later.append(so_far + cap.added(day, cell, found))
                    faults += later[-1] > max(so_far, cap.span.most or 0)
                score = faults, total - sign * own.added(day, cell, found)
                key = after, tuple(later)
                walks[key] = min(walks.get(key, score), score)
        return -min(walks.values())[1]


def _stepped(
    automata: list[Automaton], states: tuple[Hashable, ...], day: int, cell: int
) -> tuple[tuple[Hashable, ...], list[int]]:
    steps = [a.step(a.phase(day), state, cell) for a, state in zip(automata, states, strict=True)]
    return tuple(state for state, _ in steps), [count for _, count in steps]


def counts_of(automaton: Automaton, employee: Employee, row: Row) -> tuple[list[int], Hashable]:
    """What it counts on each day of the row, and its state after them."""
    state, counts = automaton.start, []
    for day, cell in enumerate([*employee.history, *row], -len(employee.history)):
        state, count = automaton.step(automaton.phase(day), state, cell)
        counts += [count] * (day >= 0)
    return counts, state
