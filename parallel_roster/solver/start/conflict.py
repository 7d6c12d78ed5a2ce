"""Finds why an employee has no row: a smallest set of their hard rules that conflict.

It knows no kind of rule. The complete search says whether some rules leave a row, and the rules'
judgement says which others that row breaks.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.rules.base import RowRule
from parallel_roster.solver.rows.by_program.search import find_row

MOST_COMPARED = 16  # among more parts, a conflict has none to spare, but a smaller one may exist


class Part(NamedTuple):
    """What a conflict holds or lacks as a whole: some rules, or with none the history."""

    title: str
    rules: tuple[RowRule, ...] = ()


class ConflictSearch:
    """Tries parts of one employee's rules together. `poll` is called often, and may raise."""

    def __init__(self, instance: Instance, employee: Employee, poll: Callable[[], None]) -> None:
        self._instance, self._employee, self._poll = instance, employee, poll

    def under(self, parts: Sequence[Part]) -> tuple[Employee, list[RowRule]]:
        """The employee, who has a history only if it is among the parts, and the parts' rules."""
        has_history = any(not part.rules for part in parts)
        employee = self._employee if has_history else self._employee._replace(history=())
        return employee, [rule for part in parts for rule in part.rules]

    def row(self, parts: Sequence[Part]) -> list[int] | None:
        """A row that keeps these parts, or None if they conflict."""
        employee, rules = self.under(parts)
        row = find_row(self._instance, employee, self._poll, rules)
        return None if row is None else row.tolist()

    def smallest(self, parts: list[Part], kept: list[Part]) -> list[Part]:
        """Of parts that conflict together with `kept`, the fewest that do. Earlier ones go first.

        A row that keeps some parts breaks others, and each conflict holds one of those. So sets are
        tried from the smallest up, but only those that hold a broken part of every row so far.
        """
        if len(parts) > MOST_COMPARED:
            return self.needed(parts, kept)
        employee, _ = self.under(kept)
        broken_sets: list[set[int]] = []
        for size in range(len(parts)):
            for chosen in combinations(range(len(parts)), size):
                if any(broken.isdisjoint(chosen) for broken in broken_sets):
                    continue
                tried = [parts[index] for index in chosen]
                if (row := self.row(kept + tried)) is None:
                    return tried
                broken_sets.append(
                    {
                        index
                        for index, part in enumerate(parts)
                        if any(any(r.breaches(self._instance, employee, row)) for r in part.rules)
                    }
                )
        return parts

    def needed(self, parts: list[Part], kept: list[Part]) -> list[Part]:
        """Of parts that conflict together with `kept`, some that do and of which none can go.

        This is QuickXplain (Junker, 2004), which finds a few among many by halving.
        """
        if not parts or self.row(kept) is None:
            return []
        if len(parts) == 1:
            return parts
        first, second = parts[: len(parts) // 2], parts[len(parts) // 2 :]
        of_second = self.needed(second, kept + first)
        return self.needed(first, kept + of_second) + of_second
