"""One employee's rules and plan, ready to judge many rows."""

from collections.abc import Iterator
from functools import cached_property
from operator import ne

from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.problem.rules.base import Row, RowRule
from parallel_roster.problem.rules.forms import CellCharge
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wish import Wish


class RowJudge:
    """Gives the validator's verdict on all that concerns one employee alone."""

    def __init__(self, instance: Instance, employee: Employee) -> None:
        self._instance, self._employee = instance, employee
        self._rules = rules_of(instance, employee)
        self._hard = [rule for rule in self._rules if rule.cost is None]
        self._soft = [rule for rule in self._rules if rule.cost is not None and not rule.clause]
        # The plain wishes are many, so they are priced by their form: a day, cells and a weight.
        self.requests = [
            (day, form.cells, rule.cost)
            for rule in self._rules
            if rule.cost and rule.clause
            for form in rule.forms(instance, employee)
            if isinstance(form, CellCharge)
            for day in form.days
        ]
        minima = (r.min for r in self._hard if r.clause == "min_minutes" and isinstance(r, Total))
        self.least_minutes = next(minima, None) or 0
        # How long a row takes to judge, where the plain rules alone take 1.
        self.effort = 1 + sum(not rule.clause for rule in self._rules) // 2

    @cached_property
    def wished_days(self) -> set[int]:
        """The days on which a day off would refuse one of their wishes."""
        days: set[int] = set()
        for rule in self._rules:
            if isinstance(rule, Wish) and (OFF in rule.shifts) != rule.wanted:
                days.update(rule.days.within(self._instance.days))
        return days

    def is_feasible(self, row: Row) -> bool:
        """Whether the row keeps all their hard rules."""
        rule = next(self.broken_rules(row), None)
        if rule is not None and rule is not self._hard[0]:  # it may well refuse the next row too
            self._hard.sort(key=lambda other: other is not rule)
        return rule is None

    def broken_rules(self, row: Row) -> Iterator[RowRule]:
        """The hard rules that the row breaks, in no fixed order."""
        instance, employee = self._instance, self._employee
        return (rule for rule in self._hard if any(rule.breaches(instance, employee, row)))

    def rule_cost(self, row: Row) -> int:
        """What their stated soft rules charge for the row."""
        return sum(
            breach.amount * (breach.weight or 0)
            for rule in self._soft
            for breach in rule.breaches(self._instance, self._employee, row)
        )

    def total(self, row: Row) -> int:
        """What all their soft rules and the change penalty charge together."""
        refused = sum(weight for day, cells, weight in self.requests if row[day] in cells)
        changed = sum(map(ne, self._employee.planned, row))
        return self.rule_cost(row) + refused + changed * self._instance.change_penalty
