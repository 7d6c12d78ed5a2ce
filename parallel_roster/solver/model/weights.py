"""The scales of an instance's costs, of which every schedule's figures are multiples."""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.rows.by_runs.tables import Tables
from parallel_roster.system.jit.arrays import Floats, Ints

# Where requests weigh as much as cover, the fine weight is still this far below the coarse one.
LEAST_CONTRAST = 30
LEAST_CONTRAST_TO_A_CHANGE = 8
FIRST_PRICE = 0.05  # coarse weights; too low a price costs less than too high a one
# Prices are float32, whose seven digits must hold a row's sum of large weights and still show a
# small one. Where the largest weight is over WIDEST_SPAN times the smallest, the factor from one
# weight to the next is cut to WIDEST_STEP.
WIDEST_SPAN, WIDEST_STEP = 30_000, 200


class Weights(NamedTuple):
    """1, 100 and 101 in the benchmark."""

    fine: float  # a spare person, or a light request
    coarse: float  # a missing person
    steepest: float  # the largest bend in the cost of any cover


def compressed(tables: Tables) -> Tables:
    """The tables with steering weights of a range that prices can hold. Mostly they are the same.

    Weights keep their order, and those of like size their ratios. Costs keep the true weights.
    """
    arrays = tables.request, tables.under, tables.over
    sizes = np.unique(np.concatenate([np.abs(array[array != 0]) for array in arrays]))
    if not sizes.size or int(sizes[-1]) <= WIDEST_SPAN * int(sizes[0]):
        return tables
    cuts = np.minimum(1, WIDEST_STEP / (sizes[1:] / sizes[:-1]))
    if (cuts == 1).all():
        return tables
    smaller = np.rint(sizes * np.cumprod([1, *cuts])).astype(np.int32)
    request, under, over = (
        np.sign(array) * smaller[np.searchsorted(sizes, np.abs(array))] for array in arrays
    )
    return tables._replace(steering_request=request, steering_under=under, steering_over=over)


def measure_weights(tables: Tables) -> Weights:
    """The typical sizes of the instance's large and small costs, which scale the schedule."""
    under, over = _mean(tables.steering_under[tables.required > 0]), _mean(tables.steering_over)
    request = _mean(tables.steering_request[tables.steering_request != 0])
    coarse = max(under, over, request, 1.0)
    fine = min(weight for weight in (under, over, request / 2, coarse / LEAST_CONTRAST) if weight)
    return Weights(
        fine, coarse, max(coarse, float((tables.steering_under + tables.steering_over).max()))
    )


def search_weights(tables: Tables) -> Weights:
    """In a replan every move pays the change penalty, and a softer search only drifts."""
    weights = measure_weights(tables)
    step = min(tables.change_penalty, weights.coarse / LEAST_CONTRAST_TO_A_CHANGE)
    return weights._replace(fine=max(weights.fine, step))


def first_prices(tables: Tables, weights: Weights) -> Floats:
    """The prices of cover at which a search begins."""
    return np.minimum(FIRST_PRICE * weights.coarse, tables.steering_under[:OFF]).astype(np.float32)


def _mean(weights: Ints) -> float:
    nonzero = np.abs(weights[weights != 0])
    return float(nonzero.mean()) if nonzero.size else 0.0
