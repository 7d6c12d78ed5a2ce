"""The scales of an instance's costs, of which every schedule's figures are multiples."""

from typing import NamedTuple

import numpy as np

from parallel_roster.mutators.arrays import Floats, Ints
from parallel_roster.mutators.tables import Tables
from parallel_roster.problem.roster import OFF

# Where requests weigh as much as cover, the fine weight is still this far below the coarse one.
LEAST_CONTRAST = 30
LEAST_CONTRAST_TO_A_CHANGE = 8
FIRST_PRICE = 0.05  # coarse weights; too low a price costs less than too high a one


class Weights(NamedTuple):
    """1, 100 and 101 in the benchmark."""

    fine: float  # a spare person, or a light request
    coarse: float  # a missing person
    steepest: float  # the largest bend in the cost of any cover


def measure_weights(tables: Tables) -> Weights:
    under, over = _mean(tables.under[tables.required > 0]), _mean(tables.over)
    request = _mean(tables.request[tables.request != 0])
    coarse = max(under, over, request, 1.0)
    fine = min(weight for weight in (under, over, request / 2, coarse / LEAST_CONTRAST) if weight)
    return Weights(fine, coarse, max(coarse, float((tables.under + tables.over).max())))


def search_weights(tables: Tables) -> Weights:
    """In a replan every move pays the change penalty, and a softer search only drifts."""
    weights = measure_weights(tables)
    step = min(tables.change_penalty, weights.coarse / LEAST_CONTRAST_TO_A_CHANGE)
    return weights._replace(fine=max(weights.fine, step))


def first_prices(tables: Tables, weights: Weights) -> Floats:
    return np.minimum(FIRST_PRICE * weights.coarse, tables.under[:OFF]).astype(np.float32)


def _mean(weights: Ints) -> float:
    nonzero = np.abs(weights[weights != 0])
    return float(nonzero.mean()) if nonzero.size else 0.0
