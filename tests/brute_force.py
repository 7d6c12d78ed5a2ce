"""Every row and roster of a tiny instance with any rules, judged by the validator alone."""

import itertools
import math

import numpy as np

from parallel_roster.problem.instance import OFF
from parallel_roster.problem.rules.base import CountedRows
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.waivers import shared_rules
from parallel_roster.problem.scores import Score
from parallel_roster.problem.validator import check, score_of


def row_costs(instance, index):
    """What each row of the employee costs under their own rules, or infinity if it breaks one."""
    employee = instance.employees[index]
    rules, costs = rules_of(instance, employee), {}
    for row in itertools.product(range(OFF, len(instance.shifts)), repeat=instance.days):
        found = (breach for rule in rules for breach in rule.breaches(instance, employee, row))
        costs[row] = sum(math.inf if b.weight is None else b.amount * b.weight for b in found)
    return costs


def best_score(instance):
    """That of the best roster whose rows keep their own hard rules."""
    rows = [
        sorted((cost, row) for row, cost in row_costs(instance, index).items() if cost < math.inf)
        for index in range(len(instance.employees))
    ]
    best = Score(math.inf, math.inf)
    for chosen in itertools.product(*rows):
        costs, roster = zip(*chosen, strict=True)
        if all(score < best for score in _growing_scores(instance, roster, sum(costs))):
            best = min(best, score_of(check(instance, np.array(roster, np.int16))))
    return best.packed


def _growing_scores(instance, roster, own_cost):
    """The score so far, after each breach between people. Most rosters lose after a few."""
    shortfall, total, rows = 0, own_cost, CountedRows(roster)
    yield Score(shortfall, total)
    for rule in shared_rules(instance):
        for breach in rule.breaches(instance, rows):
            if breach.weight is None:
                shortfall += breach.amount
            else:
                total += breach.amount * breach.weight
            yield Score(shortfall, total)
