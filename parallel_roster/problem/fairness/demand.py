"""Finds the least work that meets a day's cover, where lines may overlap.

"Three on nights" and "a senior on nights" ask for three nights, not four. "Two seniors" and "two
juniors" ask for four. A small linear program tells such cases apart.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from parallel_roster.problem.core import Problem
from parallel_roster.problem.rules.between.timed_cover import cover_lines

Cells = frozenset[int]
_DEAR = 1_000  # times the largest amount: the price of a person more than there are or may be


class Need(NamedTuple):
    """One cover line on one day. A limit that costs nothing to miss is left out."""

    staff: frozenset[int]
    cells: Cells
    least: int
    most: int | None


class Demand:
    """What an instance's cover asks of people, each of whom can have the cells in `able`."""

    def __init__(self, instance: Problem, able: Sequence[Cells]) -> None:
        self._able = able
        self._needs: list[list[Need]] = [[] for _ in range(instance.days)]
        for days, need in _needs(instance):
            for day in days:
                self._needs[day].append(need)

    def needs(self, day: int, cells: Cells) -> list[tuple[Need, ...]]:
        """The day's lines that bear on these cells, in sets that have no cell in common."""
        found = []
        while cells:
            linked = self._linked(day, frozenset({min(cells)}))
            cells = cells.difference({min(cells)}, *(need.cells for need in linked))
            found += [linked] * bool(linked)
        return found

    def _linked(self, day: int, cells: Cells) -> tuple[Need, ...]:
        while True:
            linked = tuple(need for need in self._needs[day] if need.cells & cells)
            if (wider := cells.union(*(need.cells for need in linked))) == cells:
                return linked
            cells = wider

    def least(
        self, needs: Sequence[Need], amounts: Mapping[int, int], people: frozenset[int]
    ) -> Fraction:
        """The least that `people` must do, where each of their cells counts by `amounts`.

        Cover asks for what it asks even if the staff are too few, but not for what nobody can do.
        """
        if not people or not any(need.least for need in needs):
            return Fraction(0)
        from highspy import Highs  # few instances need it, and it is slow to load

        program, dear = Highs(), _DEAR * max(1, *amounts.values())
        program.setOptionValue("output_flag", False)
        program.setOptionValue("threads", 1)  # or it would size its pool for the whole node
        cells, counted = frozenset().union(*(need.cells for need in needs)), []
        terms = defaultdict(list)
        alike = Counter(
            (tuple(index in need.staff for need in needs), able & cells, index in people)
            for index, able in enumerate(self._able)
        )
        for (is_in, able, is_counted), size in alike.items():
            on = []
            for cell in sorted(able):
                amount = amounts.get(cell, 0) * is_counted
                on.append(program.addVariable(obj=amount))
                counted.append((on[-1], amount))
                for number, need in enumerate(needs):
                    if is_in[number] and cell in need.cells:
                        terms[number].append(on[-1])
            if on:
                program.addConstr(program.qsum(on) - program.addVariable(obj=dear) <= size)
        for number, counting in terms.items():
            present, need = program.qsum(counting), needs[number]
            program.addConstr(present >= need.least)
            if need.most is not None:
                program.addConstr(present - program.addVariable(obj=dear) <= need.most)
        program.run()
        values = program.getSolution().col_value
        total = sum(values[variable.index] * amount for variable, amount in counted)
        return Fraction(total).limit_denominator(1_000)


def _needs(instance: Problem) -> Iterator[tuple[Sequence[int], Need]]:
    for line in cover_lines(instance):
        least, most = (line.min or 0) * (line.under != 0), line.max if line.over != 0 else None
        # What a night must give on the next morning is taken as asked of that morning's night.
        cells = line.shifts | (line.shifts_before or frozenset())
        yield line.days.within(instance.days), Need(frozenset(line.staff), cells, least, most)
