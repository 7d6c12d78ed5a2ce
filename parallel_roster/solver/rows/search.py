"""One way in to both row searches. Each takes a cost for every cell, and gives a row.

What a search learns of one employee, such as the prices of their caps, is in that employee's
*own prices*, which only it reads. So whoever holds those can find the row.

A search that nobody has is None. Numba then leaves its branch out, and does not compile it.
"""

import numpy as np

from parallel_roster.solver.model.board import copy_row
from parallel_roster.solver.model.parameters import Parameters
from parallel_roster.solver.rows.by_graph.pricing import price_words
from parallel_roster.solver.rows.by_graph.search import centre_on_cells, improve_row
from parallel_roster.solver.rows.by_graph.workspace import GraphSearch, make_graph_search
from parallel_roster.solver.rows.by_runs.pieces import JOINED, keep_paying_pieces
from parallel_roster.solver.rows.by_runs.search import (
    CAP_FIGURES,
    CAP_PRICE,
    MEAN_CAP_PRICE,
    MEAN_COUNT,
    RunSearch,
    make_run_search,
    search_by_runs,
)
from parallel_roster.solver.rows.tables import RowTables
from parallel_roster.system.jit.arrays import Cells, Doubles, Floats, Longs
from parallel_roster.system.jit.compiler import pasted

Searches = tuple[RunSearch | None, GraphSearch | None]


def make_searches(rows: RowTables, cell_cost: Floats, dearest: float) -> Searches:
    """Both read the costs of the cells from `cell_cost`. No price of theirs passes `dearest`."""
    return (
        rows.contracts and make_run_search(rows.contracts, cell_cost),
        rows.graphs and make_graph_search(rows.graphs, cell_cost, dearest),
    )


class OwnPrices:
    """Everyone's own prices, as one array with a row for each employee. All begin at 0."""

    def __init__(self, rows: RowTables) -> None:
        self._by_runs = rows.by_runs
        self._shifts = rows.contracts.shifts if rows.contracts else 0
        for_graphs = price_words(rows.graphs.counters) if rows.graphs else 0
        words = max(CAP_FIGURES * self._shifts, for_graphs)
        self.array: Floats = np.zeros((len(rows.by_runs), words), np.float32)

    def mean_cap_prices(self, shifts: int) -> Floats:
        """By employee and shift, the result of an ascent. They are 0 for those without caps."""
        prices = np.zeros((len(self.array), shifts), np.float32)
        prices[self._by_runs, : self._shifts] = self.array[
            self._by_runs, self._figure(MEAN_CAP_PRICE)
        ]
        return prices

    def adopt_cap_prices(self, prices: Doubles) -> None:
        """Goes on from these, which are by employee and shift."""
        self.array[self._by_runs, self._figure(CAP_PRICE)] = prices[self._by_runs, : self._shifts]

    def begin_blend(self, roster: Cells) -> None:
        """Forgets the means. The blend is this roster."""
        people, choices = self._by_runs, max(self._shifts, int(roster.max())) + 2
        cells = roster % choices + choices * np.arange(len(roster))[:, None]
        counts = np.bincount(cells.ravel(), minlength=len(roster) * choices).reshape(-1, choices)
        self.array[people, self._figure(MEAN_COUNT)] = counts[people, : self._shifts]
        self.array[people, self._figure(MEAN_CAP_PRICE)] = self.array[people, : self._shifts]

    def _figure(self, kind: int) -> slice:
        return slice(kind * self._shifts, (kind + 1) * self._shifts)


@pasted
def search_row(
    by_runs: RunSearch | None,
    by_graph: GraphSearch | None,
    sweep: Parameters,
    key: int,
    employee: int,
    prices: Floats,
    current: Cells,
    row: Cells,
) -> tuple[bool, int]:
    """Writes into `row` the cheapest that it finds near `current`, and moves the own `prices`.

    Returns whether it keeps all rules, as otherwise only pieces of it do; and, if it is a new row,
    what the employee's sequences and totals charge for it.
    """
    if by_runs is not None:  # noqa: SIM102 (Numba prunes a branch only on this test alone)
        if by_runs.tables.serves[employee]:
            return search_by_runs(by_runs, sweep, key, employee, prices, current, row), 0
    copy_row(current, row)
    if by_graph is not None:
        centre_on_cells(by_graph, by_graph.place[employee], row)
        return True, improve_row(
            by_graph, by_graph.place[employee], prices, sweep.counter_step, row
        )
    return True, 0


@pasted
def keep_what_pays(
    by_runs: RunSearch | None,
    sweep: Parameters,
    employee: int,
    prices: Floats,
    rule_gain: int,
    gains: Doubles,
    old: Cells,
    new: Cells,
    piece_of: Longs,
) -> bool:
    """Whether to take `new`, which may first be cut down to the pieces that pay and keep the rules.

    `gains` holds what each day's new cell saves, and `rule_gain` what the employee's rules do.
    `piece_of` gets a number for each changed day. Any choice of those numbers keeps the rules.
    """
    if by_runs is not None:  # noqa: SIM102 (as above)
        if by_runs.tables.serves[employee]:
            tables, pieces = by_runs.tables, by_runs.pieces
            return keep_paying_pieces(
                tables, pieces, sweep.is_quench, employee, prices, gains, old, new, piece_of
            )
    total = float(rule_gain)
    for day, gain in enumerate(gains):
        total, piece_of[day] = total + gain, JOINED
    return total > 0
