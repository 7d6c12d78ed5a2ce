"""First rows under any rules, from the search by graph."""

import numpy as np

from parallel_roster.parallel.communicator import Solo
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.guided.partition import make_partition
from parallel_roster.solver.guided.settling import price_against_board
from parallel_roster.solver.guided.workbench import Workbench, make_workbench
from parallel_roster.solver.model.board import empty_board, place_row
from parallel_roster.solver.model.parameters import Parameters, one_sweep
from parallel_roster.solver.rows.by_graph.once import centre_on_even_pace, search_once
from parallel_roster.solver.rows.by_graph.pricing import price_words
from parallel_roster.solver.rows.by_graph.workspace import make_graph_search
from parallel_roster.solver.rows.graphs.packing import GraphTables
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import kernel

STIFFNESS, NOISE, PRICE_STEP = 0.08, 0.02, 0.04  # in the cost of a missing person
# After each few tries the window is laid afresh and the cells' costs fade, so that the rules come
# to decide. The later half of the rounds has a wide beam.
ROUNDS, TRIES_A_ROUND, FADING = 10, 4, 0.7
WIDE_BEAM = 256


@kernel
def _price_cells(bench: Workbench, sweep: Parameters, key: int, employee: int) -> None:
    price_against_board(bench, sweep, key, employee)


class GraphRows:
    """Builds rows one at a time, each against those that have been placed."""

    def __init__(self, instance: Instance, encoding: Encoding, graphs: GraphTables) -> None:
        self._instance, self._scales = instance, encoding.scales
        board, no_prices = empty_board(encoding.tables), np.zeros((0, 0), np.float32)
        partition = make_partition(encoding, len(instance.employees), Solo())
        self._bench = make_workbench(encoding, board, no_prices, partition, dives=False)
        self._search = make_graph_search(
            graphs, self._bench.scratch.cell_cost, self._scales.dearest
        )
        wide = make_graph_search(graphs, self._bench.scratch.cell_cost, 0, WIDE_BEAM).labels
        self._wide = self._search._replace(labels=wide)

    def place(self, employee: int, row: Cells) -> None:
        """Counts a row in the lines. What it costs does not matter here."""
        place_row(self._bench.tables, self._bench.board, employee, row, 0)

    def quick_row(self, employee: int, key: int) -> Cells | None:
        """A row that keeps the hard rules, near the planned one if any. None proves nothing."""
        search, coarse, days = self._search, self._scales.coarse, self._instance.days
        place, planned = search.place[employee], self._instance.employees[employee].planned
        sweep = one_sweep(stiffness=STIFFNESS * coarse, noise=NOISE * coarse)
        row, cell_cost = np.full(days, OFF, np.int16), search.steps.cell_cost
        prices = np.zeros(price_words(search.counters), np.float32)
        for attempt in range(ROUNDS * TRIES_A_ROUND):
            done, is_later_try = divmod(attempt, TRIES_A_ROUND)
            _price_cells(self._bench, sweep, mix(key, attempt), employee)
            if planned:  # only the changes count, and the other costs break ties
                cell_cost *= NOISE
                cell_cost[planned, range(days)] -= STIFFNESS * coarse
            cell_cost *= FADING**done
            if not is_later_try:
                prices *= FADING
                centre_on_even_pace(search, place)
            used = search if 2 * done < ROUNDS else self._wide
            if search_once(used, place, prices, PRICE_STEP * coarse * FADING**done, row) < np.inf:
                return row
        return None
