"""How stiffness, steps, inertia and noise change over a phase of the search.

Each function takes the shares of the phase that are done, and gives a line for each: the fields of
a `Stir` or a `Guide`, after its key.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.solver.model.weights import Weights
from parallel_roster.system.jit.arrays import Doubles

PRICE_STEP_SHARE = 0.15  # of the stiffness; larger steps make the prices swing
CAP_STEP_SHARE = 0.06  # of the stiffness
MOST_CAP_STEP = 0.01  # coarse weights; it stops the quench from pricing capped shifts away
# A cap's stiffness is that of cover, spread over the horizon, times this many days.
ASCENT_CAP_DAYS, DIVE_CAP_DAYS = 15, 10
AVERAGED_SHARE = 0.05  # the end of an ascent, whose mean prices are its result
SCORED_FROM = 0.5  # of a dive; before that, its rows make poor rosters


class Recipe(NamedTuple):
    """One way to spend a cycle. Costs are in fine weights."""

    dive_share: float  # of the cycle; it settles in the rest
    dive_stiffness: float
    pull: float  # towards each parent
    settling_stiffness: float  # at first
    quench_from: float  # share of the settling; at 0, it is all quench


OPENING = Recipe(0, 0, 0, 0, 0.88)  # it needs no prices to begin from
# Long soft dives suit an instance whose relaxation is tight, and stiff settling suits the others.
RECIPES = (
    Recipe(0.85, 1, 0.1, 1, 0.5),
    Recipe(0.3, 2, 0.15, 2, 0.5),
    Recipe(0.1, 2, 0.15, 6, 0.88),
    Recipe(0.3, 5, 0.5, 4, 0.8),
)
# On a long period or a large instance, soft settling would melt what the dive has built, and a
# cycle is too short to build it again. The larger the batch, the more is lost.
LARGE_RECIPES = (
    Recipe(0.93, 1, 0.1, 3, 0),
    Recipe(0.93, 0.5, 0.05, 2, 0),
    Recipe(0.93, 2, 0.15, 3, 0),
    Recipe(0.93, 1, 0.3, 2, 0),
)


def ascent(weights: Weights, days: int, sweeps: int, progress: Doubles) -> Doubles:
    """Prices climb in long steps, and then come to rest as the blend turns slow and soft."""
    weight = curve(progress, 0.5, 0.1, min(0.02, 10 / sweeps))
    stiffness = curve(progress, 0.1 * weights.coarse, weights.fine, 0.3 * weights.fine)
    step = weight * curve(progress, 4, 6, 8)
    cap_stiffness = stiffness * ASCENT_CAP_DAYS / days
    averaging = min(1, 1 / (AVERAGED_SHARE * sweeps))
    forces = stiffness, step * stiffness, cap_stiffness, step * cap_stiffness
    return lines(weight, *forces, 0, 0, averaging, 0)


def dive(weights: Weights, days: int, recipe: Recipe, progress: Doubles) -> Doubles:
    """The roster melts into a blend, which hardens as inertia rises to the stiffness."""
    weight = curve(progress, 0.2, 0.05, 0.1, 0.2)
    stiffness = recipe.dive_stiffness * weights.fine
    inertia = stiffness * curve(progress, 0.05, 1)
    # Caps stiffen at the end, so that the last rows keep them.
    cap_stiffness = stiffness * DIVE_CAP_DAYS / days * curve(progress, 1, 1, 5, at=(0, 0.8, 1))
    step, pull = 2 * weight, recipe.pull * weights.fine
    forces = stiffness, step * stiffness, cap_stiffness, step * cap_stiffness
    return lines(weight, *forces, inertia, pull, 0, (progress > SCORED_FROM).astype(np.float64))


def settling(weights: Weights, recipe: Recipe, progress: Doubles) -> Doubles:
    """Whole rows give way to each other. In the *quench* at the end prices are frozen, and the
    stiffness rises until the cost is the true one."""
    fine, coarse, steepest = weights
    at = (0, recipe.quench_from, 1)
    # With no dive before it, the prices have yet to climb.
    first = recipe.settling_stiffness * fine if recipe.dive_share else 0.08 * coarse
    softest = 0.5 * fine if recipe.quench_from else first
    stiffness = curve(progress, first, softest, 4 * steepest, at=at)
    quenching = progress > recipe.quench_from
    price_step = np.where(quenching, 0, PRICE_STEP_SHARE * stiffness)
    cap_step = np.minimum(CAP_STEP_SHARE * stiffness, MOST_CAP_STEP * coarse)
    noise = fine * curve(progress, 0.5, 0.3, 0.1, at=at)
    return lines(stiffness, price_step, cap_step, noise, quenching.astype(np.float64))


def curve(progress: Doubles, *values: float, at: tuple[float, ...] = ()) -> Doubles:
    """Passes through the values, evenly spaced unless `at` is given, by constant factors."""
    knots = at or [index / (len(values) - 1) for index in range(len(values))]
    exact = np.exp(np.interp(progress, knots, np.log(values)))
    # Rounded to float32, since processors may differ in the last bit of an exponential.
    return np.asarray(exact, np.float32).astype(np.float64)


def lines(first: Doubles, *others: Doubles | float) -> Doubles:
    """Lays figures side by side, each an array over the sweeps or one number for them all."""
    table = np.empty((len(first), 1 + len(others)))
    for index, column in enumerate((first, *others)):
        table[:, index] = column
    return table
