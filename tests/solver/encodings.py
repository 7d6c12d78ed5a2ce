"""Instances as the kernels see them, with the row searches that a test asks for."""

from dataclasses import dataclass, replace
from random import Random

import numpy as np

from parallel_roster.parallel.communicator import Solo
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.rules.base import Breach, SharedRule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.forms import Line
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.validator import check, score_of
from parallel_roster.solver.encoding import encode_with
from parallel_roster.solver.guided.team import Guided
from parallel_roster.solver.state.search_state import Best
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.team import Brief
from tests.builders import rough_problem
from tests.problem.rules.walks import level_of


def all_by_runs(instance):
    return encode_with(instance, np.ones(len(instance.employees), bool))


def all_by_graph(instance):
    return encode_with(instance, np.zeros(len(instance.employees), bool))


def contract_tables(instance):
    return all_by_runs(instance).rows.contracts


def engine_on(instance, encoding, roster, batch=1, ranks=None):
    """A team that has this roster, and its engine."""
    start = Best(score_of(check(instance, roster)), 0, 0, roster)
    team = Guided(Brief(encoding, Settings(), batch, 0, ranks or Solo(), start))
    return team, team.engine


@dataclass(frozen=True, kw_only=True)
class AnyLine(SharedRule):
    """A line as a rule of its own, so that tests reach what no kind of rule asks for yet."""

    kind = "any_line"

    line: Line

    def breaches(self, instance, rows):
        for day in self.line.days:
            level = level_of(self.line, rows, day)
            if self.line.least is not None and level < self.line.least:
                yield Breach(range(day, day + 1), self.line.least - level, self.line.under, "few")
            if self.line.most is not None and level > self.line.most:
                yield Breach(range(day, day + 1), level - self.line.most, self.line.over, "many")

    def lines(self, instance):
        yield self.line

    def words(self, instance):
        return "a line"


def with_lines(instance, seed):
    """Adds soft lines of every shape: on some people, on days off, and over two days."""
    dice, staff, days = Random(seed), range(len(instance.employees)), range(instance.days)
    cells = [*range(OFF, len(instance.shifts))]
    rules = [CoverLine(staff=(*staff,), shifts=frozenset({OFF}), min=1, max=1, under=2, over=1)]
    for number in range(3):
        added = tuple(sorted(dice.sample(staff, dice.randint(1, len(staff)))))
        others = tuple(e for e in staff if e not in added and number == 2)
        today = frozenset(dice.sample(cells, dice.randint(1, 2)))
        before = frozenset(dice.sample(cells, 1)) if number else frozenset()
        least, on = dice.randint(0, 2), tuple(day for day in days if dice.random() < 0.8)
        line = Line(on, today, added, others, least, least + dice.randint(0, 1), 7, 3, before)
        if not before and len(partners := (*added, *others)[1:]) > 0:
            line = line._replace(partners=partners, partner_cells=frozenset(cells) - today)
        rules.append(AnyLine(line=line))
    return replace(instance, rules=(*instance.rules, *rules))


def mixed_problem(seed, staff, days, lengths=(480, 600)):
    """An instance with lines of every shape, whose first employee alone has a soft rule of their
    own; and a roster that keeps its hard rules."""
    instance, roster = rough_problem(seed, staff, days, [*lengths])
    instance = with_lines(instance, seed)
    own = Run(staff=(0,), shifts=instance.work, max=2, cost=2)
    return replace(instance, rules=(*instance.rules, own)), roster
