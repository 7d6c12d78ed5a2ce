"""Finds the prices that prove most about a region, by column generation."""

from typing import NamedTuple

import numpy as np

from parallel_roster.solver.proof.exact.master import TOLERANCE, Master, Mix
from parallel_roster.solver.proof.exact.model import Formulation, Region, Steps
from parallel_roster.solver.proof.exact.pricing import Priced, priced, pricing_work
from parallel_roster.system.jit.arrays import Doubles

FIRST_WIDTH = 0.5  # of the box around each price, in units of cost
WIDENING = 3
MOST_ROUNDS = 1000
# Two shares of the room between the bound and the cutoff. Prices are good enough once the mix is
# within the first of their bound. Within the second, a box that holds them back moves and widens.
NEAR, MOVE_BOX = 0.05, 0.3


class Relaxed(NamedTuple):
    """The best prices that were found, and the last mix, which is None if HiGHS found none."""

    best: Priced
    mix: Mix | None


def relax(
    model: Formulation,
    master: Master,
    region: Region,
    prices: Doubles,
    cutoff: int,
    near: float = NEAR,
) -> Steps[Relaxed]:
    """Starts from `prices`, and ends once they are nearly the best, or take the bound over the
    cutoff. The master must be at the region."""
    best, mix = priced(model, region, prices), None
    yield pricing_work(region)
    if best.bound(model.unit) > cutoff:
        return Relaxed(best, None)
    width = np.full(len(prices), FIRST_WIDTH * model.unit)
    master.box(best.prices, width)
    master.add(best.paths, best.costs)
    for _ in range(MOST_ROUNDS):
        if (mix := (yield from master.solve())) is None:
            break
        trial = priced(model, region, mix.prices)
        yield pricing_work(region) + 300
        if trial.worth > best.worth:
            best = trial
        if best.bound(model.unit) > cutoff:
            break
        lengths = np.array([to_go[0] for to_go in trial.to_go]) / trial.scale
        is_new = lengths < mix.employee_prices - 10 * TOLERANCE * (1 + abs(lengths) * 1e-3)
        room = cutoff - best.worth
        is_near = mix.value - best.worth <= near * room or not is_new.any()
        if mix.is_boxed_in.any():
            if is_near or mix.value - best.worth < MOVE_BOX * room:
                width = np.where(mix.is_boxed_in, WIDENING * width, width)
                if width.max() > 1e6 * (cutoff + model.unit):
                    break
                master.box(best.prices, width)
        elif is_near:
            break
        if is_new.any():
            master.add(trial.paths[is_new], trial.costs[is_new])
    return Relaxed(best, mix)
