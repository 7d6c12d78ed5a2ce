"""The two stages of the row search as one, with a choice of two corridors."""

from typing import NamedTuple

from parallel_roster.solver.rows.by_runs.corridor import (
    Corridor,
    centre_on_row,
    cheapest_row,
    make_corridor,
)
from parallel_roster.solver.rows.by_runs.runs import Runs, make_runs
from parallel_roster.solver.rows.by_runs.tables import Tables
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined

# Some rows are better only if they move three or four weekends at once. Without the wide corridor
# prices settle on wrong values; with it in every sweep, rosters are no better and take longer.
WIDE_WEEKEND_SCALE = 3
SWEEPS_PER_WIDE = 6


class Planner(NamedTuple):
    """The working memory of the fast row search, which serves one employee at a time."""

    runs: Runs  # its `cell_cost` is the input
    narrow: Corridor
    wide: Corridor


def make_planner(tables: Tables) -> Planner:
    """Allocates the run table, and a narrow and a wide corridor."""
    runs = make_runs(tables)
    wide = make_corridor(tables, runs, weekend_scale=WIDE_WEEKEND_SCALE)
    return Planner(runs, make_corridor(tables, runs), wide)


@inlined
def plan_row(
    tables: Tables, planner: Planner, sweep_key: int, employee: int, centre: Cells, row: Cells
) -> bool:
    """Writes into `row` the cheapest that is near `centre`. False if none is found."""
    corridor = planner.wide if mix(sweep_key, -1) % SWEEPS_PER_WIDE == 0 else planner.narrow
    centre_on_row(tables, planner.runs, corridor, employee, centre)
    return cheapest_row(tables, planner.runs, corridor, employee, row)
