"""One employee's rules, requests and plan, ready to judge many rows."""

from collections.abc import Iterator
from functools import cached_property
from operator import ne

from parallel_roster.problem.instance import OFF, Employee, Instance, Request
from parallel_roster.problem.rules.base import Row, RowRule
from parallel_roster.problem.rules.contract import contract_rules
from parallel_roster.problem.rules.wish import Wish


class RowJudge:
    """Gives the validator's verdict on all that concerns one employee alone."""

    def __init__(self, instance: Instance, employee: Employee) -> None:
        self._instance, self._employee = instance, employee
        self._stated = instance.stated_rules(employee)
        self._soft = [rule for rule in self._stated if rule.cost is not None]
        self.on_requests: list[Request] = []
        self.off_requests: list[Request] = []
        # How long a row takes to judge, where the contract alone takes 1.
        self.effort = 1 + len(self._stated) // 2

    @cached_property
    def wished_days(self) -> set[int]:
        """The days on which a day off would refuse one of their wishes."""
        days = {request.day for request in self.on_requests}
        for rule in self._stated:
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
        """What their soft rules charge for the row."""
        return sum(
            breach.amount * (breach.weight or 0)
            for rule in self._soft
            for breach in rule.breaches(self._instance, self._employee, row)
        )

    def total(self, row: Row) -> int:
        """What their soft rules, their requests and the change penalty charge together."""
        changed = sum(map(ne, self._employee.planned, row))
        return (
            self.rule_cost(row)
            + sum(wish.weight for wish in self.on_requests if not wish.is_for(row[wish.day]))
            + sum(wish.weight for wish in self.off_requests if row[wish.day] == wish.shift)
            + changed * self._instance.change_penalty
        )

    @cached_property
    def _hard(self) -> list[RowRule]:
        stated = (rule for rule in self._stated if rule.cost is None)
        return [*contract_rules(self._instance, self._employee), *stated]
