"""A sequence of cells that should not occur, such as a night, a day off, and then work."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from parallel_roster.problem.core import OFF, Employee, Problem
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.absence import STUDY, SeeingStudy, study_of, with_study
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.employment import excused_days
from parallel_roster.problem.rules.forms import Automaton, RowForm, SequenceCharge
from parallel_roster.problem.rules.wording import cell_words


class Motif(NamedTuple):
    """What each of some days in a row holds, and the days on which that may begin."""

    cells: tuple[frozenset[int], ...]
    days: Days = EVERY_DAY

    def occurrences(self, history: Row, row: Row) -> Iterator[range]:
        """The days of each one that ends in the period. It may begin in the history."""
        known, length = [*history, *row], len(self.cells)
        for first in range(-min(len(history), length - 1), len(row) - length + 1):
            held = known[first + len(history) : first + len(history) + length]
            if all(map(frozenset.__contains__, self.cells, held)) and first in self.days:
                yield range(first, first + length)

    def beginning(self, within: range, excused: Container[int]) -> "Motif":
        """The same on single days `within`, but for where it would begin or end on a sick day."""
        last, firsts = len(self.cells) - 1, (day for day in within if day in self.days)
        kept = frozenset(day for day in firsts if day not in excused and day + last not in excused)
        return Motif(self.cells, Days(kept))

    def words(self, instance: Problem) -> str:
        """Such as "N, then a day off, then any shift"."""
        return ", then ".join(cell_words(instance, cells) for cells in self.cells)


@dataclass(frozen=True, kw_only=True)
class Pattern(RowRule):
    """Each occurrence of `cells` that begins on one of `days` is charged.

    One that begins or ends on a sick day passes. One with a sick day inside does not, as it
    would let a sick call shorten the rest after a night. A day of study is work by day.
    """

    kind = "pattern"

    cells: tuple[frozenset[int], ...]
    days: Days = EVERY_DAY

    @property
    def looks_back(self) -> int:
        return len(self.cells) - 1

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        motif, study = self._motif(instance, employee), study_of(instance, employee)
        if study:
            row = [STUDY if cell == OFF and day in study else cell for day, cell in enumerate(row)]
        for days in motif.occurrences(employee.history, row):
            if excused_days(instance, employee).keys() & {days[0], days[-1]}:
                continue
            detail = f"has {Motif(self.cells).words(instance)}" + ", from the period before" * (
                days[0] < 0
            )
            yield Breach(range(max(days.start, 0), days.stop), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        motif, study = self._motif(instance, employee), frozenset(study_of(instance, employee))
        if excused := excused_days(instance, employee):
            motif = motif.beginning(range(-self.looks_back, instance.days), excused)
        finder = MotifFinder((motif,))
        yield SequenceCharge(SeeingStudy(finder, study) if study else finder, self.cost)

    def _motif(self, instance: Problem, employee: Employee) -> Motif:
        """It does not begin where study would complete it even if no shift were worked."""
        if not (study := study_of(instance, employee)):
            return Motif(self.cells, self.days)
        motif = Motif(tuple(with_study(instance, cells) for cells in self.cells), self.days)
        idle = [STUDY if day in study else OFF for day in range(instance.days)]
        found = motif.occurrences(employee.history, idle)
        if not (settled := {days[0] for days in found if not study.keys().isdisjoint(days)}):
            return motif
        firsts = (day for day in range(-self.looks_back, instance.days) if day in self.days)
        return motif._replace(days=Days(frozenset(firsts) - settled))

    def words(self, instance: Problem) -> str:
        return f"never {Motif(self.cells).words(instance)}"


@dataclass(frozen=True)
class MotifFinder(Automaton):
    """Counts each occurrence of the motifs on its last day.

    The state has a number for each motif. Its bit n says that the last n + 1 days begin the motif.
    """

    motifs: tuple[Motif, ...]

    @property
    def start(self) -> tuple[int, ...]:
        return (0,) * len(self.motifs)

    def phase(self, day: int) -> tuple[bool, ...]:
        return tuple(day in motif.days for motif in self.motifs)

    def step(
        self, phase: tuple[bool, ...], state: tuple[int, ...], cell: int
    ) -> tuple[tuple[int, ...], int]:
        after, found = [], 0
        for index, (motif, may_begin) in enumerate(zip(self.motifs, phase, strict=True)):
            begun, fitting = state[index], self._places[index].get(cell, 0)
            ended, going_on = divmod((begun << 1 | may_begin) & fitting, 1 << len(motif.cells) - 1)
            after.append(going_on)
            found += ended
        return tuple(after), found

    @cached_property
    def _places(self) -> list[dict[int, int]]:
        """For each motif and cell, a bit for each place at which the cell fits."""
        return [
            {
                cell: sum(1 << place for place, cells in enumerate(motif.cells) if cell in cells)
                for cell in frozenset().union(*motif.cells)
            }
            for motif in self.motifs
        ]
