"""The forms of all rules that charge for single cells, and of those between people."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.rules.base import SharedRule
from parallel_roster.problem.rules.forms import CellCharge, Line
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.waivers import shared_rules


def lines_of(instance: Instance) -> Iterator[Line]:
    """The lines of all rules between people. Stored proofs and trees depend on their order.

    Plain cover comes first, with a line for each day and shift.
    """
    by_day: list[list[Line]] = [[] for _ in range(instance.days)]
    for days, *rest in plain_lines(instance):
        for day in days:
            by_day[day].append(Line._make([[day], *rest]))
    yield from (line for lines in by_day for line in lines)
    yield from stated_lines(instance)


def plain_lines(instance: Instance) -> Iterator[Line]:
    """Those of plain cover, each with all its days. No two are for the same shift and day."""
    shared = (rule for rule in instance.rules if isinstance(rule, SharedRule) and rule.clause)
    return (line for rule in shared for line in rule.lines(instance))


def stated_lines(instance: Instance) -> Iterator[Line]:
    """All the others."""
    shared = (rule for rule in shared_rules(instance) if not rule.clause)
    return (line for rule in shared for line in rule.lines(instance))


def cell_costs(instance: Instance, staff: range | None = None) -> NDArray[np.int64]:
    """By employee, cell and day: what soft rules on single cells and the change penalty charge.

    Given `staff`, it leaves the costs of all others at 0.
    """
    costs = np.zeros((len(instance.employees), len(instance.shifts) + 1, instance.days), np.int64)
    choices = [*range(len(instance.shifts)), OFF]
    column = cache(lambda cells, weight: np.array([weight * (c in cells) for c in choices]))
    for index in range(len(costs)) if staff is None else staff:
        own, person = costs[index], instance.employees[index]
        soft = (rule for rule in rules_of(instance, person) if rule.cost)
        for form in (form for rule in soft for form in rule.forms(instance, person)):
            if isinstance(form, CellCharge):
                for day in form.days:
                    own[:, day] += column(form.cells, form.weight)
        if instance.change_penalty:
            own += instance.change_penalty
            own[person.planned, range(instance.days)] -= instance.change_penalty
    return costs


class PackedCosts(NamedTuple):
    """The same as `cell_costs` gives, with no room for the days on which nothing is charged."""

    place: NDArray[np.int32]  # (employees, days) in the table
    table: NDArray[np.int64]  # (places, cells) the first place is all 0

    @classmethod
    def pack(cls, costs: NDArray[np.int64]) -> Self:
        """From the result of `cell_costs`."""
        is_charged = np.asarray(costs.any(axis=1))
        place = np.cumsum(is_charged, dtype=np.int32).reshape(is_charged.shape) * is_charged
        table = np.zeros((1 + np.count_nonzero(is_charged), costs.shape[1]), np.int64)
        table[1:] = costs.transpose(0, 2, 1)[is_charged]
        return cls(place, table)

    def of(self, employee: int) -> NDArray[np.int64]:
        """One employee's, by cell and day."""
        return np.ascontiguousarray(self.table[self.place[employee]].T)
