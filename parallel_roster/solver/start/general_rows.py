"""First rows for an instance with any rules, by the general row search."""

from functools import cached_property

import numpy as np

from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.solver.guided.general_prices import first_line_prices, make_general_prices
from parallel_roster.solver.guided.general_settling import GeneralRowMutator, price_cells
from parallel_roster.solver.guided.prices import Guide
from parallel_roster.solver.model.general import GeneralTables, make_general_board, place_row
from parallel_roster.solver.rows.by_graph.once import centre_on_even_pace, search_once
from parallel_roster.solver.rows.by_graph.pricing import price_words
from parallel_roster.solver.rows.by_graph.search import Learning
from parallel_roster.solver.rows.by_graph.workspace import Workspace, make_workspace
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.chance import mix

STIFFNESS, NOISE, PRICE_STEP = 0.08, 0.02, 0.04  # in the cost of a missing person
# After each few tries the window is laid afresh and the cells' costs fade, so that the rules come
# to decide. The later half of the rounds has a wide beam.
ROUNDS, TRIES_A_ROUND, FADING = 10, 4, 0.7
WIDE_BEAM = 256


class GeneralRows:
    """Builds rows one at a time, each against those that have been placed."""

    def __init__(self, instance: Instance, tables: GeneralTables) -> None:
        self._instance, self._tables = instance, tables
        self.board, prices = make_general_board(tables), make_general_prices(tables)
        prices.line[:] = first_line_prices(tables)
        work = make_workspace(tables.graphs, tables.ledgers)
        self._replanner = GeneralRowMutator(tables, self.board, prices, work).replanner

    def place(self, employee: int, row: Cells) -> None:
        """Puts a row that keeps the hard rules on the board."""
        place_row(self._tables, self.board, employee, row)

    def quick_row(self, employee: int, key: int) -> Cells | None:
        """A row that keeps the hard rules, near the planned one if any. None proves nothing."""
        tables, work, coarse = self._tables, self._replanner.work, self._tables.scales.coarse
        planned = self._instance.employees[employee].planned
        row, cell_cost = np.full(tables.days, OFF, np.int16), work.steps.cell_cost
        prices = np.zeros(price_words(tables.ledgers), np.float32)
        for attempt in range(ROUNDS * TRIES_A_ROUND):
            done, is_later_try = divmod(attempt, TRIES_A_ROUND)
            guide = Guide(mix(key, attempt), STIFFNESS * coarse, 0.0, 0.0, NOISE * coarse, False)
            price_cells(tables, self.board, self._replanner, guide, employee)
            if planned:  # only the changes count, and the other costs break ties
                cell_cost *= NOISE
                cell_cost[planned, range(tables.days)] -= STIFFNESS * coarse
            cell_cost *= FADING**done
            if not is_later_try:
                prices *= FADING
                centre_on_even_pace(tables.ledgers, work, employee)
            learning = Learning(PRICE_STEP * coarse * FADING**done, tables.scales.dearest)
            used = work if 2 * done < ROUNDS else self._wide
            arguments = tables.graphs, tables.ledgers, used, employee, prices, learning, row
            if search_once(*arguments) < np.inf:
                return row
        return None

    @cached_property
    def _wide(self) -> Workspace:
        wide = make_workspace(self._tables.graphs, self._tables.ledgers, WIDE_BEAM)
        return self._replanner.work._replace(labels=wide.labels)
