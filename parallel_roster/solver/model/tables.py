"""What a roster costs apart from each employee's own sequences and totals, as arrays.

An axis of `choices` has one entry for each shift and a last one for a day off, so that OFF (-1)
indexes it. An axis of `columns` is the days, padded to whole vectors.
"""

from typing import NamedTuple

from parallel_roster.problem.costs import PackedCosts
from parallel_roster.problem.line_table import LineTable
from parallel_roster.solver.model.lines import Lines, make_lines
from parallel_roster.system.jit.arrays import Flags, Floats, Longs
from parallel_roster.system.jit.lanes import aligned, padded


class Tables(NamedTuple):
    """All that the engine's kernels know of an instance. The row searches know the rest."""

    employees: int
    days: int
    idle_cost: int  # of the cells, with everyone off
    cell_cost: PackedCosts  # of requests and changes
    extra_cost: Floats  # (employees, choices, columns) the same, above the day's cheapest
    is_priced: Flags  # (employees, choices) False where their row search never looks
    lines: Lines


def make_tables(
    cell_cost: Longs, lines: LineTable, may_have: Flags, is_priced: Flags, dearest: float
) -> Tables:
    """`may_have` and `dearest` are those of `make_lines`."""
    employees, choices, days = cell_cost.shape
    extra_cost = aligned((employees, choices, padded(days)), 0)
    for extra, cost in zip(extra_cost, cell_cost, strict=True):
        extra[:, :days] = cost - cost.min(axis=0)
    return Tables(
        employees=employees,
        days=days,
        idle_cost=int(cell_cost[:, -1].sum()),
        cell_cost=PackedCosts.pack(cell_cost),
        extra_cost=extra_cost,
        is_priced=is_priced,
        lines=make_lines(lines, may_have, dearest),
    )
