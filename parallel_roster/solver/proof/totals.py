"""Finds the best prices for an employee's minutes and weekends.

The bound is concave in the two prices, so the ellipsoid method finds its top. An error here can
only weaken a bound, since the appraiser works it out again.
"""

import math

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.rows.by_runs.corridor import Corridor, may_run, run_lengths
from parallel_roster.solver.rows.by_runs.feasibility import may_work
from parallel_roster.solver.rows.by_runs.runs import Runs, cost_runs, first_entry, run_cost
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Doubles
from parallel_roster.system.jit.compiler import inlined, kernel

CUTS = 120  # each leaves 77% of the ellipse's area
REACH = 10  # the first ellipse's radius, in the largest costs of a cell
COST, UNITS, WEEKENDS = range(3)


def make_paths(tables: ContractTables) -> Doubles:
    """Room for the cheapest path to each boundary: (COST, UNITS, WEEKENDS)."""
    return np.zeros((tables.days + 1, 3))


@kernel
def price_totals(
    tables: ContractTables,
    runs: Runs,
    corridor: Corridor,
    paths: Doubles,
    employee: int,
    largest_cost: float,
) -> tuple[float, float]:
    """The prices of a minute and of a weekend, at `runs.cell_cost`."""
    contract = tables.contract[employee]
    cost_runs(tables, runs, employee)
    least, most = contract.min_minutes / runs.unit, contract.max_minutes / runs.unit
    if runs.exact:
        least, most = math.ceil(least), math.floor(most)

    per_unit = per_weekend = 0.0
    best, best_prices = -math.inf, (0.0, 0.0)
    xx = yy = (REACH * largest_cost) ** 2  # the ellipse's matrix
    xy = 0.0
    for _ in range(CUTS):
        slope_x, slope_y = 0.0, 1.0  # from a negative price of weekends, the way is up
        if per_weekend >= 0:
            _cheapest_paths(tables, runs, corridor, paths, employee, per_unit, per_weekend)
            cost, units, weekends = paths[-1, COST], paths[-1, UNITS], paths[-1, WEEKENDS]
            limit = (
                most if per_unit > 0 else least if per_unit < 0 else min(max(units, least), most)
            )
            value = cost - per_unit * limit - per_weekend * contract.max_weekends
            if value > best:
                best, best_prices = value, (per_unit / runs.unit, per_weekend)
            slope_x, slope_y = units - limit, weekends - contract.max_weekends
        step_x, step_y = xx * slope_x + xy * slope_y, xy * slope_x + yy * slope_y
        size = step_x * slope_x + step_y * slope_y
        if not size > 0:
            break
        step_x, step_y = step_x / math.sqrt(size), step_y / math.sqrt(size)
        per_unit, per_weekend = per_unit + step_x / 3, per_weekend + step_y / 3
        xx = 4 / 3 * (xx - 2 / 3 * step_x * step_x)
        xy = 4 / 3 * (xy - 2 / 3 * step_x * step_y)
        yy = 4 / 3 * (yy - 2 / 3 * step_y * step_y)
    return best_prices


@inlined
def _cheapest_paths(
    tables: ContractTables,
    runs: Runs,
    corridor: Corridor,
    paths: Doubles,
    employee: int,
    per_unit: float,
    per_weekend: float,
) -> None:
    """The corridor's shortest path, with prices in place of its states."""
    for x in range(1, tables.days + 1):
        best, best_units, best_weekends = paths[x - 1, 0], paths[x - 1, 1], paths[x - 1, 2]
        if not may_work(tables, employee, x - 1, OFF):
            best = math.inf
        for length in run_lengths(tables, runs, employee, x):
            if not may_run(tables, employee, x, length):
                continue
            start, entry = x - length, first_entry(runs, length)
            source = max(0, start - tables.contract[employee].min_off)
            weekends = corridor.weekends_begun[x] - corridor.weekends_ended[start]
            before = paths[source, COST] + per_weekend * weekends
            for extra in range(runs.spread * length + 1):
                units = length * runs.shortest + extra
                cost = run_cost(runs, start, entry + extra)
                if before + cost + per_unit * units < best:
                    best = before + cost + per_unit * units
                    best_units = paths[source, UNITS] + units
                    best_weekends = paths[source, WEEKENDS] + weekends
        paths[x, COST], paths[x, UNITS], paths[x, WEEKENDS] = best, best_units, best_weekends
