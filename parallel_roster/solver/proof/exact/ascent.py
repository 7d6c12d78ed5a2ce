"""Brings prices near their best without a linear program, by subgradient steps with momentum.

Column generation from far away takes hundreds of rounds, each far dearer than one of these steps.
"""

from collections import deque

import numpy as np

from parallel_roster.solver.proof.exact import kernels
from parallel_roster.solver.proof.exact.model import Formulation, Region, Steps
from parallel_roster.solver.proof.exact.pricing import Priced, priced, pricing_work
from parallel_roster.system.jit.arrays import Doubles, Ints

FIRST_STEP, LAST_STEP = 1e-2, 3e-6  # as shares of the gap between the bound and the cutoff
NEW_TOTALS = 0.6  # the latest paths' share in the running average of the totals
# Prices often have to rise together, along a ridge. Momentum carries them there.
MOMENTUM, NEW_MOVE = 0.93, 0.1
AVERAGED_STEPS = 30  # the mean of about so many last prices is better than any one of them
KEPT_STEPS = 20  # the paths of so many last steps are returned


def ascend(
    model: Formulation, region: Region, prices: Doubles, cutoff: int, steps: int
) -> Steps[tuple[Priced, Ints]]:
    """The best prices that it finds from these, and some paths that are cheap near them."""
    sums, whole = model.sums, np.ones(model.shape[0])
    best = priced(model, region, prices)
    recent, totals = deque([best.paths], KEPT_STEPS), sums.totals_of(best.paths, whole)
    largest = np.ones(len(prices))
    np.maximum.at(largest, sums.entry_sum, abs(sums.entry_amount))
    gap = max(cutoff + model.unit - best.worth, model.unit)
    mean, drift, work = prices.copy(), np.zeros(len(prices)), 150 + pricing_work(region)
    for size in gap * np.geomspace(FIRST_STEP, LAST_STEP, steps):
        if best.bound(model.unit) > cutoff:
            break
        tables, stepped = (sums.table_at, sums.charge, region.ranges), np.empty(len(prices))
        kernels.stepped_prices(
            *tables, totals, size / largest**2, prices + MOMENTUM * drift, stepped
        )
        drift += NEW_MOVE * (stepped - prices - drift)
        mean += (stepped - mean) / AVERAGED_STEPS
        prices, trial = stepped, priced(model, region, stepped)
        totals += NEW_TOTALS * (sums.totals_of(trial.paths, whole) - totals)
        recent.append(trial.paths)
        best = trial if trial.worth > best.worth else best
        yield work
    trial = priced(model, region, np.where(prices == 0, 0, mean))
    return trial if trial.worth > best.worth else best, np.vstack(recent)
