"""Looks for a roster in a region by fixing many cells at a time. It proves nothing.

Branching fixes one quantity for each linear program, so it takes hundreds to reach a roster.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.solver.proof.exact.branching import FRACTION
from parallel_roster.solver.proof.exact.master import Master, Mix
from parallel_roster.solver.proof.exact.model import Formulation, Region, Steps
from parallel_roster.solver.proof.exact.pricing import narrowed, pricing_work
from parallel_roster.solver.proof.exact.relaxation import relax
from parallel_roster.solver.proof.exact.splits import Side, part_of, quantities_in
from parallel_roster.system.jit.arrays import Doubles, Longs

RETRY_DIVISOR = 4  # after a dead end, so many times fewer cells are fixed


class Pace(NamedTuple):
    """How boldly to fix cells."""

    share: float  # of the fractional ones, in each step
    keeps_whole: bool  # whether cells that the mix already holds wholly are fixed too


PACES = Pace(0.02, True), Pace(0.04, False), Pace(0.04, True), Pace(0.012, True)


def whole_mix(
    model: Formulation, master: Master, region: Region, prices: Doubles, cutoff: int, pace: Pace
) -> Steps[Mix | None]:
    """A mix of the region that is one roster, or None if the bound passes the cutoff first."""
    first_cell, before, fixed = len(model.sums.owner), region, np.zeros(0, np.int64)

    def with_fixed(region: Region, cells: Longs, is_had: int = 1) -> Region | None:
        return part_of(model, region, [Side(first_cell + cell, 0, is_had) for cell in cells])

    part: Region | None = region
    while True:
        if part is not None:
            master.move_to(part)
            best, mix = yield from relax(model, master, part, prices, cutoff)
            yield 2000 + 6 * pricing_work(part)
            part = narrowed(model, best, cutoff)
        if part is None or mix is None:
            if not len(fixed):
                return None
            # It takes back the last step: most of its cells, or else its only one, for good.
            tried, fixed = fixed, fixed[: (len(fixed) + RETRY_DIVISOR - 2) // RETRY_DIVISOR]
            part = with_fixed(before, fixed) if len(fixed) else with_fixed(before, tried, 0)
            continue
        prices, values = best.prices, quantities_in(model, mix)[first_cell:]
        fractional = np.flatnonzero((values > FRACTION) & (values < 1 - FRACTION))
        if not len(fractional):
            return mix
        if pace.keeps_whole:
            part = with_fixed(part, np.flatnonzero(values >= 1 - FRACTION)) or part
        count = min(int(pace.share * len(fractional)), int((values[fractional] > 0.5).sum()))
        fixed = fractional[np.argsort(-values[fractional], kind="stable")[: max(1, count)]]
        before, part = part, with_fixed(part, fixed)
