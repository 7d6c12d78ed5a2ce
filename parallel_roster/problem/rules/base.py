"""What every kind of rule gives: its judgement, its form for the search, and its words.

The judgement and the form are written apart, so that each can be tested against the other.
"""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from parallel_roster.problem.core import Employee, Problem
from parallel_roster.problem.core import Rule as Rule
from parallel_roster.problem.limits import MAX_DAYS
from parallel_roster.problem.rules.forms import Line, RowForm, Weight

Row = Sequence[int]  # one employee's cells, from day 0


class Breach(NamedTuple):
    """One place at which a rule is not kept. It costs `amount` times `weight`, unless it is hard.

    `days` is empty for a rule on the whole period. `staff` holds those whom a rule between people
    finds at fault, and is empty if that is nobody in particular.
    """

    days: range
    amount: int
    weight: Weight
    detail: str
    staff: tuple[int, ...] = ()
    account: str = ""  # the field of `Costs` that it adds to, if any


class CountedRows(list[Row]):
    """Everyone's rows, whose days are counted once for all lines of cover."""

    @cached_property
    def staffed(self) -> list[Counter[int]]:
        """By day, how many people have each cell."""
        return [Counter(column) for column in zip(*self, strict=True)]


@dataclass(frozen=True, kw_only=True)
class RowRule(Rule):
    """A rule that holds for each of its people alone."""

    @property
    def is_on_cells(self) -> bool:
        """Whether its forms are all `CellCharge`. If not, none is."""
        return False

    @property
    def looks_back(self) -> int:
        """The most days of a history that can matter to it. Earlier ones are not kept."""
        return MAX_DAYS

    @abstractmethod
    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        """Judges one employee's row, after their history."""

    @abstractmethod
    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        """The same demand on that employee, in the terms of the search."""

    def successions(self, instance: Problem) -> list[tuple[int, int]] | None:
        """For a rule by the clock that only keeps some cells from following others: those pairs."""
        return None

    def conflict_words(self, instance: Problem, employee: Employee) -> str:
        """What a conflict among this employee's rules says of it."""
        return self.words(instance)


@dataclass(frozen=True, kw_only=True)
class SharedRule(Rule):
    """A rule between people, on one day at a time."""

    @abstractmethod
    def breaches(self, instance: Problem, rows: Sequence[Row]) -> Iterator[Breach]:
        """Judges everyone's rows together."""

    @abstractmethod
    def lines(self, instance: Problem) -> Iterator[Line]:
        """The same demand, in the terms of the search."""
