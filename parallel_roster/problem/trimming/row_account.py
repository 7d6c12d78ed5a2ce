"""What one employee's own rules charge for their row, and would charge after a change.

It goes by the rules' forms, and the validator has the last word on the roster that comes of it.
"""

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.problem.rules.base import RowRule
from parallel_roster.problem.rules.forms import CellCharge, RowForm, SequenceCharge, SpanCounter
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.trimming.line_counts import Changes
from parallel_roster.problem.trimming.readings import Reading
from parallel_roster.problem.trimming.span_sums import SpanSums

_Longs = NDArray[np.int64]
_Costs = NDArray[np.float64]


class RowAccount:
    """A *rise* is one in that cost. It is infinite if the row would break a hard rule."""

    def __init__(self, instance: Instance, employee: Employee, row: list[int]) -> None:
        self.row, self._instance, self._employee = row, instance, employee
        rules = rules_of(instance, employee)
        self._on_cells = [rule for rule in rules if rule.is_on_cells]
        self._on_rows = [rule for rule in rules if not rule.is_on_cells]

    @cached_property
    def wished_days(self) -> set[int]:
        """The days on which a day off would refuse one of their wishes."""
        wishes = (rule for rule in self._on_cells if isinstance(rule, Wish))
        refused = (wish for wish in wishes if (OFF in wish.shifts) != wish.wanted)
        return {day for wish in refused for day in wish.days.within(len(self.row))}

    @property
    def size(self) -> int:
        """The spans that each change must look at."""
        return len(self._tallies.spans.sums)

    def rises_if_off(self) -> _Costs:
        """By day, the rise from the rules on single cells, if it were a day off."""
        return np.asarray(self._cell_cost[OFF] - self._cell_cost[self.row, range(len(self.row))])

    def most_saved(self) -> float:
        """What all the other rules charge."""
        return self._tallies.cost() if any(rule.cost for rule in self._on_rows) else 0

    def least_rises(self, starts: _Longs, stops: _Longs) -> _Costs:
        """For each stretch of days, the least rise from those other rules, if it were off."""
        return self._tallies.spans.least_costs(self.row, starts, stops) - self._tallies.cost()

    def rise(self, changes: Changes) -> float:
        """Of these changes."""
        cost, row = self._cell_cost, self.row
        rise = sum(cost[cell, day] - cost[row[day], day] for day, cell in changes.items())
        return float(rise if rise == math.inf else rise + self._tallies.rise(row, changes))

    def apply(self, changes: Changes) -> None:
        """Makes them. `row` is then a new list."""
        self._tallies.apply(self.row, changes)
        self.row = [changes.get(day, cell) for day, cell in enumerate(self.row)]

    def _forms(self, rules: list[RowRule]) -> Iterable[RowForm]:
        return (form for rule in rules for form in rule.forms(self._instance, self._employee))

    @cached_property
    def _tallies(self) -> "_Tallies":
        """They are slow to set up, and most rows of a large roster never need them."""
        choices = len(self._instance.shifts) + 1
        return _Tallies([*self._forms(self._on_rows)], choices, self._employee.history, self.row)

    @cached_property
    def _cell_cost(self) -> _Costs:
        instance, planned = self._instance, [*self._employee.planned]
        cost = np.full((len(instance.shifts) + 1, instance.days), float(instance.change_penalty))
        cost[planned, range(len(planned))] = 0
        for form in self._forms(self._on_cells):
            assert isinstance(form, CellCharge)
            weight, cells = math.inf if form.weight is None else form.weight, [*form.cells]
            for day in form.days:
                cost[cells, day] += weight
        return cost


class _Tallies:
    """Where the automata and the counters stand along a row."""

    def __init__(
        self, forms: list[RowForm], choices: int, history: tuple[int, ...], row: list[int]
    ) -> None:
        assert not any(isinstance(form, CellCharge) for form in forms)
        counters = [form for form in forms if isinstance(form, SpanCounter)]
        self._charges = [form for form in forms if isinstance(form, SequenceCharge)]
        self._history, self._first_row = history, row
        self._feeds = {
            number: Reading(counter.feed, history, row)
            for number, counter in enumerate(counters)
            if counter.feed is not None
        }
        self.spans = spans = SpanSums(counters, choices, len(row))
        spans.sums += spans.of_cells(range(len(row)), row)
        for number, feed in self._feeds.items():
            spans.sums += spans.of_feed(number, dict(enumerate(feed.found)))
        self._span_cost = float(spans.charges(spans.sums).sum())

    @cached_property
    def _sequences(self) -> list[tuple[Reading, int | None]]:
        """Each with its weight. The sums often rule out every change before these are needed."""
        history, row = self._history, self._first_row
        return [(Reading(form.automaton, history, row), form.weight) for form in self._charges]

    def cost(self) -> float:
        if not any(form.weight for form in self._charges):
            return self._span_cost
        return self._span_cost + sum(sum(one.found) * (cost or 0) for one, cost in self._sequences)

    def rise(self, row: list[int], changes: Changes) -> float:
        rise = 0
        for reading, weight in self._sequences:
            more = sum(reading.rises(row, changes).values())
            if more and weight is None:
                return math.inf
            rise += more * (weight or 0)
        return rise + float(self.spans.charges(self._sums(row, changes)).sum()) - self._span_cost

    def apply(self, row: list[int], changes: Changes) -> None:
        self.spans.sums = self._sums(row, changes)
        self._span_cost = float(self.spans.charges(self.spans.sums).sum())
        for reading in (*(reading for reading, _ in self._sequences), *self._feeds.values()):
            reading.apply(row, changes)

    def _sums(self, row: list[int], changes: Changes) -> _Longs:
        spans, days = self.spans, [*changes]
        sums = spans.sums + spans.of_cells(days, [*changes.values()])
        sums -= spans.of_cells(days, [row[day] for day in days])
        for number, feed in self._feeds.items():
            if rises := feed.rises(row, changes):
                sums += spans.of_feed(number, rises)
        return sums
