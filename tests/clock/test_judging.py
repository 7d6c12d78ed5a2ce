"""The validator against an independent checker, and against the forms that the search uses."""

import json
from collections import Counter
from pathlib import Path

import pytest

import parallel_roster as pr
from parallel_roster.formats.instances.library import EXAMPLES
from parallel_roster.problem.costs import cell_costs
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.base import SharedRule
from parallel_roster.problem.validator import check
from parallel_roster.solver.rows.graphs.models import row_models
from tests.clock.wards import clock_ward, roster_within_times, solvable_ward
from tests.formats.instances.json.test_meaning import again
from tests.general import instance_of, random_roster
from tests.problem.rules.walks import by_forms, by_judgement, by_model, misses_of_lines
from tests.second_opinion import second_opinion

pytestmark = pytest.mark.filterwarnings("ignore::parallel_roster.InputWarning")

ROSTERS = Path(__file__).with_name("rosters")
COSTS = {"restaurant": 26_091, "residents": 41, "emergency": 3_333}


def test_check_agrees_with_the_independent_checker():
    feasible = Counter()
    for seed in range(300):
        document = clock_ward(seed, 1 + seed % 5, 1 + seed % 17, 1 + seed % 4, hard=seed % 2 / 8)
        instance = instance_of(document)
        for roster in (random_roster(instance, seed), roster_within_times(instance, seed)):
            verdict = check(instance, roster)
            found = second_opinion("clock", document, instance, roster)
            assert (verdict.cost, verdict.feasible) == found, seed
            feasible[verdict.feasible] += 1
    assert min(feasible[True], feasible[False]) > 100


@pytest.mark.parametrize("name", COSTS)
def test_the_examples_cost_what_the_independent_checker_says(name):
    instance, document = pr.read(name), json.loads((EXAMPLES / f"{name}.json").read_text())
    verdict = check(instance, roster := random_roster(instance, 0))
    assert (verdict.cost, verdict.feasible) == second_opinion("clock", document, instance, roster)


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
@pytest.mark.parametrize("name", COSTS)
def test_an_example_goes_to_a_file_and_back_at_the_same_cost(name, suffix):
    instance = pr.read(name)
    pr.write(f"copy{suffix}", instance)
    pr.write("back.json", pr.read(f"copy{suffix}"))
    for copy in map(pr.read, (f"copy{suffix}", "back.json")):
        verdict = pr.check(copy, ROSTERS / f"{name}.csv")
        assert (verdict.cost, verdict.feasible) == (COSTS[name], True)
        assert_same_verdicts(instance, copy)


def assert_same_verdicts(instance, copy):
    assert [shift.name for shift in copy.shifts] == [shift.name for shift in instance.shifts]
    for seed in range(3):
        for roster in (random_roster(instance, seed), roster_within_times(instance, seed)):
            one, other = check(instance, roster), check(copy, roster)
            assert (one.cost, one.feasible) == (other.cost, other.feasible)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_a_ward_comes_back_from_json_a_workbook_and_a_checkpoint(seed):
    ward = clock_ward(seed, 1 + seed % 4, 2 + seed % 15, 1 + seed % 4, hard=0.05, extras=seed % 4)
    instance = instance_of(ward)
    assert again(instance) == instance
    assert Instance.from_json(instance.as_json, "copy", instance.start) == instance
    assert_same_verdicts(instance, again(instance, "again.xlsx"))


def test_the_forms_cost_what_the_judgement_does():
    costs = set()
    for seed in range(150):
        ward = clock_ward(seed, 2, 1 + seed % 16, 1 + seed % 3, rules=4, hard=0.1, extras=True)
        instance = instance_of(ward)
        staff = instance.employees
        rosters = [
            random_roster(instance, seed),
            *(roster_within_times(instance, n) for n in range(4)),
        ]
        for index, own in enumerate(
            zip(row_models(instance, staff), cell_costs(instance), strict=True)
        ):
            for row in (roster[index].tolist() for roster in rosters):
                costs.add(cost := by_judgement(instance, staff[index], row))
                assert by_forms(instance, staff[index], row) == cost, (seed, row)
                assert by_model(*own, row) == cost, (seed, row)
    assert None in costs
    assert len(costs) > 100


def test_the_lines_miss_what_the_judgement_does():
    missed = set()
    for seed in range(150):
        ward = clock_ward(seed, 4, 1 + seed % 9, kinds=("apart", "together"), rules=2, extras=True)
        instance = instance_of(ward)
        rows = roster_within_times(instance, seed).tolist()
        for rule in (rule for rule in instance.stated if isinstance(rule, SharedRule)):
            judged = [(breach.weight, breach.amount) for breach in rule.breaches(instance, rows)]
            counted = [(w, n) for (_, w), n in misses_of_lines(rule.lines(instance), rows).items()]
            assert _hard_and_soft(judged) == _hard_and_soft(counted), (seed, rule)
            missed.update(rule.kind for _ in judged)
    assert missed == {"apart", "together", "cover", "timed_cover"}


def _hard_and_soft(misses):
    return sum(n for w, n in misses if w is None), sum(w * n for w, n in misses if w)


def test_a_solvable_ward_is_one():
    assert all(check(*solvable_ward(seed, extras=True)).feasible for seed in range(20))
