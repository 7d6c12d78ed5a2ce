"""The schedules of the general engine. They have the shape of those in `schedule`.

Here the *cap step* moves the prices of all an employee's counters. No single stiffness suits all
workplaces, so the recipes differ mainly in that, and a team learns which to use.
"""

import numpy as np

from parallel_roster.solver.guided.schedule import (
    AVERAGED_SHARE,
    PRICE_STEP_SHARE,
    SCORED_FROM,
    Recipe,
    curve,
    lines,
)
from parallel_roster.solver.model.scales import Scales
from parallel_roster.system.jit.arrays import Doubles

COUNTER_STEP_SHARE = 0.15  # of the stiffness; at 1, prices swing and the beam is misled
DIVE_PRICE_STEP = 2  # times the stiffness and the new row's weight
FIRST_INERTIA, LAST_INERTIA = 0.09, 1.1  # in stiffnesses
# Sweeps. On a large instance, a shorter run gains more from settling than from prices and dives.
LONGEST_OPENING = 400

# With three times this pull, a pool of INRC-II rosters sticks a few units above the best.
RECIPES = (
    Recipe(0.95, 1, 0.03, 1, 0.5),
    Recipe(0.95, 0.6, 0.02, 0.6, 0.5),
    Recipe(0.95, 1.7, 0.05, 1.7, 0.5),
    Recipe(0.05, 4, 0.05, 20, 0.9),  # stiff settling, for where the relaxation is a poor guide
)


def ascent(scales: Scales, sweeps: int, progress: Doubles) -> Doubles:
    """Prices climb in long steps, and then come to rest as the blend turns slow and soft."""
    weight, fine = curve(progress, 0.5, 0.1, min(0.02, 10 / sweeps)), scales.fine
    stiffness = curve(progress, max(0.1 * scales.coarse, 2 * fine), fine, 0.3 * fine)
    price_step = weight * curve(progress, 4, 6, 8) * stiffness
    averaging = min(1, 1 / (AVERAGED_SHARE * sweeps))
    return lines(
        weight, stiffness, price_step, 0, COUNTER_STEP_SHARE * stiffness, 0, 0, averaging, 0
    )


def dive(scales: Scales, recipe: Recipe, progress: Doubles) -> Doubles:
    """The roster melts into a blend, which hardens as inertia rises past the stiffness."""
    weight, stiffness = curve(progress, 0.2, 0.05, 0.1, 0.2), recipe.dive_stiffness * scales.fine
    forces = stiffness, DIVE_PRICE_STEP * weight * stiffness, 0, COUNTER_STEP_SHARE * stiffness
    inertia = stiffness * curve(progress, FIRST_INERTIA, LAST_INERTIA)
    is_scored = (progress > SCORED_FROM).astype(np.float64)
    return lines(weight, *forces, inertia, recipe.pull * scales.fine, 0, is_scored)


def settling(scales: Scales, recipe: Recipe, progress: Doubles) -> Doubles:
    """Whole rows give way to each other, until at the end the cost is the true one."""
    at = (0, recipe.quench_from, 1)
    # With no dive before it, the prices have yet to climb.
    fine = scales.fine * (recipe.dive_stiffness or 1)
    first = recipe.settling_stiffness * scales.fine or max(0.08 * scales.coarse, 2 * fine)
    stiffness = curve(progress, first, 0.5 * fine, 2 * scales.dearest, at=at)
    quenching = progress > recipe.quench_from
    price_step = np.where(quenching, 0, PRICE_STEP_SHARE * stiffness)
    counter_step = COUNTER_STEP_SHARE * np.minimum(stiffness, max(first, 4 * fine))
    noise = fine * curve(progress, 0.5, 0.3, 0.1, at=at)
    return lines(stiffness, price_step, counter_step, noise, quenching.astype(np.float64))
