"""Shifts that may not follow others on the next day."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

from parallel_roster.problem.core import OFF, Employee, Problem
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import Automaton, RowForm, SequenceCharge


@dataclass(frozen=True, kw_only=True)
class Successions(RowRule):
    """No shift is followed by one of its `not_followed_by`, not even the history's last."""

    kind = "succession"
    titles: ClassVar = {kind: "the forbidden successions"}

    not_followed_by: tuple[tuple[int, ...], ...]  # by shift

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        shifts, last = instance.shifts, employee.history[-1] if employee.history else OFF
        for day, (before, shift) in enumerate(pairwise([last, *row])):
            if before != OFF and shift in self.not_followed_by[before]:
                detail = f"{shifts[shift].name} may not follow {shifts[before].name}"
                yield Breach(range(day, day + 1), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        yield SequenceCharge(_BannedNext(tuple(map(frozenset, self.not_followed_by))), self.cost)

    def words(self, instance: Problem) -> str:
        return "some shifts may not follow others"


@dataclass(frozen=True)
class _BannedNext(Automaton):
    """The state is the set of shifts that the last cell rules out."""

    bans: tuple[frozenset[int], ...]

    @property
    def start(self) -> frozenset[int]:
        return frozenset()

    def step(self, phase: None, state: frozenset[int], cell: int) -> tuple[frozenset[int], int]:
        return self.start if cell == OFF else self.bans[cell], int(cell in state)
