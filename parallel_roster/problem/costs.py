"""The forms of all rules that charge for single cells, and of those between people."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.instance import ANY_SHIFT, OFF, Instance
from parallel_roster.problem.rules.base import SharedRule
from parallel_roster.problem.rules.forms import CellCharge, Line


def lines_of(instance: Instance) -> Iterator[Line]:
    """The lines of all rules between people. Stored proofs and trees depend on their order."""
    everyone = tuple(range(len(instance.employees)))
    for day, shift, required, under, over in instance.cover:
        yield Line([day], frozenset({shift}), everyone, (), required, required, under, over)
    for rule in instance.rules:
        if isinstance(rule, SharedRule):
            yield from rule.lines(instance)


def cell_costs(instance: Instance) -> NDArray[np.int64]:
    """By employee, cell and day: what soft rules on single cells and the change penalty charge."""
    costs = np.zeros((len(instance.employees), len(instance.shifts) + 1, instance.days), np.int64)
    for employee, day, shift, weight in instance.on_requests:
        costs[employee, :, day] += weight
        costs[employee, slice(OFF) if shift == ANY_SHIFT else shift, day] -= weight
    for employee, day, shift, weight in instance.off_requests:
        costs[employee, shift, day] += weight
    for own, person in zip(costs, instance.employees, strict=True):
        soft = (rule for rule in instance.stated_rules(person) if rule.cost)
        for form in (form for rule in soft for form in rule.forms(instance, person)):
            if isinstance(form, CellCharge) and form.weight:
                own[np.ix_(np.array([*form.cells], int), np.array(form.days, int))] += form.weight
        if instance.change_penalty:
            own += instance.change_penalty
            own[person.planned, range(instance.days)] -= instance.change_penalty
    return costs
