from dataclasses import replace

import pytest

from parallel_roster.problem.instance import Shift
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.validator import row_violations
from parallel_roster.solver.rows.by_program import row_program, search
from parallel_roster.solver.rows.by_program.search import find_row, most_of
from tests.builders import feasible_rows, lenient_employee, planted_instance
from tests.general import instance_of, random_ward
from tests.problem.rules.examples import with_hard_rules
from tests.terms import in_terms, restated


def go_on():
    pass


@pytest.mark.slow
@pytest.mark.parametrize("growth", [0, 1000], ids=["apart", "joint"])
@pytest.mark.parametrize(("days", "lengths"), [(8, [480]), (5, [450, 487]), (3, [450, 450, 0])])
def test_there_is_a_row_exactly_when_brute_force_finds_one(days, lengths, growth, monkeypatch):
    monkeypatch.setattr(row_program, "JOINT_GROWTH", growth)
    monkeypatch.setattr(search, "LONG_RUN", growth)
    possible = 0
    for seed in range(growth, growth + 80):
        instance = with_hard_rules(seed, days, lengths)
        (employee,) = instance.employees
        rows, row = feasible_rows(instance, employee), find_row(instance, employee, go_on)
        assert row.tolist() in rows if rows else row is None, seed
        possible += bool(rows)
    assert 15 < possible < 75


def test_the_most_of_a_total_is_that_of_brute_force():
    for seed in range(60):
        instance = with_hard_rules(seed, 8 - seed % 2 * 3, [450, 487][: 1 + seed % 2])
        (employee,) = instance.employees
        total = Total(count=("minutes", "shifts", "weekends")[seed % 3])
        values = [total.value(instance, employee, 0, r) for r in feasible_rows(instance, employee)]
        most = most_of(instance, employee, go_on, rules_of(instance, employee), total)
        assert most == max(values, default=None), seed


def test_only_the_given_rules_count_and_only_the_hard_ones():
    instance = in_terms(5, (Shift("E", 480),), (lenient_employee(5, 1, min_minutes=9999),))
    (employee,), full = instance.employees, Total(count="shifts", min=5)
    short = Run(shifts=instance.work, max=2)
    assert find_row(instance, employee, go_on) is None
    assert find_row(instance, employee, go_on, [full, short]) is None
    assert find_row(instance, employee, go_on, [full, replace(short, cost=9)]).tolist() == [0] * 5


def test_odd_lengths_with_exact_hours_in_each_week_and_in_all():
    instance, roster = planted_instance(1, 1, 91, [450, 465, 720, 240, 487])
    (employee,), row, minutes = instance.employees, roster[0].tolist(), Total(count="minutes")
    weeks = [minutes.value(instance, employee, 0, row[d : d + 7]) for d in range(0, 91, 7)]
    rules = (
        replace(minutes, staff=(0,), min=sum(weeks), max=sum(weeks)),
        replace(minutes, staff=(0,), min=min(weeks), max=max(weeks), per="week"),
    )
    instance = restated(instance, rules=rules)
    assert not any(row_violations(instance, employee, find_row(instance, employee, go_on).tolist()))


@pytest.mark.parametrize("seed", range(8))
def test_a_row_is_found_wherever_a_file_hides_one(seed):
    instance = instance_of(random_ward(seed, 3, 28, 3, rules=14, hard=1, history=True, extras=True))
    for employee in instance.employees:
        row = find_row(instance, employee, go_on)
        assert not any(row_violations(instance, employee, row.tolist()))
