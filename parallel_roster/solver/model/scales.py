"""The sizes of an instance's weights, of which the general search's figures are multiples."""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.base import RowRule
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.solver.model.lines import lines_of
from parallel_roster.system.jit.arrays import Longs

LIGHT = 0.2  # the quantile of some weights that counts as light
LEAST_CONTRAST = 3  # between a missing person and the fine weight
# No price passes this many times the heaviest weight. A hard line may have to outbid several rules.
DEAREST = 20


class Scales(NamedTuple):
    """Costs, from that of a small matter up to the highest price."""

    fine: float  # a spare person, a light request or a light rule
    coarse: float  # a missing person
    dearest: float


def measure_scales(instance: Instance, cell_cost: Longs) -> Scales:
    """`cell_cost` holds what requests and changes make each cell cost above its day's cheapest."""
    rules = [
        rule.cost
        for rule in instance.rules
        if isinstance(rule, RowRule) and not isinstance(rule, Wish) and rule.cost
        for _ in rule.staff
    ]
    under, over = [], []
    for line in lines_of(instance):
        under += [line.under] * len(line.days) if line.under and line.least else []
        over += [line.over] * len(line.days) if line.over and line.most is not None else []
    by_day = cell_cost.max(axis=1)
    requests = by_day[by_day > 0]
    heaviest = max(1, *rules, *under, *over, int(by_day.max()))
    coarse = float(np.mean(under)) if under else heaviest
    light = [np.quantile(weights, LIGHT) for weights in (rules, over, requests) if len(weights)]
    fine = min([coarse / LEAST_CONTRAST, *light])
    return Scales(float(fine), float(coarse), float(DEAREST * heaviest))
