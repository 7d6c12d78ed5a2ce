"""The recipes that a team chooses from, and the length of its cycles.

No one set serves all instances: on the benchmark's small ones, that for soft rules ends up to 2%
higher. So the set follows from two things that can be measured: the size, and how dear a row is.
"""

from typing import NamedTuple

from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.guided.schedule import Recipe
from parallel_roster.solver.rows.by_runs.caps import LONG_PERIOD_DAYS
from parallel_roster.solver.state.layout import CELLS_WORTH_SHARING, ROWS_PER_SHIFT

INTRICATE_SLOWNESS = 2  # from here on, a good part of the staff have more than a loose contract
# Sweeps. Where those are slow, a shorter solve gains more from settling than from prices and dives.
LONGEST_OPENING = 400


class Tuning(NamedTuple):
    """How a team spends its sweeps."""

    recipes: tuple[Recipe, ...]
    steady_sweeps: int = 500  # the length of a cycle, once the short first ones are over
    first_dive_sweeps: int = 48  # the length of the second cycle
    first_ascent_sweeps: int = 100  # which comes before it
    pool_spacing: float = 0.0  # the share of cells in which rosters of the pool should differ
    longest_opening: int = 0  # a solve of at most so many sweeps only settles, in one cycle


# It needs no prices to begin from.
OPENING = Recipe(dive_share=0, dive_stiffness=0, pull=0, settling_stiffness=0, quench_from=0.88)
# Long soft dives suit an instance whose relaxation is tight, and stiff settling suits the others.
SMALL = (
    Recipe(dive_share=0.85, dive_stiffness=1, pull=0.1, settling_stiffness=1, quench_from=0.5),
    Recipe(dive_share=0.3, dive_stiffness=2, pull=0.15, settling_stiffness=2, quench_from=0.5),
    Recipe(dive_share=0.1, dive_stiffness=2, pull=0.15, settling_stiffness=6, quench_from=0.88),
    Recipe(dive_share=0.3, dive_stiffness=5, pull=0.5, settling_stiffness=4, quench_from=0.8),
)
# On a long period or a large instance, soft or noisy settling would melt what the dive has built,
# and a cycle is too short to build it again. But with frozen prices, the gaps that the dive leaves
# would stay. So settling only stiffens, while each gap's rising price passes it on until it closes.
_STIFFENING = Recipe(
    dive_share=0.82,
    dive_stiffness=1,
    pull=0.1,
    settling_stiffness=1,
    quench_from=0.8,
    quench_stiffness=8,
    noise=0.06,
)
LARGE = (
    _STIFFENING,
    _STIFFENING._replace(dive_stiffness=0.5, pull=0.05, settling_stiffness=0.5),
    _STIFFENING._replace(dive_stiffness=2, pull=0.15, settling_stiffness=2, noise=0.12),
    _STIFFENING._replace(pull=0.3, settling_stiffness=0.5),
)
# Where everyone counts in many lines, a dive may end far from a good roster: long settling can pay.
# With three times this pull, a pool of INRC-II rosters sticks a few units above the best.
INTRICATE = (
    _STIFFENING._replace(dive_share=0.93, pull=0.03, settling_stiffness=2),
    Recipe(
        dive_share=0.5,
        dive_stiffness=0.6,
        pull=0.02,
        settling_stiffness=0.6,
        quench_from=0.88,
        quench_stiffness=0.3,
        noise=0.3,
    ),
    _STIFFENING._replace(dive_share=0.93, dive_stiffness=1.7, pull=0.05, settling_stiffness=3),
    SMALL[2]._replace(
        dive_share=0.05,
        dive_stiffness=4,
        pull=0.05,
        settling_stiffness=20,
        quench_stiffness=2,
        noise=2,
    ),
)


def tuning_for(encoding: Encoding) -> Tuning:
    """The one that suits the instance."""
    (employees, choices), days = encoding.tables.is_priced.shape, encoding.tables.days
    cells = employees * (choices - 1) * days
    if encoding.rows.slowness >= INTRICATE_SLOWNESS:
        # With shorter cycles or less spacing, eight weeks of INRC-II stick early.
        opening = LONGEST_OPENING * (2 * cells >= CELLS_WORTH_SHARING)
        return Tuning(INTRICATE, steady_sweeps=1200, pool_spacing=0.3, longest_opening=opening)
    if cells >= CELLS_WORTH_SHARING:
        # One dive from fair prices comes within 1%, sooner than several short ones.
        return Tuning(LARGE, first_dive_sweeps=150, first_ascent_sweeps=150)
    return Tuning(LARGE if days >= LONG_PERIOD_DAYS else SMALL)


def crowding(encoding: Encoding, batch: int) -> float:
    """By what factor a group has more rows for each shift than the lines' stiffness allows.

    Its rows do not see each other, so they all rush into the same gap. The push back on them is the
    stiffness times their number, and above a limit the blend swings ever wider.
    """
    employees, choices = encoding.tables.is_priced.shape
    return max(1, min(batch, employees) / (ROWS_PER_SHIFT * (choices - 1)))
