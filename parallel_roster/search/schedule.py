"""How stiffness, price steps and noise change over a cycle of the guided search.

A cycle cools from a stiff, noisy search to a soft, quiet one, while the prices settle. In the
*quench* at its end the prices are frozen, and the stiffness rises until the cost is the true one.
All figures are multiples of the instance's own weights.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.mutators.arrays import Doubles, Ints
from parallel_roster.mutators.tables import Tables

STIFFNESS, PRICE_STEP, CAP_STEP, NOISE, QUENCHING = range(5)

QUENCH_FROM = 0.88  # of the cycle
FIRST_STIFFNESS = 0.08  # coarse weights; prices climb in steps of this order, up to 1
LAST_STIFFNESS = 0.5  # fine weights; soft enough that a single request moves a row
PRICE_STEP_SHARE = 0.15  # of the stiffness; larger steps make the prices swing
CAP_STEP_SHARE = 0.06  # of the stiffness
MOST_CAP_STEP = 0.01  # coarse weights; it stops the quench from pricing capped shifts away
NOISES = (1.5, 0.4, 0.1)  # fine weights, at the start, at the quench, and at the end
# Where requests weigh as much as cover, the fine weight is still this far below the coarse one.
LEAST_CONTRAST = 30


class Weights(NamedTuple):
    """The scales of an instance's costs: 1, 100 and 101 in the benchmark."""

    fine: float  # a spare person, or a light request
    coarse: float  # a missing person
    steepest: float  # the largest bend in the cost of any cover


def measure_weights(tables: Tables) -> Weights:
    under, over = _mean(tables.under[tables.required > 0]), _mean(tables.over)
    request = _mean(tables.request[tables.request != 0])
    coarse = max(under, over, request, 1.0)
    fine = min(weight for weight in (under, over, request / 2, coarse / LEAST_CONTRAST) if weight)
    return Weights(fine, coarse, max(coarse, float((tables.under + tables.over).max())))


def guides(weights: Weights, progress: Doubles) -> Doubles:
    """For each share of a cycle done, a row of (STIFFNESS ... QUENCHING)."""

    def curve(*values: float) -> Doubles:
        # Rounded to float32, since processors may differ in the last bit of an exponential.
        exact = np.exp(np.interp(progress, (0, QUENCH_FROM, 1), np.log(values)))
        return np.asarray(exact, np.float32).astype(np.float64)

    fine, coarse, steepest = weights
    stiffness = curve(FIRST_STIFFNESS * coarse, LAST_STIFFNESS * fine, 4 * steepest)
    quenching = progress > QUENCH_FROM
    price_step = np.where(quenching, 0, PRICE_STEP_SHARE * stiffness)
    cap_step = np.minimum(CAP_STEP_SHARE * stiffness, MOST_CAP_STEP * coarse)
    return np.column_stack([stiffness, price_step, cap_step, fine * curve(*NOISES), quenching])


def _mean(weights: Ints) -> float:
    nonzero = np.abs(weights[weights != 0])
    return float(nonzero.mean()) if nonzero.size else 0.0
