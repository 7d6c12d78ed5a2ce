"""Judges a few changed cells quickly, by looking only at the rows and days that they touch."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.base import Breach, RowRule, SharedRule
from parallel_roster.problem.rules.forms import Line
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.waivers import shared_rules
from parallel_roster.problem.validator import Violation, violation_of

Edits = Mapping[int, Mapping[int, int]]  # by employee and day, the new cell


class TrialOutcome(NamedTuple):
    """What some edits add to the cost, unless a hard rule is in their way."""

    rise: int
    obstacle: Violation | None = None


class Trials:
    """A hard rule is in the way if it would be broken anew, by more, or by a new duty."""

    def __init__(self, instance: Instance, rows: Sequence[Sequence[int]]) -> None:
        self._instance, self._rows = instance, rows
        self._rules = [
            sorted(rules_of(instance, employee), key=lambda rule: rule.cost is not None)
            for employee in instance.employees
        ]
        self._now: dict[tuple[int, int], list[Breach]] = {}
        self._judged: dict[object, TrialOutcome] = {}
        self._lines: list[list[tuple[SharedRule, Line]]] = [[] for _ in range(instance.days)]
        for rule in shared_rules(instance):
            for line in rule.lines(instance):
                for day in line.days:
                    self._lines[day].append((rule, line))
        self._counted: dict[int, list[tuple[SharedRule, Line, dict[int, int], int]]] = {}

    def judge(self, edits: Edits) -> TrialOutcome:
        """It ends at the first obstacle, so the row that is likeliest to fail should come first."""
        rise = 0
        for outcome in self._parts(edits):
            if outcome.obstacle:
                return outcome
            rise += outcome.rise
        return TrialOutcome(rise)

    def _parts(self, edits: Edits) -> Iterator[TrialOutcome]:
        rows = {
            employee: [cells.get(day, cell) for day, cell in enumerate(self._rows[employee])]
            for employee, cells in edits.items()
        }
        for employee, row in rows.items():
            if (key := (employee, *row)) not in self._judged:
                self._judged[key] = self._of_row(employee, row)
            yield self._judged[key]
        touched = {day + later for cells in edits.values() for day in cells for later in (0, 1)}
        yield from (self._of_day(day, rows) for day in sorted(touched) if day < self._instance.days)

    def _of_row(self, index: int, row: list[int]) -> TrialOutcome:
        employee, rise, parts = self._instance.employees[index], 0, self._instance.parts_of
        cells = enumerate(zip(self._rows[index], row, strict=True))
        gained = [day for day, (a, b) in cells if a != b and {*parts(b)}.difference(parts(a))]
        for rule in self._rules[index]:
            old, new = self._breaches(index, rule), rule.breaches(self._instance, employee, row)
            if rule.cost is not None:
                rise += _cost([*new]) - _cost(old)
                continue
            for breach in new:
                is_own = any(day in breach.days for day in gained)
                if is_own or not any(_covers(known, breach) for known in old):
                    return TrialOutcome(0, violation_of(employee.name, rule, breach))
        return TrialOutcome(rise)

    def _breaches(self, index: int, rule: RowRule) -> list[Breach]:
        if (key := (index, id(rule))) not in self._now:
            own = self._instance.employees[index], self._rows[index]
            self._now[key] = [*rule.breaches(self._instance, *own)]
        return self._now[key]

    def _of_day(self, day: int, rows: Mapping[int, list[int]]) -> TrialOutcome:
        if day not in self._counted:
            self._counted[day] = [
                (rule, line, _signs(line), line.level(self._rows, day))
                for rule, line in self._lines[day]
            ]
        rise, worse = 0, dict[int, tuple[SharedRule, int]]()
        for rule, line, signs, level in self._counted[day]:
            step = sum(
                signs[e] * (line.share_of(e, row, day) - line.share_of(e, self._rows[e], day))
                for e, row in rows.items()
                if e in signs
            )
            if step:
                old, new = line.charge(level), line.charge(level + step)
                rise += new[1] - old[1]
                worse[id(rule)] = rule, worse.get(id(rule), (rule, 0))[1] + new[0] - old[0]
        for rule, more in worse.values():
            if more > 0:
                detail = f"it would break {rule.words(self._instance)}"
                breach = Breach(range(day, day + 1), more, None, detail)
                return TrialOutcome(0, violation_of("", rule, breach))
        return TrialOutcome(rise)


def _signs(line: Line) -> dict[int, int]:
    return dict.fromkeys(line.added, 1) | dict.fromkeys(line.subtracted, -1)


def _cost(breaches: list[Breach]) -> int:
    return sum(breach.amount * (breach.weight or 0) for breach in breaches)


def _covers(known: Breach, new: Breach) -> bool:
    """Whether the new one is the known one, or what is left of it."""
    is_inside = new.days == known.days or (bool(new.days) and {*new.days} <= {*known.days})
    return is_inside and new.amount <= known.amount
