"""Each employee's own rules as arrays, in the form that their row search needs."""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.solver.rows.by_runs.tables import ContractTables, make_contract_tables
from parallel_roster.solver.rows.graphs.models import Poll, no_poll
from parallel_roster.solver.rows.graphs.packing import GraphTables, make_graph_tables
from parallel_roster.solver.rows.graphs.walk import walk_rows
from parallel_roster.system.jit.arrays import Cells, Doubles, Flags, Longs

GRAPH_SLOWNESS = 6  # a row by graph takes about this many times as long as one by runs


class RowTables(NamedTuple):
    """Tables that nobody needs are not built, and their kernels are not compiled."""

    by_runs: Flags  # (employees) False for those whose rows are found by graph
    contracts: ContractTables | None
    graphs: GraphTables | None

    @property
    def slowness(self) -> float:
        """About how long a sweep takes, where that by runs alone takes 1."""
        return float(np.where(self.by_runs, 1, GRAPH_SLOWNESS).mean())

    def work(self) -> Doubles:
        """About how long each employee's row takes, counted from their rules and never timed."""
        work = np.ones(len(self.by_runs))
        if self.contracts:
            choices, runs = (
                (self.contracts.caps > 0).sum(axis=1),
                self.contracts.contract["max_run"],
            )
            sizes = (choices + runs**2)[self.by_runs]
            work[self.by_runs] = sizes / sizes.mean()
        if self.graphs:
            graphs, facts = self.graphs.graphs, self.graphs.counters.facts
            sizes = np.diff(graphs.arcs_from[graphs.nodes_from[:, [0, -1]]])[facts["graph"], 0] + 1
            work[~self.by_runs] = GRAPH_SLOWNESS * sizes / sizes.mean()
        return work

    def may_have(self, choices: int) -> Flags:
        """By employee and choice, whether they can have it on any day at all."""
        allowed = np.zeros((len(self.by_runs), choices), np.bool_)
        if self.contracts:
            allowed[:] = self.contracts.caps > 0
        if self.graphs:
            allowed[~self.by_runs] = ~self.graphs.is_banned.all(axis=2)
        return allowed

    def rule_costs(self, roster: Cells) -> Longs:
        """What each employee's sequences and totals charge for their row. A contract is hard."""
        costs = np.zeros(len(roster), np.int64)
        if self.graphs:
            sums = np.zeros(self.graphs.counters.spans.shape[1], np.int64)
            walk_rows(self.graphs, roster, sums, costs)
        return costs


def make_row_tables(
    instance: Instance, by_runs: Flags, cell_cost: Longs, poll: Poll = no_poll
) -> RowTables:
    """Raises InputError if the graphs would be too large."""
    return RowTables(
        by_runs,
        make_contract_tables(instance, by_runs, cell_cost) if by_runs.any() else None,
        None if by_runs.all() else make_graph_tables(instance, ~by_runs, poll),
    )
