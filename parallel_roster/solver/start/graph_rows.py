"""First rows under any rules, from the search by graph."""

from functools import cached_property

import numpy as np

from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.guided.prices import make_prices, make_scratch
from parallel_roster.solver.guided.settling import price_against_board
from parallel_roster.solver.model.board import empty_board, place_row
from parallel_roster.solver.model.parameters import one_sweep
from parallel_roster.solver.rows.by_graph.once import centre_on_even_pace, search_once
from parallel_roster.solver.rows.by_graph.pricing import price_words
from parallel_roster.solver.rows.by_graph.search import Learning
from parallel_roster.solver.rows.by_graph.workspace import Workspace, make_workspace
from parallel_roster.solver.rows.graphs.packing import GraphTables
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.chance import mix

STIFFNESS, NOISE, PRICE_STEP = 0.08, 0.02, 0.04  # in the cost of a missing person
# After each few tries the window is laid afresh and the cells' costs fade, so that the rules come
# to decide. The later half of the rounds has a wide beam.
ROUNDS, TRIES_A_ROUND, FADING = 10, 4, 0.7
WIDE_BEAM = 256


class GraphRows:
    """Builds rows one at a time, each against those that have been placed."""

    def __init__(self, instance: Instance, encoding: Encoding, graphs: GraphTables) -> None:
        self._instance, self._graphs, self._scales = instance, graphs, encoding.scales
        self._tables = tables = encoding.tables
        self._board, self._scratch = empty_board(tables), make_scratch(tables)
        self._prices = make_prices(tables.lines, np.zeros((0, 0), np.float32), self._scales.coarse)
        self._work = make_workspace(graphs, self._scratch.cell_cost)

    def place(self, employee: int, row: Cells) -> None:
        """Counts a row in the lines. What it costs does not matter here."""
        place_row(self._tables, self._board, employee, row, 0)

    def quick_row(self, employee: int, key: int) -> Cells | None:
        """A row that keeps the hard rules, near the planned one if any. None proves nothing."""
        tables, work, coarse = self._tables, self._work, self._scales.coarse
        graphs, counters = self._graphs.graphs, self._graphs.counters
        place = self._graphs.place[employee]
        sweep = one_sweep(stiffness=STIFFNESS * coarse, noise=NOISE * coarse)
        against = tables, self._board, self._prices, self._scratch, sweep
        planned = self._instance.employees[employee].planned
        row, cell_cost = np.full(tables.days, OFF, np.int16), work.steps.cell_cost
        prices = np.zeros(price_words(counters), np.float32)
        for attempt in range(ROUNDS * TRIES_A_ROUND):
            done, is_later_try = divmod(attempt, TRIES_A_ROUND)
            price_against_board(*against, mix(key, attempt), employee)
            if planned:  # only the changes count, and the other costs break ties
                cell_cost *= NOISE
                cell_cost[planned, range(tables.days)] -= STIFFNESS * coarse
            cell_cost *= FADING**done
            if not is_later_try:
                prices *= FADING
                centre_on_even_pace(counters, work, place)
            learning = Learning(PRICE_STEP * coarse * FADING**done, self._scales.dearest)
            used = work if 2 * done < ROUNDS else self._wide
            if search_once(graphs, counters, used, place, prices, learning, row) < np.inf:
                return row
        return None

    @cached_property
    def _wide(self) -> Workspace:
        wide = make_workspace(self._graphs, self._scratch.cell_cost, WIDE_BEAM)
        return self._work._replace(labels=wide.labels)
