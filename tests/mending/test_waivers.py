"""What frozen days already break, and what a planner accepts, stands and grows no worse."""

import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest

import parallel_roster as pr
from parallel_roster.problem.core import Acceptance
from parallel_roster.problem.costs import cell_costs, stated_lines
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.mending.facts import as_it_stands, with_past_as_fact
from parallel_roster.problem.mending.replanning import with_plan
from parallel_roster.problem.validator import check, score_of
from parallel_roster.solver.rows.graphs.models import row_models
from tests.brute_force import best_score, row_costs
from tests.builders import planted_instance
from tests.cases import CASES
from tests.clock.wards import clock_ward
from tests.commands import command, facts
from tests.general import instance_of, random_roster, random_ward
from tests.problem.rules.walks import by_judgement, by_model, misses_of_lines

pytestmark = pytest.mark.filterwarnings("ignore::parallel_roster.InputWarning")

WEEK = {
    "start": "2027-03-01",
    "days": 7,
    "shifts": [{"name": "D", "minutes": 600}],
    "staff": [{"name": "Ann"}, {"name": "Bo"}],
}


def any_ward(seed, staff, days):
    if seed % 3 == 0:
        return planted_instance(seed, staff, days, [480, 600])[0]
    if seed % 3 == 1:
        return instance_of(clock_ward(seed, staff, days, 2, hard=0.7, extras=True))
    return instance_of(random_ward(seed, staff, days, hard=0.7, history=True, extras=seed % 2))


def frozen(instance, roster, days):
    return with_past_as_fact(with_plan(instance, roster, 1, days))


def rows(*letters):
    cells = ([None if letter == "." else letter for letter in row] for row in letters)
    return dict(zip(("Ann", "Bo"), cells, strict=True))


@pytest.mark.parametrize("seed", range(45))
def test_any_past_stands_and_so_does_any_breach_that_is_accepted(seed):
    instance = any_ward(seed, 3, 5 + seed % 11)
    roster = random_roster(instance, seed)
    assert check(frozen(instance, roster, instance.days), roster).feasible
    before = check(instance, roster)
    named = tuple(
        Acceptance(v.rule, instance.index_of.get(v.employee), v.day) for v in before.violations
    )
    after = check(as_it_stands(replace(instance, accepted=named), roster), roster)
    assert (after.violations, after.cost) == ((), before.cost)


def test_the_search_sees_what_the_judgement_does():
    outcomes = set()
    for seed in range(45):
        instance, dice = any_ward(seed, 2, 4 + seed % 9), Random(seed)
        plan = random_roster(instance, seed)
        broken = check(instance, plan).violations
        named = [
            Acceptance(v.rule, instance.index_of.get(v.employee), v.day)
            for v in broken
            if v.rule != "one_place"
        ]
        accepting = replace(instance, accepted=tuple(dice.sample(named, len(named) * 3 // 4)))
        instance = replace(frozen(accepting, plan, instance.days - 2), change_penalty=0)
        assert Instance.from_json(instance.as_json, "copy", instance.start) == instance
        models, costs = row_models(instance, instance.employees), cell_costs(instance)
        for other in range(6):
            roster = np.hstack([plan[:, :-2], random_roster(instance, seed + other)[:, -2:]])
            for index, row in enumerate(roster.tolist()):
                cost = by_judgement(instance, instance.employees[index], row)
                assert by_model(models[index], costs[index], row) == cost, seed
                outcomes.add(cost is None)
            if any(v.rule == "one_place" for v in check(instance, roster).violations):
                continue  # no row search gives such a row
            misses = misses_of_lines(stated_lines(instance), roster.tolist())
            hard = sum(n for (_, weight), n in misses.items() if weight is None)
            assert check(instance, roster).shortfall == hard, seed
    assert outcomes == {True, False}


def test_a_replan_finds_the_optimum_after_any_past():
    solved = 0
    for seed in range(24):
        instance = any_ward(seed, 2, 4)
        plan = random_roster(instance, seed)
        replan = frozen(instance, plan, 2)
        if any(min(row_costs(replan, index).values()) == math.inf for index in range(2)):
            continue
        start = {
            e.name: [*map(instance.shift_name, row)]
            for e, row in zip(instance.employees, plan, strict=True)
        }
        result = pr.solve(instance, sweeps=150, start=start, freeze_before=2, change_penalty=1)
        found = check(replan, result._run.state.best.roster)
        assert score_of(found).packed == best_score(replan), seed
        solved += replan.waives_past
    assert solved > 10


@pytest.mark.parametrize(
    ("rule", "past", "kept", "worse"),
    [
        ({"kind": "total", "count": "minutes", "max": 1500}, "DDD", "....", "D..."),
        ({"kind": "total", "count": "shifts", "per": 4, "max": 2}, "DDD", "..DD", "D..."),
        ({"kind": "run", "max": 2}, "DDD", ".DD.", "D..."),
        ({"kind": "run", "min": 2}, ".D.", "DD..", "D..."),
        ({"kind": "total", "count": "shifts", "min": 6}, "...", "DDD.", "DD.."),
    ],
)
def test_the_future_must_not_make_it_worse(rule, past, kept, worse):
    instance = instance_of(WEEK | {"rules": [rule | {"staff": ["Ann"]}]})
    plan, other = (
        np.array([[-(c == ".") for c in past + end], [-1] * 7], np.int16) for end in (kept, worse)
    )
    with pytest.warns(pr.InputWarning, match="frozen days already break a rule.*Ann"):
        replan = frozen(instance, plan, 3)
    assert (check(replan, plan).feasible, check(replan, other).feasible) == (True, False)


def test_a_past_that_breaks_nothing_leaves_the_instance_as_it_was():
    instance = instance_of(WEEK | {"rules": [{"kind": "run", "max": 2}]})
    replan = with_plan(instance, np.zeros((2, 7), np.int16), 1, 2)
    assert with_past_as_fact(replan) is replan


def test_cover_that_was_missed_in_the_past_is_no_shortfall():
    instance = instance_of(WEEK | {"cover": [{"min": 1}]})
    with pytest.warns(pr.InputWarning, match="2027-03-02"):
        result = pr.solve(instance, sweeps=50, start=rows("D......", "......."), freeze_before=2)
    assert (result.feasible, result.roster["Ann"][1]) == (True, None)


def test_only_the_named_breach_is_accepted_and_a_replan_does_not_stretch_it():
    rule = {"name": "two in a row", "kind": "run", "max": 2}
    accepted = {"rule": "Two in a row", "employee": "Ann", "day": "2027-03-02"}
    wish = {"wanted": True, "cost": 9}
    instance = instance_of(WEEK | {"rules": [rule], "accepted": [accepted], "requests": [wish]})
    assert pr.check(instance, start := rows("DDD.DD.", "DD.DD..")).feasible
    assert [v[:2] for v in pr.check(instance, rows("DDD.DDD", "DDD....")).violations] == [
        ("Ann", 4),
        ("Bo", 0),
    ]
    assert pr.solve(instance, sweeps=100, start=start).cost == 9 * 4
    assert pr.solve(instance, sweeps=100).cost == 9 * 4


def test_a_long_week_that_is_worked_does_not_block_the_cover_of_a_sick_day():
    book, start = CASES / "past-breach.xlsx", CASES / "past-breach.csv"
    options = "--start", start, "--freeze-before", 11, "--change-penalty", 10
    result = command(book, *options, "--sweeps", 50, "--output", "r.csv", "--output", "r.html")
    assert result.returncode == 0
    assert (
        "warning: the frozen days already break a rule, which is let stand: Nurse1" in result.stderr
    )
    assert [row[11] for row in pr.read("r.csv", pr.read(book)).values()].count("LD") == 1
    assert len(facts("check", book, "r.csv", *options)["past_violations"]) == 1
