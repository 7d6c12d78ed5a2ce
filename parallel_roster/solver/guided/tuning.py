"""The recipes that a team chooses from, and the length of its cycles."""

from typing import NamedTuple

from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.guided.schedule import Recipe
from parallel_roster.solver.rows.by_runs.caps import LONG_PERIOD_DAYS
from parallel_roster.solver.state.layout import CELLS_WORTH_SHARING


class Tuning(NamedTuple):
    """How a team spends its sweeps."""

    recipes: tuple[Recipe, ...]
    steady_sweeps: int = 500  # the length of a cycle, once the short first ones are over
    pool_spacing: float = 0.0  # the share of cells in which rosters of the pool should differ
    longest_opening: int = 0  # a solve of at most so many sweeps only settles, in one cycle


OPENING = Recipe(dive_share=0, dive_stiffness=0, pull=0, settling_stiffness=0, quench_from=0.88)
SMALL = Tuning(
    (
        Recipe(0.85, 1, 0.1, 1, 0.5),
        Recipe(0.3, 2, 0.15, 2, 0.5),
        Recipe(0.1, 2, 0.15, 6, 0.88),
        Recipe(0.3, 5, 0.5, 4, 0.8),
    )
)
LARGE = Tuning(
    (
        Recipe(0.93, 1, 0.1, 3, 0),
        Recipe(0.93, 0.5, 0.05, 2, 0),
        Recipe(0.93, 2, 0.15, 3, 0),
        Recipe(0.93, 1, 0.3, 2, 0),
    )
)
RULES = Tuning(
    (
        Recipe(0.95, 1, 0.03, 1, 0.5),
        Recipe(0.95, 0.6, 0.02, 0.6, 0.5, 0.3),
        Recipe(0.95, 1.7, 0.05, 1.7, 0.5, 0.85),
        Recipe(0.05, 4, 0.05, 20, 0.9, 2),
    ),
    1200,
    0.3,
)


def tuning_for(encoding: Encoding) -> Tuning:
    employees, choices, days = encoding.tables.cell_cost.shape
    is_large = employees * (choices - 1) * days >= CELLS_WORTH_SHARING
    is_large |= days >= LONG_PERIOD_DAYS
    if encoding.rows.by_runs.mean() < 0.8:
        return RULES._replace(longest_opening=400 * is_large)
    return LARGE if is_large else SMALL
