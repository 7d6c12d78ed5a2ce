"""How stiffness, steps, inertia and noise change over a phase of the search.

Each function takes the shares of the phase that are done, and gives a sweep's figures for each.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from parallel_roster.solver.model.parameters import Schedule, schedule_of
from parallel_roster.solver.model.scales import Scales
from parallel_roster.system.jit.arrays import Doubles

# In settling, as shares of the stiffness. Larger steps make the prices swing.
PRICE_STEP_SHARE, CAP_STEP_SHARE = 0.15, 0.06
MOST_CAP_STEP = 0.01  # coarse weights; it stops the quench from pricing capped shifts away
COUNTER_STEP_SHARE = 0.15  # of the stiffness; at 1, prices swing and the beam is misled
# A cap's stiffness is that of cover, spread over the period, times this many days.
ASCENT_CAP_DAYS, DIVE_CAP_DAYS = 15, 10
AVERAGED_SHARE = 0.05  # the end of an ascent, whose mean prices are its result
MOST_AVERAGED_SWEEPS = 100  # over more, a step of the mean is lost in the rounding of a float32
SOFTER_FROM_SWEEPS, SOFTEST = 1000, 0.1  # a longer ascent ends softer in proportion, to a limit
LONG_ASCENT_SWEEPS = 300  # a shorter one is still far from the best prices when it ends
RESTING_FROM = 0.7  # of a long ascent; any sooner, and some prices have not yet arrived
SCORED_FROM = 0.5  # of a dive; before that, its rows make poor rosters
FIRST_INERTIA, LAST_INERTIA = 0.05, 1  # in stiffnesses
MOMENTUM = 0.9  # of a price of plain cover, which may have far to go on a tiny surplus
URGING = 0.15  # in a sweep of a dive


class Recipe(NamedTuple):
    """One way to spend a cycle. Costs are in fine weights."""

    dive_share: float  # of the cycle; it settles in the rest
    dive_stiffness: float
    pull: float  # towards each parent
    settling_stiffness: float  # at first
    quench_from: float = 0.5  # share of the settling
    quench_stiffness: float = 0.5  # at which the quench begins
    noise: float = 0.5  # at first


def ascent(
    scales: Scales, days: int, sweeps: int, progress: Doubles, softening: float, crowding: float
) -> Schedule:
    """Prices climb in long steps, and then come to rest as the blend turns slow and soft.

    Every stiffness is multiplied by `softening`, and that of the lines is divided by `crowding`.
    """
    top, fine = max(0.1 * scales.coarse, 2 * scales.fine), scales.fine
    if sweeps < LONG_ASCENT_SWEEPS:
        weight, step = curve(progress, 0.5, 0.1, 0.02), curve(progress, 4, 6, 8)
        stiffness, momentum = curve(progress, top, fine, 0.3 * fine), np.full(1, MOMENTUM)
    else:
        # The bound falls short by about the noise in the prices, which grows with the stiffness.
        # And with momentum, a slow blend lets the prices swing ever wider.
        along = partial(curve, progress, at=(0, RESTING_FROM / 2, RESTING_FROM, 1))
        weight, step = along(0.5, 0.2, 0.05, 0.01), along(4, 6, 8, 8)
        soft = fine * min(max(SOFTER_FROM_SWEEPS / sweeps, SOFTEST), 1)
        stiffness = along(top, 1.5 * (fine * soft) ** 0.5, 0.2 * soft, 0.03 * soft)
        momentum = MOMENTUM * (progress < RESTING_FROM)
    stiffness = stiffness * softening
    step, cap_stiffness = step * weight, stiffness * ASCENT_CAP_DAYS / days
    return schedule_of(
        len(progress),
        weight=weight,
        stiffness=stiffness / crowding,
        price_step=step * stiffness / crowding,
        momentum=momentum,
        cap_stiffness=cap_stiffness,
        cap_step=step * cap_stiffness,
        counter_step=COUNTER_STEP_SHARE * stiffness,
        averaging=min(1, 1 / min(AVERAGED_SHARE * sweeps, MOST_AVERAGED_SWEEPS)),
    )


def dive(scales: Scales, days: int, recipe: Recipe, crowding: float, progress: Doubles) -> Schedule:
    """The roster melts into a blend, which hardens as inertia rises to the stiffness.

    That of the lines is divided by `crowding`.
    """
    weight, stiffness = curve(progress, 0.2, 0.05, 0.1, 0.2), recipe.dive_stiffness * scales.fine
    # Caps stiffen at the end, so that the last rows keep them.
    cap_stiffness = stiffness * DIVE_CAP_DAYS / days * curve(progress, 1, 1, 5, at=(0, 0.8, 1))
    return schedule_of(
        len(progress),
        weight=weight,
        stiffness=stiffness / crowding,
        price_step=2 * weight * stiffness / crowding,
        momentum=MOMENTUM,
        cap_stiffness=cap_stiffness,
        cap_step=2 * weight * cap_stiffness,
        counter_step=COUNTER_STEP_SHARE * stiffness,
        urging=URGING,
        inertia=stiffness * curve(progress, FIRST_INERTIA, LAST_INERTIA),
        pull=recipe.pull * scales.fine,
        is_scored=progress > SCORED_FROM,
    )


def settling(scales: Scales, recipe: Recipe, progress: Doubles) -> Schedule:
    """Whole rows give way to each other. In the *quench* at the end prices are frozen, and the
    stiffness rises until the cost is the true one."""
    at, middle = (0, recipe.quench_from, 1), recipe.quench_stiffness * scales.fine
    # With no dive before it, the prices have yet to climb.
    first = recipe.settling_stiffness * scales.fine or max(0.08 * scales.coarse, 2 * scales.fine)
    stiffness = curve(progress, first, middle, 4 * scales.steepest, at=at)
    is_quench = progress > recipe.quench_from
    return schedule_of(
        len(progress),
        stiffness=stiffness,
        price_step=np.where(is_quench, 0, PRICE_STEP_SHARE * stiffness),
        cap_step=np.minimum(CAP_STEP_SHARE * stiffness, MOST_CAP_STEP * scales.coarse),
        counter_step=COUNTER_STEP_SHARE * np.minimum(stiffness, max(first, 8 * min(first, middle))),
        noise=recipe.noise * scales.fine * curve(progress, 1, 0.6, 0.2, at=at),
        is_scored=True,
        is_quench=is_quench,
    )


def curve(progress: Doubles, *values: float, at: tuple[float, ...] = ()) -> Doubles:
    """Passes through the values, evenly spaced unless `at` is given, by constant factors."""
    knots = at or [index / (len(values) - 1) for index in range(len(values))]
    exact = np.exp(np.interp(progress, knots, np.log(values)))
    # Rounded to float32, since processors may differ in the last bit of an exponential.
    return np.asarray(exact, np.float32).astype(np.float64)
