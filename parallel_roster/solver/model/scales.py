"""The sizes of an instance's weights, of which every schedule's figures are multiples."""

from typing import NamedTuple

import numpy as np
import numpy.ma  # NumPy would load it on the first quantile, when the run's clock is ticking

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.line_table import LineTable
from parallel_roster.problem.rules.base import RowRule
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.system.jit.arrays import Longs

LIGHT = 0.2  # the quantile of some weights that counts as light
# A missing person costs at least this many fine weights: the first where rows have soft rules to
# overcome, and the second where they have only requests.
CONTRAST_WITH_RULES, CONTRAST = 3, 30
CONTRAST_TO_A_CHANGE = 8
# A hard line may have to outbid several rules. At first its price may reach so many times the
# heaviest weight, or so many times the most that one more shift can cost.
DEAREST, DEAREST_SHIFTS = 20, 2


class Scales(NamedTuple):
    """Costs, from that of a small matter up to the highest price. On the benchmark the first three
    are 1, 100 and 101."""

    fine: float  # a spare person, a light request or a light rule
    coarse: float  # a missing person
    steepest: float  # the widest range of any line's price
    dearest: float


def measure_scales(
    instance: Instance, cell_cost: Longs, lines: LineTable, steepest_row: float
) -> Scales:
    """`cell_cost` holds what requests and changes make each cell cost, and `steepest_row` is the
    most that one cell can add to what the other rules charge for a row."""
    rules = [
        rule.cost
        for rule in instance.rules
        if isinstance(rule, RowRule) and not isinstance(rule, Wish) and rule.cost
        for _ in rule.staff
    ]
    under, over = _soft(lines.under[lines.least > 0]), _soft(lines.over)
    requests = _soft(np.ptp(cell_cost, axis=1))
    heaviest = max(1, *rules, *(int(weights.max(initial=0)) for weights in (under, over, requests)))
    coarse = float(under.mean()) if under.size else heaviest
    shift = steepest_row + requests.max(initial=0) + _steepest_lines(lines)
    dearest = max(DEAREST * heaviest, DEAREST_SHIFTS * shift)
    light = [np.quantile(weights, LIGHT) for weights in (rules, over, requests) if len(weights)]
    contrast = CONTRAST_WITH_RULES if 2 * len(rules) >= len(instance.employees) else CONTRAST
    fine = min([coarse / contrast, *light])
    # In a replan every move pays the change penalty, and a softer search only drifts.
    fine = max(fine, min(instance.change_penalty, coarse / CONTRAST_TO_A_CHANGE))
    ranges = np.minimum(lines.under, dearest) + np.minimum(lines.over, dearest)
    steepest = max(coarse, ranges.max(initial=0))
    return Scales(float(fine), float(coarse), float(steepest), float(dearest))


def _steepest_lines(lines: LineTable) -> float:
    """The most that all soft lines which count one cell can charge for it."""
    weights = np.array([lines.under, lines.over])
    heaviest = (weights * (weights < HARD_PENALTY)).max(axis=(0, 2))
    return float((heaviest @ (lines.holds | lines.partner_holds).sum(axis=1)).max())


def _soft(weights: Longs) -> Longs:
    return weights[(weights > 0) & (weights < HARD_PENALTY)]
