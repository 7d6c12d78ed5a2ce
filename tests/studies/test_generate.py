from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, strategies

from parallel_roster.formats.instances.reading import parse_instance, read_instance
from parallel_roster.formats.instances.text_writer import format_text
from parallel_roster.problem.validator import check
from parallel_roster.studies.generate import ODD_LENGTHS, generate, tightened, with_more_staff
from tests.builders import seeds, ward
from tests.commands import assert_refused, command, facts
from tests.mixed import mixed_problem
from tests.terms import people, restated

problems = strategies.builds(
    generate,
    staff=strategies.integers(1, 6),
    days=strategies.integers(1, 40),
    shifts=strategies.integers(1, 9),
    lengths=strategies.lists(strategies.integers(1, 900), min_size=1, max_size=3),
    seed=seeds,
)


def read_back(instance):
    return parse_instance(format_text(instance), "a.txt", "a")


@given(problems)
def test_the_hidden_roster_is_feasible_and_the_file_holds_the_instance(problem):
    instance, hidden = problem
    assert check(instance, hidden).violations == ()
    assert read_back(instance).fingerprint == instance.fingerprint


def test_names_with_separators_and_quotes_are_written_whole():
    first, *others = ward().employees
    instance = restated(ward(), employees=(first._replace(name='Roe, "Žan"; RN'), *others))
    assert read_back(instance) == instance


@given(problems, strategies.integers(1, 4))
def test_copies_of_a_roster_cost_as_many_times_more(problem, times):
    instance, hidden = problem
    verdict = check(read_back(with_more_staff(instance, times)), np.tile(hidden, (times, 1)))
    assert (verdict.violations, verdict.cost) == ((), times * check(instance, hidden).cost)


@given(seeds, strategies.integers(1, 3))
def test_copies_keep_the_stated_rules(seed, times):
    instance, roster = mixed_problem(seed)
    one, many = (
        check(instance, roster),
        check(with_more_staff(instance, times), np.tile(roster, (times, 1))),
    )
    assert (many.cost, many.shortfall) == (times * one.cost, times * one.shortfall)


@given(problems, seeds)
def test_a_tight_instance_only_just_allows_its_hidden_roster_of_cost_0(problem, seed):
    instance, hidden = tightened(*problem, seed), problem[1]
    verdict = check(instance, hidden)
    assert (verdict.violations, verdict.cost) == ((), 0)
    for employee, row in zip(people(instance), hidden.tolist(), strict=True):
        assert employee.max_minutes - employee.min_minutes <= 120
        assert all(cap - row.count(shift) <= 2 for shift, cap in enumerate(employee.caps))


def test_a_tight_instance_has_odd_lengths_and_can_be_json():
    assert command("generate", "a.json", "--tight", "--roster", "a.csv").returncode == 0
    assert tuple(shift.minutes for shift in read_instance(Path("a.json")).shifts) == ODD_LENGTHS[:4]
    verdict = facts("check", "a.json", "a.csv")
    assert (verdict["feasible"], verdict["cost"]) == (True, 0)


def test_the_seed_decides_the_file_and_the_search_beats_the_hidden_roster():
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        command("generate", f"{name}.txt", "--seed", seed, "--roster", f"{name}.roster")
    assert Path("a.txt").read_text() == Path("b.txt").read_text() != Path("c.txt").read_text()
    assert facts("a.txt", "--sweeps", 300)["cost"] < facts("check", "a.txt", "a.roster")["cost"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["mine.txt"], "holds something else"),
        (["a.xlsx"], ".txt"),
        (["a.txt", "--staff", 9000, "--days", 4000], "above the limit"),
    ],
)
def test_what_cannot_be_generated_is_refused(arguments, words):
    Path("mine.txt").write_text("my own")
    assert_refused(command("generate", *arguments), words)
    assert [path.read_text() for path in Path().glob("*.txt")] == ["my own"]
