"""The first stage of the row search: the cheapest run for every start, length and total.

A run's total is counted in units of time, as its *extra* over a run of the shortest shift.
Each lane of a vector is one starting day.

Shifts that the rules cannot tell apart form a *group*, and only each day's cheapest takes part.
A *node* is a set of groups that some shift may follow; it holds the cheapest run that ends in
any of them. Successions mostly nest (early, late, night), so a node starts from its largest
subset, its *parent*, and adds a few groups.

Only the last node, which holds all groups, is kept for the whole period. The others would not fit
in a core's cache, and are worked out again for the few runs that a row has.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.roster import FREE, OFF
from parallel_roster.solver.rows.by_runs.feasibility import may_work
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.solver.rows.by_runs.units import choose_unit
from parallel_roster.system.jit.arrays import Cells, Flags, Floats, Longs
from parallel_roster.system.jit.compiler import inlined, subroutine
from parallel_roster.system.jit.lanes import (
    INFINITY,
    LANES,
    aligned,
    load,
    minimum,
    padded,
    splat,
    store,
)

# Floats for all nodes of all runs. Runs too long to fit, five weeks or so in a year, are not tried.
MOST_TABLE_CELLS = 2**22
NO_NODE = -1
START, LENGTH, EXTRA = range(3)


class Runs(NamedTuple):
    """The cheapest way to fill each possible run of working days with shifts."""

    unit: float  # minutes
    exact: bool  # whether every shift is a whole number of units
    shortest: int  # units in the shortest shift
    spread: int  # the longest shift's extra
    longest: int  # days in the longest run that the table holds
    units: Longs  # (choices)
    group: Longs  # (shifts)
    group_extra: Longs  # (groups)
    group_follows: Longs  # (groups) the node that it may follow
    holds: Flags  # (nodes, groups); a parent comes before its children, and the last holds all
    parent: Longs  # (nodes) or NO_NODE
    added: Longs  # groups that a node holds and its parent does not, node after node
    added_from: Longs  # (nodes + 1) where each node's groups begin in `added`
    cell_cost: Floats  # (choices, columns) the input: the cost of each cell
    cap_price: Floats  # (shifts) the other input: what each shift costs on top of that
    group_cost: Floats  # (groups, columns + longest)
    table: Floats  # (columns / LANES, entries, LANES) at the last node
    by_node: Floats  # (entries, nodes, LANES) for the starting days in hand
    chosen: Longs  # (days, START ... EXTRA) the runs of a row
    chosen_cost: Floats  # (groups, longest x LANES) `group_cost` along some of them, day by day


def make_runs(tables: ContractTables) -> Runs:
    """Groups the shifts that behave alike, and allocates the table of runs."""
    unit, exact = choose_unit(tables.minutes[:OFF].tolist())
    units = np.rint(tables.minutes / unit).astype(np.int64)
    shortest, spread = int(units[:OFF].min()), int(np.ptp(units[:OFF]))

    follows = tables.may_follow[:OFF, :OFF]
    traits = np.column_stack([follows, follows.T, units[:OFF]])
    _, examples, group = np.unique(traits, axis=0, return_index=True, return_inverse=True)
    predecessors = [frozenset(np.flatnonzero(follows[examples, s]).tolist()) for s in examples]
    everything = frozenset(range(len(examples)))
    nodes = sorted({*predecessors, everything}, key=lambda node: (len(node), sorted(node)))
    parent = [
        max((index for index, other in enumerate(nodes) if other < node), default=NO_NODE)
        for node in nodes
    ]
    added = [
        sorted(node if index == NO_NODE else node - nodes[index])
        for node, index in zip(nodes, parent, strict=True)
    ]

    columns = padded(tables.days)
    longest = _longest_run(tables, spread, MOST_TABLE_CELLS // (columns * len(nodes)))
    return Runs(
        unit=unit,
        exact=exact,
        shortest=shortest,
        spread=spread,
        longest=longest,
        units=units,
        group=group.ravel().astype(np.int64),
        group_extra=units[examples] - shortest,
        group_follows=np.array([nodes.index(node) for node in predecessors], np.int64),
        holds=np.array([[index in node for index in range(len(examples))] for node in nodes]),
        parent=np.array(parent, np.int64),
        added=np.array([index for groups in added for index in groups], np.int64),
        added_from=np.cumsum([0, *map(len, added)]),
        cell_cost=aligned((tables.shifts + 1, columns), 0),
        cap_price=np.zeros(tables.shifts, np.float32),
        group_cost=aligned((len(examples), padded(columns + longest)), INFINITY),
        table=aligned((columns // LANES, _entries(spread, longest), LANES), 0),
        by_node=aligned((_entries(spread, longest), len(nodes), LANES), 0),
        chosen=np.zeros((tables.days, 3), np.int64),
        chosen_cost=aligned((len(examples), longest * LANES), 0),
    )


def _entries(spread: int, longest: int) -> int:
    return sum(spread * length + 1 for length in range(longest + 1))


def _longest_run(tables: ContractTables, spread: int, most_entries: int) -> int:
    allowed = int(tables.contract["max_run"].max())
    longest = min(allowed, int(tables.contract["min_run"].max()))
    while longest < allowed and _entries(spread, longest + 1) <= most_entries:
        longest += 1
    return longest


@inlined
def first_entry(runs: Runs, length: int) -> int:
    """Where the runs of this length begin in the table; one entry follows for each extra."""
    return length + runs.spread * (length * (length - 1) // 2)


@inlined
def run_cost(runs: Runs, start: int, entry: int) -> np.float32:
    """Looks up the cost of a run that begins on day `start`."""
    day = np.uint64(start)  # unsigned, so that Numba leaves out its test for negative indices
    block, lane = day // np.uint64(LANES), day % np.uint64(LANES)
    return runs.table[block, np.uint64(entry), lane]


@inlined
def working_cost(runs: Runs, shift: int, day: int) -> np.float32:
    """What the shift costs more than a day off."""
    return runs.cell_cost[shift, day] - runs.cell_cost[OFF, day] + runs.cap_price[shift]


@inlined
def cost_runs(tables: ContractTables, runs: Runs, employee: int) -> None:
    """Fills the table from `runs.cell_cost`."""
    _cost_groups(tables, runs, employee)
    (blocks, entries, _), nodes = runs.table.shape, len(runs.parent)
    longest = min(tables.contract[employee].max_run, runs.longest)
    for block in range(blocks):
        _fill_nodes(runs, runs.group_cost, block * LANES, 1, longest)
        for entry in range(first_entry(runs, longest + 1)):
            last = load(runs.by_node, ((entry + 1) * nodes - 1) * LANES)
            store(runs.table, (block * entries + entry) * LANES, last)


@inlined
def _cost_groups(tables: ContractTables, runs: Runs, employee: int) -> None:
    columns = runs.cell_cost.shape[1]
    groups, stride = runs.group_cost.shape
    for group in range(groups):
        for day in range(0, columns, LANES):
            store(runs.group_cost, group * stride + day, splat(INFINITY))
    for shift in range(tables.shifts):
        if tables.caps[employee, shift] > 0:
            first, cap_price = runs.group[shift] * stride, splat(runs.cap_price[shift])
            for day in range(0, columns, LANES):
                at, off = first + day, load(runs.cell_cost, tables.shifts * columns + day)
                cost = load(runs.cell_cost, shift * columns + day) - off + cap_price
                store(runs.group_cost, at, minimum(cost, load(runs.group_cost, at)))
    for day in range(tables.days):
        if day == 0 or tables.fixed[employee, day] != FREE:
            _cost_restricted_day(tables, runs, employee, day)


@inlined
def _cost_restricted_day(tables: ContractTables, runs: Runs, employee: int, day: int) -> None:
    for group in range(len(runs.group_cost)):
        runs.group_cost[group, day] = INFINITY
    for shift in range(0 if tables.fixed[employee, day] == OFF else tables.shifts):
        if may_work(tables, employee, day, shift):
            at = runs.group[shift], day
            runs.group_cost[at] = min(runs.group_cost[at], working_cost(runs, shift, day))


@subroutine
def _fill_nodes(runs: Runs, costs: Floats, first: int, step: int, longest: int) -> None:
    """Fills `by_node`. A run's days are `step` apart in each group's `costs`, from `first` on."""
    for length in range(1, longest + 1):
        for extra in range(runs.spread * length + 1):
            _extend_runs(runs, costs, first + (length - 1) * step, length, extra)


@inlined
def _extend_runs(runs: Runs, costs: Floats, last_day: int, length: int, extra: int) -> None:
    """Computes one entry, for every node, from the runs that are a day shorter."""
    nodes, by_node = len(runs.parent), runs.by_node
    here = (first_entry(runs, length) + extra) * nodes * LANES
    shorter = first_entry(runs, length - 1) * nodes * LANES
    for node in range(nodes):
        parent = runs.parent[node]
        best = splat(INFINITY) if parent == NO_NODE else load(by_node, here + parent * LANES)
        for index in range(runs.added_from[node], runs.added_from[node + 1]):
            group = np.uint64(runs.added[np.uint64(index)])
            before = extra - runs.group_extra[group]
            if 0 <= before <= runs.spread * (length - 1):
                source = shorter + (before * nodes + runs.group_follows[group]) * LANES
                cell = np.int64(group) * costs.shape[1] + last_day
                best = minimum(best, load(by_node, source) + load(costs, cell))
        store(by_node, here + node * LANES, best)


@inlined
def trace_runs(tables: ContractTables, runs: Runs, employee: int, count: int, row: Cells) -> None:
    """Writes the shifts of the first `count` runs of `chosen` into `row`."""
    is_in_hand = len(runs.table) == 1  # then `by_node` still holds every starting day
    for first in range(0, count, LANES):
        chosen = runs.chosen[first : min(first + LANES, count)]
        if not is_in_hand:
            _fill_nodes(runs, runs.chosen_cost, 0, LANES, _pick_costs(runs, chosen))
        for index in range(len(chosen)):
            lane = chosen[index, START] if is_in_hand else index
            _trace_run(tables, runs, employee, chosen[index], lane, row)


@inlined
def _pick_costs(runs: Runs, chosen: Longs) -> int:
    """Gives each of these runs a lane of `chosen_cost`, and returns the length of the longest."""
    longest = 0
    for lane in range(len(chosen)):
        start, length = np.uint64(chosen[lane, START]), chosen[lane, LENGTH]
        longest = max(longest, length)
        for group in range(np.uint64(len(runs.group_cost))):
            for day in range(np.uint64(length)):
                at = day * np.uint64(LANES) + np.uint64(lane)
                runs.chosen_cost[group, at] = runs.group_cost[group, start + day]
    return longest


@inlined
def _trace_run(
    tables: ContractTables, runs: Runs, employee: int, run: Longs, lane: int, row: Cells
) -> None:
    node, extra = len(runs.parent) - 1, run[EXTRA]
    for worked in range(run[LENGTH], 0, -1):
        day = run[START] + worked - 1
        group = _last_group(runs, lane, day, worked, extra, node)
        for shift in range(tables.shifts):
            if (
                runs.group[shift] == group
                and working_cost(runs, shift, day) == runs.group_cost[group, day]
                and may_work(tables, employee, day, shift)
            ):
                row[day] = shift
                break
        extra -= runs.group_extra[group]
        node = runs.group_follows[group]


@inlined
def _last_group(runs: Runs, lane: int, day: int, length: int, extra: int, node: int) -> int:
    # The same addition gives the same float, so the edge that set a value can be recognised.
    cost = runs.by_node[first_entry(runs, length) + extra, node, lane]
    shorter = first_entry(runs, length - 1)
    for group in range(len(runs.group_extra)):
        before = extra - runs.group_extra[group]
        if runs.holds[node, group] and 0 <= before <= runs.spread * (length - 1):
            earlier = runs.by_node[shorter + before, runs.group_follows[group], lane]
            if earlier + runs.group_cost[group, day] == cost:
                return group
    raise AssertionError("no edge leads to this run")
