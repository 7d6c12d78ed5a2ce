"""Each kind's judgement against its forms, which are written apart."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from parallel_roster.problem.costs import cell_costs
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.rules.base import RowRule, SharedRule
from parallel_roster.problem.rules.employment import Employment
from parallel_roster.problem.rules.sick import SickLeave
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.waivers import WaivedRule
from parallel_roster.problem.terms import contract_of
from parallel_roster.solver.rows.graphs import models
from parallel_roster.solver.rows.graphs.models import row_models
from tests.clock.wards import clock_ward
from tests.general import instance_of, random_roster, random_ward
from tests.problem.rules.examples import KINDS, with_bans, with_random_rules
from tests.problem.rules.walks import by_forms, by_judgement, by_model, misses_of_lines
from tests.terms import people, restated

LENGTHS = ([480], [450, 600], [465, 0, 720])


def some_rows(dice, instance, employee):
    """From idle to full, in runs of all lengths. All keep the days off."""
    away = contract_of(instance, employee).days_off
    for share in (0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.9, 1):
        row = []
        while len(row) < instance.days:
            cell = dice.randrange(len(instance.shifts)) if dice.random() < share else OFF
            row += [cell] * dice.choice([1, 1, 1, 2, 4])
        yield [OFF if day in away else row[day] for day in range(instance.days)]


def compared(instance, seed):
    """The costs of some rows, on which all three ways agree."""
    staff = instance.employees
    for employee, model, costs in zip(
        staff, row_models(instance, staff), cell_costs(instance), strict=True
    ):
        for row in some_rows(random.Random(seed), instance, employee):
            cost = by_judgement(instance, employee, row)
            assert by_forms(instance, employee, row) == cost, (seed, row)
            assert by_model(model, costs, row) == cost, (seed, row)
            yield cost


def test_every_kind_of_rule_for_one_row_is_tested():
    """Those that go by the clock are in tests/clock, and the rest in tests/mending."""
    kinds = {kind for kind in RowRule.__subclasses__() if "tests" not in kind.__module__}
    wards = (instance_of(clock_ward(seed, rules=12, extras=True)) for seed in range(9))
    tested = {base for ward in wards for rule in ward.stated for base in type(rule).__mro__}
    assert kinds - tested <= {*KINDS, Employment, WaivedRule}


@pytest.mark.parametrize("cost", [None, 7], ids=["hard", "soft"])
@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.kind)
def test_the_forms_cost_what_the_judgement_does(kind, cost):
    costs = set()
    for seed in range(200 if kind is Total else 40):
        instance = with_random_rules(seed, 1 + seed % 23, LENGTHS[seed % 3], [kind], [cost])
        if kind.kind == "succession":  # else the contract would forbid what the soft rule charges
            bans = ((0,),) * len(instance.shifts)
            banning = restated(
                instance, not_followed_by=bans, rules=with_bans(instance.stated, bans)
            )
            costs.update(compared(banning, seed))
        costs.update(compared(instance, seed))
    assert 0 in costs
    assert costs - {0}


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.kind)
def test_the_forms_excuse_what_the_judgement_does_on_sick_days(kind):
    costs = set()
    for seed in range(150 if kind is Total else 30):
        instance = with_random_rules(seed, 3 + seed % 19, LENGTHS[seed % 3], [kind, SickLeave], [7])
        costs.update(compared(instance, seed))
    assert costs - {0}


@pytest.mark.parametrize("folded_arcs", [0, models.FOLDED_ARCS])
def test_a_mix_of_rules_costs_the_same_with_counters_folded_or_not(folded_arcs, monkeypatch):
    monkeypatch.setattr(models, "FOLDED_ARCS", folded_arcs)
    costs = set()
    for seed in range(80):
        kinds = [Total, Total, *random.Random(seed).choices([*KINDS, Total, Total], k=3)]
        instance = with_random_rules(
            seed, 3 + seed % 17, LENGTHS[seed % 3], kinds, (None, 0, 1, 5, 5, 30, 30), bans=0.05
        )
        # A second person has the same rules, and so the same graph, but another past.
        (first,) = people(instance)
        staff = first, first._replace(name="Bo", history=(*first.history[::-1], 0))
        rules = tuple(replace(rule, staff=(0, 1)) for rule in instance.stated)
        costs.update(compared(restated(instance, employees=staff, rules=rules), seed))
    assert None in costs
    assert len(costs) > 100


def test_the_rules_of_random_files_agree_too():
    costs = set()
    for seed in range(25):
        ward = random_ward(seed, 3, 8 + seed % 14, hard=0.2, history=True, extras=seed % 2)
        costs.update(compared(instance_of(ward), seed))
    assert None in costs
    assert len(costs) > 50


def test_the_lines_of_a_rule_between_people_miss_what_its_judgement_does():
    missed = set()
    for seed in range(60):
        ward = random_ward(seed, kinds=("apart", "together"), feasible=False, extras=seed % 2)
        instance = instance_of(ward)
        rows = random_roster(instance, seed).tolist()
        for rule in (rule for rule in instance.stated if isinstance(rule, SharedRule)):
            judged = Counter()
            for breach in rule.breaches(instance, rows):
                judged[breach.days[0], breach.weight] += breach.amount
            assert misses_of_lines(rule.lines(instance), rows) == judged, (seed, rule)
            missed.update(type(rule) for _ in judged)
    assert {kind.kind for kind in missed} == {"apart", "together", "cover"}


@pytest.mark.parametrize(("under", "over"), [(3, 5), (None, 5), (3, None), (0, 5)])
def test_the_lines_of_squared_cover_cost_the_square(under, over):
    line = {"min": 3, "max": 4, "under": under, "over": over, "squared": True}
    staff = [{"name": f"P{n}"} for n in range(8)]
    shifts = [{"name": "E", "minutes": 60}]
    instance = instance_of({"days": 1, "shifts": shifts, "staff": staff, "cover": [line]})
    (rule,) = instance.stated
    for present in range(9):
        rows = [[0]] * present + [[OFF]] * (8 - present)
        miss, weight = (3 - present, under) if present < 3 else (max(0, present - 4), over)
        expected = (miss, 0) if weight is None else (0, weight * miss**2)
        judged = [(breach.weight, breach.amount) for breach in rule.breaches(instance, rows)]
        counted = [(w, n) for (_, w), n in misses_of_lines(rule.lines(instance), rows).items()]
        for misses in (judged, counted):
            hard = sum(n for w, n in misses if w is None)
            assert (hard, sum(w * n for w, n in misses if w)) == expected
