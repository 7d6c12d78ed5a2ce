"""The engine's formulas, written out over the rules' own lines."""

import numpy as np

from parallel_roster.problem.costs import lines_of
from parallel_roster.problem.line_table import make_line_table
from tests.solver.encodings import level_of


class SlowLines:
    """Shares are by employee, choice and day; prices and levels by line and day."""

    def __init__(self, instance):
        self.table = table = make_line_table(instance)
        self.signs = np.zeros((len(table.least), len(instance.employees)))
        self.holds = np.zeros((len(instance.employees), len(table.least), *table.holds.shape[1:]))
        for employee in range(len(instance.employees)):
            own = table.memberships(employee)
            self.signs[table.line[own], employee] = table.sign[own]
            self.holds[employee, table.line[own]] = table.holds_of(own)

    def levels(self, shares):
        today, before = np.einsum("le,elac,ecd->ald", self.signs, self.holds, shares)
        today[:, 1:] += before[:, :-1]
        return today

    def worth(self, prices, stiffness, levels):
        least, most, under, over = self.table[:4]
        short = np.clip(prices + stiffness * (least - levels), 0, under)
        return short + np.clip(prices + stiffness * (most - levels), -over, 0)

    def earnings(self, employee, worth):
        """What each cell gets from the lines that count it, on its own day or on the next."""
        today, before = np.einsum(
            "l,lac,ld->acd", self.signs[:, employee], self.holds[employee], worth
        )
        today[:, :-1] += before[:, 1:]
        return today


def shares_of(rows, choices):
    return np.eye(choices)[rows].swapaxes(-1, -2)


def cost_of_lines(instance, rows, day):
    cost = 0
    for line in (line for line in lines_of(instance) if day in line.days):
        level = level_of(line, rows, day)
        cost += 0 if line.least is None else (line.under or 0) * max(0, line.least - level)
        cost += 0 if line.most is None else (line.over or 0) * max(0, level - line.most)
    return cost


def assert_cell_costs(bench, employee, expected):
    """For the cells that the employee's row search may take."""
    found = bench.scratch.cell_cost[:, : bench.tables.days]
    is_open = bench.tables.is_priced[employee, :, None] & np.isfinite(found)
    assert is_open.mean() > 0.2
    np.testing.assert_allclose(found[is_open], expected[is_open], atol=1e-3)
