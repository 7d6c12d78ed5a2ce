"""The lines of all rules between people, as one table with a column for each day.

Lines that count the same people on the same cells, but on different days, share a row. Proofs are
stored by these rows, so their order must not change.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.costs import plain_lines, stated_lines
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.rules.forms import Line, Weight

SAME_DAY, DAY_BEFORE = range(2)  # a cell's *lag*: how long before a line's day it is worked

Longs = NDArray[np.int64]
_Figures = tuple[int, int, int, int]  # least, most, under, over


class LineTable(NamedTuple):
    """Limits and weights are 0 on the days to which a line does not apply."""

    least: Longs  # (lines, days)
    most: Longs  # (lines, days)
    under: Longs  # (lines, days) HARD_PENALTY where it is hard
    over: Longs  # (lines, days)
    holds: NDArray[np.bool_]  # (lines, lags, choices) the cells that it counts
    partner_holds: NDArray[np.bool_]  # the same for its partners
    # A *membership* says that a line counts an employee. They are listed employee by employee.
    line: Longs  # (memberships)
    sign: Longs  # (memberships) 1 if the line adds them, and -1 if it subtracts them
    is_partner: NDArray[np.bool_]  # (memberships)
    memberships_from: Longs  # (employees + 1)

    def memberships(self, employee: int) -> slice:
        """Where an employee's are, in `line` and `sign`."""
        return slice(*self.memberships_from[employee : employee + 2])

    def holds_of(self, memberships: slice | NDArray[np.bool_]) -> NDArray[np.bool_]:
        """By membership, lag and choice, whether the line counts that employee on that cell."""
        lines, is_partner = self.line[memberships], self.is_partner[memberships]
        holds = self.holds[lines]
        holds[is_partner] = self.partner_holds[lines[is_partner]]
        return holds


def make_line_table(instance: Instance) -> LineTable:
    """Gathers the lines of the instance's rules. One that can cost nothing is left out."""
    examples, by_day = _gathered(instance)
    figures = np.zeros((4, len(examples), instance.days), np.int64)
    holds = np.zeros((len(examples), 2, len(instance.shifts) + 1), np.bool_)
    partner_holds, members = holds.copy(), [np.zeros((4, 0), np.int64)]
    for number, (line, days) in enumerate(zip(examples, by_day, strict=True)):
        figures[:, number, [*days]] = np.array([*days.values()]).T
        holds[number, SAME_DAY, [*line.cells]] = True
        partner_holds[number, SAME_DAY, [*line.partner_cells]] = True
        for either in (holds, partner_holds):
            either[number, DAY_BEFORE, [*line.cells_before]] = True
        people = np.array(line.added + line.subtracted, np.int64)
        signs = np.repeat([1, -1], [len(line.added), len(line.subtracted)])
        is_partner = np.isin(people, line.partners) if line.partners else 0 * people
        members.append(np.array([people, np.full_like(people, number), signs, is_partner]))
    listed = np.hstack(members)
    employee, numbers, signs, partners = listed[:, np.argsort(listed[0], kind="stable")]
    edges = np.searchsorted(employee, np.arange(len(instance.employees) + 1))
    least, most, under, over = figures
    memberships = numbers, signs, partners > 0, edges
    return LineTable(least, most, under, over, holds, partner_holds, *memberships)


def _gathered(instance: Instance) -> tuple[list[Line], list[dict[int, _Figures]]]:
    """One of the lines in each row of the table, and the row's figures by day."""
    examples: list[Line] = []
    by_day: list[dict[int, _Figures]] = []
    numbers: dict[object, list[int]] = {}
    plain = sorted(plain_lines(instance), key=lambda line: min(line.days, default=0))
    for line in (*plain, *stated_lines(instance)):
        figures = _figures(line)
        if not (line.days and any(figures[2:])):
            continue
        cells = line.cells, line.cells_before, line.partner_cells
        alike = numbers.setdefault((cells, line.added, line.subtracted, line.partners), [])
        free = (number for number in alike if by_day[number].keys().isdisjoint(line.days))
        if (number := next(free, len(examples))) == len(examples):
            alike.append(number)
            examples.append(line)
            by_day.append({})
        by_day[number].update(dict.fromkeys(line.days, figures))
    return examples, by_day


def _figures(line: Line) -> _Figures:
    """A limit that costs nothing to miss is put where the other is."""
    under, over = _weight(line.under, line.least), _weight(line.over, line.most)
    least = line.least or 0
    most = min(line.most or 0, len(line.added) * (1 + bool(line.cells_before)))
    return least if under else most, max(most, least * bool(under)) if over else least, under, over


def _weight(weight: Weight, limit: int | None) -> int:
    return 0 if limit is None else HARD_PENALTY if weight is None else weight
