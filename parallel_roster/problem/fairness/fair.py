"""Everyone does their share of some shifts, minutes or weekends."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from parallel_roster.problem.core import OFF, AnyProblem, Employee, Problem, derived
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.fairness.shares import Share, needs_fitting, shares_of
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import Penalty, RowForm, Span, SpanCounter
from parallel_roster.problem.rules.total import HOUR, Total
from parallel_roster.problem.rules.wording import hour_words, listed

_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True, kw_only=True)
class Fair(RowRule):
    """Each person's `count` on `days` and `shifts` is their share, rounded up or down.

    The square of the distance from there is charged. `shares` works them out.
    """

    kind = "fair"
    is_personal = True

    count: Literal["shifts", "minutes", "weekends"]
    shifts: frozenset[int] | None = None
    days: Days = EVERY_DAY
    friday: frozenset[int] | None = None

    def obstacle(self, instance: Problem) -> str | None:
        return self.counter(instance).obstacle(instance)

    @property
    def looks_back(self) -> int:
        return 0

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        if not self.share(instance, employee).takes_part:
            return
        least, most = self.limits(instance, employee)
        value = self.value(instance, employee, row)
        if distance := max(least - value, value - most, 0):
            share = float(self.share(instance, employee).due)
            verb = "has" if OFF in self.counter(instance).cells(instance) else "works"
            done = f"{verb} {self.counter(instance).amount_words(instance, value)}"
            due = hour_words(round(share)) if self.count == "minutes" else f"{round(share, 1):,g}"
            detail = f"{done}, against a share of {due}"
            yield Breach(range(0), math.ceil(distance / self.unit) ** 2, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        if not self.share(instance, employee).takes_part:
            return
        span = Span(0, instance.days, *self.limits(instance, employee))
        penalty = Penalty(self.cost, squared=True, unit=self.unit)
        for form in self.counter(instance).forms(instance, employee):
            assert isinstance(form, SpanCounter)
            yield form._replace(spans=(span,), under=penalty, over=penalty)

    def words(self, instance: Problem) -> str:
        what = self.counter(instance).what(instance).removeprefix("of ")
        what = what.replace("minutes", "hours", self.count == "minutes")
        when = " on certain days" * (self.days != EVERY_DAY)
        if when and self.days.weekly and not self.days.single:
            weekdays = sorted(map(instance.weekday, self.days.weekly))
            when = f" on {listed([_WEEKDAYS[weekday] for weekday in weekdays])}"
        return f"a fair share of {what}{when}"

    @property
    def unit(self) -> int:
        """The step in which a distance is charged, and a balance is shown."""
        return HOUR if self.count == "minutes" else 1

    def counter(self, instance: Problem) -> Total:
        """A total without limits that counts the same. Leave is no part of it."""
        shifts = self.shifts
        if shifts is None and self.count == "minutes":
            shifts = instance.work
        return Total(
            staff=self.staff, count=self.count, shifts=shifts, days=self.days, friday=self.friday
        )

    def value(self, instance: Problem, employee: Employee, row: Row) -> int:
        """What the rule counts in someone's row."""
        return self.counter(instance).value(instance, employee, 0, row)

    def share(self, instance: Problem, employee: Employee) -> Share:
        """What falls to one of its people."""
        key = Fair, id(self)  # its hash would go through all its staff, for each of them
        if key not in instance.worked_out:
            shares = shares_of(instance, self.counter(instance), self.balance_name(instance))
            instance.worked_out[key] = shares, self  # held, so that no other rule gets its id
        share: Share = instance.worked_out[key][0][employee.name]
        return share

    def limits(self, instance: Problem, employee: Employee) -> tuple[int, int]:
        """Someone's share, rounded down and up. Minutes go by what whole shifts can add up to."""
        step = 1
        if self.count == "minutes":
            step = math.gcd(*self.counter(instance).amounts(instance)) or 1
        steps = Fraction(self.share(instance, employee).due, step)
        return math.floor(steps) * step, math.ceil(steps) * step

    def balance_name(self, instance: Problem) -> str:
        """Its key in someone's `carried`: its label, with a number if an earlier one has that."""
        return _balance_names(instance).get(self, self.label)


def with_fitting_shares(instance: AnyProblem) -> AnyProblem:
    """For a reader, as its last step. Where no share would move, the fingerprint stays."""
    rules = ((r.counter(instance), r.balance_name(instance)) for r in fair_rules(instance))
    is_needed = any(needs_fitting(instance, *rule) for rule in rules)
    return replace(instance, fits_shares=True) if is_needed else instance


def fair_rules(instance: Problem) -> list[Fair]:
    """Those of the instance's rules that share something out."""
    return [rule for rule in instance.stated if isinstance(rule, Fair)]


@derived
def _balance_names(instance: Problem) -> dict[Fair, str]:
    names: dict[Fair, str] = {}
    holders: dict[str, set[int]] = {}
    for rule in dict.fromkeys(fair_rules(instance)):
        name, number = rule.label, 1
        while not holders.setdefault(name, set()).isdisjoint(rule.staff):
            number += 1
            name = f"{rule.label} {number}"
        holders[name].update(rule.staff)
        names[rule] = name
    return names
