"""An instance as the solver's kernels see it. Everything that they need is derived here, once."""

from functools import partial
from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.communicator import Communicator, Solo, even_edges, on_every_rank
from parallel_roster.problem.contracts import beyond_benchmark
from parallel_roster.problem.costs import PackedCosts, cell_costs
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.line_table import LineTable, make_line_table
from parallel_roster.problem.rules.wording import listed
from parallel_roster.problem.weights import weights_of, with_weights
from parallel_roster.solver.model.board import Board, empty_board, place_rows
from parallel_roster.solver.model.scales import Scales, measure_scales
from parallel_roster.solver.model.tables import Tables, make_tables
from parallel_roster.solver.model.weights import compressed
from parallel_roster.solver.rows.choice import has_contract_alone, is_served_by_runs
from parallel_roster.solver.rows.graphs.models import Poll, no_poll
from parallel_roster.solver.rows.graphs.steepness import steepest_step
from parallel_roster.solver.rows.tables import RowTables, make_row_tables
from parallel_roster.solver.state.settings import BOUND_ALONE, PAPER_METHODS
from parallel_roster.system.jit.arrays import Cells, Flags, Longs
from parallel_roster.system.jit.lanes import INFINITY


class Encoding(NamedTuple):
    """Arrays alone: the instance's name and its best known cost are not among them."""

    tables: Tables
    rows: RowTables
    scales: Scales
    line_table: LineTable  # from which `tables.lines` is laid out, and by which proofs are stored
    # The same with its weights compressed, if they lie too far apart for prices to steer by.
    compressed: "Encoding | None" = None

    @property
    def costs(self) -> tuple[PackedCosts, LineTable]:
        """The true costs of the cells and of the lines, in whole numbers."""
        return self.tables.cell_cost, self.line_table

    def board_with(self, roster: Cells) -> Board:
        """A board that holds the roster, whose rows keep their own hard rules."""
        board = empty_board(self.tables)
        self.put_roster(board, np.array(roster, np.int16, order="C"))
        return board

    def put_roster(self, board: Board, roster: Cells) -> None:
        """Replaces the roster on one of its boards."""
        place_rows(self.tables, board, roster, self.rows.rule_costs(roster))


def encode(
    instance: Instance,
    method: str = "guided",
    world: Communicator | None = None,
    poll: Poll = no_poll,
) -> Encoding:
    """Raises InputError if the rules are too large, or if the method does not know one.

    The ranks of `world` share some of the work, and each gets all of it. Each calls `poll`
    often, and if that raises a RosterError on any, all do.
    """
    if method in PAPER_METHODS:
        if unknown := [*dict.fromkeys(repr(rule.label) for rule in beyond_benchmark(instance))]:
            raise InputError(
                f"{instance.name}: --method {method} knows only the benchmark's rules, and cannot "
                f"keep {listed(unknown)}. The default method can."
            )
        return encode_with(instance, np.ones(len(instance.employees), np.bool_), world, poll)
    by_runs = is_served_by_runs(instance)
    try:
        encoding = encode_with(instance, by_runs, world, poll)
    except InputError:  # the graphs are too large, and some people may do without theirs
        if np.array_equal(by_runs, possible := has_contract_alone(instance)):
            raise
        encoding = encode_with(instance, possible, world, poll)
    if method != BOUND_ALONE and (smaller := compressed(weights_of(instance))):
        steering = encode_with(with_weights(instance, smaller), encoding.rows.by_runs, world, poll)
        return encoding._replace(compressed=steering)
    return encoding


def encode_with(
    instance: Instance, by_runs: Flags, world: Communicator | None = None, poll: Poll = no_poll
) -> Encoding:
    """With the search by runs for those whom `by_runs` marks, and that by graph for the others."""
    world = world or Solo()
    cell_cost, lines = _shared_cell_costs(instance, world), make_line_table(instance)
    rows = on_every_rank(world, partial(make_row_tables, instance, by_runs, cell_cost, poll))
    steepest_row = steepest_step(rows.graphs) if rows.graphs else 0
    scales = measure_scales(instance, cell_cost, lines, steepest_row)
    may_have = rows.may_have(cell_cost.shape[1])
    tables = make_tables(cell_cost, lines, may_have, may_have | ~by_runs[:, None], scales.dearest)
    if rows.graphs:  # the search by graph knows a banned cell by its cost
        for employee, is_banned in zip(rows.graphs.staff, rows.graphs.is_banned, strict=True):
            tables.extra_cost[employee, :, : instance.days][is_banned] = INFINITY
    return Encoding(tables, rows, scales, lines)


def _shared_cell_costs(instance: Instance, world: Communicator) -> Longs:
    edges = even_edges(len(instance.employees), world.size)
    costs = cell_costs(instance, range(*edges[world.rank : world.rank + 2]))
    world.gather_everywhere(costs.reshape(len(costs), -1), edges)
    return costs
