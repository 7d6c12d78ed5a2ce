"""The second stage of the row search: a shortest path that strings runs together.

A state at *boundary* x says that every run so far has ended before day x, and how many weekends
and units of time they took. Only states near a centre line, usually the current row, are kept:
a few *levels* of weekends, each with `width` totals of time in the lanes of a vector.

The path keeps every hard rule but the caps on shifts.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.rows.by_runs.feasibility import may_work
from parallel_roster.solver.rows.by_runs.runs import (
    EXTRA,
    LENGTH,
    START,
    Runs,
    cost_runs,
    first_entry,
    run_cost,
    trace_runs,
)
from parallel_roster.solver.rows.by_runs.tables import NO_WEEKEND, ContractTables
from parallel_roster.system.jit.arrays import Cells, Floats, Longs
from parallel_roster.system.jit.compiler import inlined, inlined_kernel, subroutine
from parallel_roster.system.jit.lanes import INFINITY, LANES, aligned, load, minimum, splat, store

WIDTH_IN_SHIFTS = 5  # the time that the corridor spans, in longest shifts; half of it was worse
WEEKEND_LEVELS = 3  # one fewer than the centre line so far, as many, and one more
ROUNDED_TRIES = 8  # end states to trace, where units are rounded, for one whose minutes fit

LEAST, MOST = range(2)


class Corridor(NamedTuple):
    """The totals of minutes and weekends that a row search tracks each day, and its arrays."""

    width: int
    levels: int
    weekends_begun: Longs  # (days + 1) before each boundary
    weekends_ended: Longs  # (days + 1)
    low_units: Longs  # (days + 1) the total in the first lane
    low_weekends: Longs  # (days + 1) the weekends of the first level
    end_units: Longs  # (LEAST, MOST) the totals at which a row may end
    cost: Floats  # (days + 1, levels, width) of each state, by which the row is traced back
    # The same for the last few boundaries, which stay in the fastest cache, and for one that no
    # path reaches: (ring + 1, levels, LANES + width), then LANES more. The pads between levels stay
    # infinite, so that a vector may be read across the corridor's edge.
    recent: Floats
    ring: int  # a power of two


def make_corridor(
    tables: ContractTables, runs: Runs, time_scale: int = 1, weekend_scale: int = 1
) -> Corridor:
    """A corridor of the usual size times the scales, with no levels that nobody can reach."""
    vectors = round(WIDTH_IN_SHIFTS * (runs.shortest + runs.spread) / LANES)
    enough = int(tables.contract["max_weekends"].max()) // WEEKEND_LEVELS + 1
    width, levels = (
        max(vectors, 1) * LANES * time_scale,
        WEEKEND_LEVELS * min(weekend_scale, enough),
    )
    mate, days = tables.weekend_mate, np.arange(tables.days)
    ring = 2 ** (runs.longest + int(tables.contract["min_off"].max())).bit_length()
    return Corridor(
        width=width,
        levels=levels,
        weekends_begun=np.cumsum([0, *(mate >= days)]),
        weekends_ended=np.cumsum([0, *((mate != NO_WEEKEND) & (mate <= days))]),
        low_units=np.zeros(tables.days + 1, np.int64),
        low_weekends=np.zeros(tables.days + 1, np.int64),
        end_units=np.zeros(2, np.int64),
        cost=aligned((tables.days + 1, levels, width), INFINITY),
        recent=aligned(((ring + 1) * levels * (LANES + width) + LANES,), INFINITY),
        ring=ring,
    )


@inlined_kernel
def centre_on_row(
    tables: ContractTables, runs: Runs, corridor: Corridor, employee: int, row: Cells
) -> None:
    """Lays the corridor around a row."""
    units = minutes = weekends = 0
    for day in range(tables.days):
        mate = tables.weekend_mate[day]
        if row[day] != OFF:
            units += runs.units[row[day]]
            minutes += tables.minutes[row[day]]
            weekends += mate >= day or (mate != NO_WEEKEND and row[mate] == OFF)
        corridor.low_units[day + 1] = units
        corridor.low_weekends[day + 1] = weekends
    lay_around_centre(tables, runs, corridor, employee, minutes)


@inlined_kernel
def lay_around_centre(
    tables: ContractTables, runs: Runs, corridor: Corridor, employee: int, minutes: int
) -> None:
    """Turns a centre line of these total minutes, held in the `low_` arrays, into its low edge."""
    contract = tables.contract[employee]
    least = (contract.min_minutes - minutes) / runs.unit
    most = (contract.max_minutes - minutes) / runs.unit
    centre = corridor.low_units[tables.days]
    corridor.end_units[LEAST] = centre + (math.ceil(least) if runs.exact else math.floor(least))
    corridor.end_units[MOST] = centre + (math.floor(most) if runs.exact else math.ceil(most))

    # States beyond the contract are of no use, so the corridor slides down from them.
    top_units = corridor.end_units[MOST] - corridor.width + 1
    top_weekends = contract.max_weekends - corridor.levels + 1
    for x in range(1, tables.days + 1):
        units = corridor.low_units[x] - corridor.width // 2
        weekends = corridor.low_weekends[x] - corridor.levels // 2
        corridor.low_units[x] = max(0, min(units, top_units))
        corridor.low_weekends[x] = max(0, min(weekends, top_weekends))


@inlined_kernel
def cheapest_row(
    tables: ContractTables, runs: Runs, corridor: Corridor, employee: int, row: Cells
) -> bool:
    """Writes into `row` the corridor's cheapest at `runs.cell_cost`. False if there is none."""
    cost_runs(tables, runs, employee)
    _fill(tables, runs, corridor, employee)
    contract = tables.contract[employee]
    for _ in range(ROUNDED_TRIES):
        level, lane = _cheapest_end(tables, corridor, employee)
        if level < 0:
            break
        _trace(tables, runs, corridor, employee, level, lane, row)
        minutes = 0
        for shift in row:
            minutes += tables.minutes[shift]
        if contract.min_minutes <= minutes <= contract.max_minutes:
            return True
        corridor.cost[tables.days, level, lane] = INFINITY
    return False


@inlined
def _at(corridor: Corridor, slot: int, level: int, lane: int) -> int:
    """A flat index of `recent`."""
    return (slot * corridor.levels + level) * (LANES + corridor.width) + LANES + lane


@inlined
def run_lengths(tables: ContractTables, runs: Runs, employee: int, x: int) -> range:
    """The lengths of a run that ends at boundary x. Only those that `may_run` count."""
    contract = tables.contract[employee]
    shortest = 1 if x == tables.days else min(contract.min_run, max(x, contract.first_min_run))
    return range(shortest, min(contract.max_run, runs.longest, x) + 1)


@inlined
def may_run(tables: ContractTables, employee: int, x: int, length: int) -> bool:
    """Whether the employee may work the `length` days that end just before day `x`."""
    return length <= tables.longest_from[np.uint64(employee), np.uint64(x - length)]


@inlined
def _source(
    tables: ContractTables, runs: Runs, corridor: Corridor, employee: int, x: int, length: int
) -> tuple[int, int, int]:
    """The boundary from which a run and the rest before it lead to x, and the offsets of the
    level and the lane there, for a run without extra."""
    start = x - length
    source = max(0, start - tables.contract[employee].min_off)
    weekends = corridor.weekends_begun[x] - corridor.weekends_ended[start]
    level = corridor.low_weekends[x] - corridor.low_weekends[source] - weekends
    lane = corridor.low_units[x] - corridor.low_units[source] - length * runs.shortest
    return source, level, lane


@subroutine
def _fill(tables: ContractTables, runs: Runs, corridor: Corridor, employee: int) -> None:
    for level in range(corridor.levels):
        for lane in range(0, corridor.width, LANES):
            _keep(corridor, 0, level, lane, splat(INFINITY))
    corridor.cost[0, 0, 0] = corridor.recent[_at(corridor, 0, 0, 0)] = 0
    for x in range(1, tables.days + 1):
        for level in range(0, corridor.levels, WEEKEND_LEVELS):
            for lane in range(0, corridor.width, LANES):
                _reach(tables, runs, corridor, employee, x, level, lane)


@inlined
def _reach(
    tables: ContractTables,
    runs: Runs,
    corridor: Corridor,
    employee: int,
    x: int,
    level: int,
    lane: int,
) -> None:
    """Computes one vector in each of three levels, which just fit in the registers of AVX2."""
    cost = corridor.recent

    # A day off carries the states of the boundary before.
    from_level = level + corridor.low_weekends[x] - corridor.low_weekends[x - 1]
    from_lane = min(lane + corridor.low_units[x] - corridor.low_units[x - 1], corridor.width)
    if not may_work(tables, employee, x - 1, OFF):
        from_level = corridor.levels
    below, middle, above = _three_levels(corridor, x - 1, from_level, from_lane)
    low, mid, high = load(cost, below), load(cost, middle), load(cost, above)

    for length in run_lengths(tables, runs, employee, x):
        if not may_run(tables, employee, x, length):
            continue
        source, level_offset, lane_offset = _source(tables, runs, corridor, employee, x, length)
        from_lane, entry = lane + lane_offset, first_entry(runs, length)
        below, middle, above = _three_levels(corridor, source, level + level_offset, from_lane)
        # Beyond these extras the whole vector would come from outside the corridor.
        first = max(0, from_lane - corridor.width + 1)
        for extra in range(first, min(runs.spread * length + 1, from_lane + LANES)):
            run = splat(run_cost(runs, x - length, entry + extra))
            low = minimum(low, load(cost, below - extra) + run)
            mid = minimum(mid, load(cost, middle - extra) + run)
            high = minimum(high, load(cost, above - extra) + run)

    _keep(corridor, x, level, lane, low)
    _keep(corridor, x, level + 1, lane, mid)
    _keep(corridor, x, level + 2, lane, high)


@inlined
def _keep(corridor: Corridor, x: int, level: int, lane: int, costs: Any) -> None:
    store(corridor.recent, _at(corridor, x & corridor.ring - 1, level, lane), costs)
    store(corridor.cost, (x * corridor.levels + level) * corridor.width + lane, costs)


@inlined
def _three_levels(corridor: Corridor, x: int, level: int, lane: int) -> tuple[int, int, int]:
    """Where a lane lies in three levels. One outside the corridor gets one that is infinite."""
    slot, levels = x & corridor.ring - 1, corridor.levels
    nowhere = _at(corridor, corridor.ring, 1, lane)
    return (
        _at(corridor, slot, level, lane) if 0 <= level < levels else nowhere,
        _at(corridor, slot, level + 1, lane) if 0 <= level + 1 < levels else nowhere,
        _at(corridor, slot, level + 2, lane) if 0 <= level + 2 < levels else nowhere,
    )


@inlined
def _cheapest_end(tables: ContractTables, corridor: Corridor, employee: int) -> tuple[int, int]:
    """The level and lane of the cheapest state in which a row may end, or (-1, -1)."""
    x = tables.days
    levels = tables.contract[employee].max_weekends - corridor.low_weekends[x] + 1
    first = max(0, corridor.end_units[LEAST] - corridor.low_units[x])
    last = min(corridor.width - 1, corridor.end_units[MOST] - corridor.low_units[x])
    best, end = INFINITY, (-1, -1)
    for level in range(min(levels, corridor.levels)):
        for lane in range(first, last + 1):
            if corridor.cost[x, level, lane] < best:
                best, end = corridor.cost[x, level, lane], (level, lane)
    return end


@inlined
def _state_cost(corridor: Corridor, x: int, level: int, lane: int) -> np.float32:
    inside = 0 <= level < corridor.levels and 0 <= lane < corridor.width
    return corridor.cost[x, level, lane] if inside else INFINITY


@inlined
def _trace(
    tables: ContractTables,
    runs: Runs,
    corridor: Corridor,
    employee: int,
    level: int,
    lane: int,
    row: Cells,
) -> None:
    for day in range(tables.days):
        row[day] = OFF
    x, count = tables.days, 0
    while x > 0:
        cost = _state_cost(corridor, x, level, lane)
        level_before = level + corridor.low_weekends[x] - corridor.low_weekends[x - 1]
        lane_before = lane + corridor.low_units[x] - corridor.low_units[x - 1]
        rested = _state_cost(corridor, x - 1, level_before, lane_before) == cost
        if rested and may_work(tables, employee, x - 1, OFF):
            x, level, lane = x - 1, level_before, lane_before
            continue
        length, extra = _last_run(tables, runs, corridor, employee, x, level, lane)
        run, count = runs.chosen[count], count + 1
        run[START], run[LENGTH], run[EXTRA] = x - length, length, extra
        x, level_offset, lane_offset = _source(tables, runs, corridor, employee, x, length)
        level, lane = level + level_offset, lane + lane_offset - extra
    trace_runs(tables, runs, employee, count, row)


@inlined
def _last_run(
    tables: ContractTables,
    runs: Runs,
    corridor: Corridor,
    employee: int,
    x: int,
    level: int,
    lane: int,
) -> tuple[int, int]:
    """The length and extra of the run that gave this state its cost."""
    cost = _state_cost(corridor, x, level, lane)
    for length in run_lengths(tables, runs, employee, x):
        source, level_offset, lane_offset = _source(tables, runs, corridor, employee, x, length)
        for extra in range(runs.spread * length + 1 if may_run(tables, employee, x, length) else 0):
            run = run_cost(runs, x - length, first_entry(runs, length) + extra)
            before = _state_cost(corridor, source, level + level_offset, lane + lane_offset - extra)
            if before + run == cost:
                return length, extra
    raise AssertionError("no run leads to this state")
