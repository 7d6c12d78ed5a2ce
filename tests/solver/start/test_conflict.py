from itertools import combinations, product

import pytest
from hypothesis import assume, given, settings

from parallel_roster.problem.instance import Pin, Shift
from parallel_roster.problem.roster import OFF
from parallel_roster.problem.rules.sequences.pattern import Pattern
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.validator import row_violations
from parallel_roster.solver.start import conflict, impossible
from parallel_roster.solver.start.explanation import explain, smallest_conflict
from parallel_roster.solver.start.impossible import no_roster
from tests.builders import lenient_employee, random_instance, seeds
from tests.problem.rules.examples import every_row, with_hard_rules
from tests.terms import ShiftType, in_terms, people, restated

SHIFTS = (Shift("E", 480), ShiftType("N", 480, (0,)))


@pytest.mark.slow
@pytest.mark.parametrize(("days", "lengths"), [(9, [480]), (6, [480, 480]), (6, [450, 600])])
@settings(max_examples=25)
@given(seed=seeds)
def test_the_conflict_is_a_smallest_one_by_brute_force(days, lengths, seed):
    instance = random_instance(seed, 1, days, lengths)
    least = (2 + seed % (days - 2)) * max(lengths) - 100
    employee = people(instance)[0]._replace(min_minutes=least, max_minutes=least + seed % 400)
    instance = restated(instance, employees=(employee,))
    rows = map(list, product(range(OFF, len(lengths)), repeat=days))
    broken = {frozenset(v.rule for v in row_violations(instance, employee, row)) for row in rows}
    assume(all(broken))

    def conflicts(rules):
        return all(kinds & {*rules} for kinds in broken)

    parts, _ = smallest_conflict(instance, employee, poll=lambda: None)
    found = [part.rules[0].label for part in parts]
    assert conflicts(found)
    assert not any(map(conflicts, combinations(set().union(*broken), len(found) - 1)))


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ({"caps": (3, 1)}, "the shift caps allow 32 h (at most 3 of 'E', 1 of 'N')"),
        ({"days_off": (0, 1, 2)}, "the days off allow 48 h (off on day 0, day 1 and day 2)"),
        ({"days_off": tuple(range(7))}, "the days off allow 16 h (7 of 9 days off)"),
        (
            {"max_minutes": 3000},
            "the limit on hours allows 48 h (at most 50 h, in whole shifts)",
        ),
        (
            {"max_weekends": 0, "days_off": (0,)},
            "the days off and the limit on weekends together allow 48 h "
            "(off on day 0; at most 0 of 1 weekends)",
        ),
        (
            {"max_run": 3, "min_off": 3},
            "the limit on days in a row and the least days off in a row together allow 48 h "
            "(at most 3 in a row; at least 3 off in a row)",
        ),
    ],
)
def test_the_explanation_has_the_numbers(rules, reason):
    employee = lenient_employee(9, 2, min_minutes=3360, **rules)
    explanation = explain(in_terms(9, SHIFTS, (employee,)), employee, poll=lambda: None).words
    assert explanation == f"needs 56 h, but {reason}"


def test_when_time_runs_out_every_employee_is_still_named(monkeypatch):
    monkeypatch.setattr(impossible, "PATIENCE_SECONDS", -1)
    staff = [lenient_employee(9, 2, name=name, min_minutes=9999) for name in ("Ann", "Bo")]
    _, *lines = str(no_roster(in_terms(9, SHIFTS, tuple(staff)), staff, lambda _: None)).split("\n")
    assert [line.split()[1] for line in lines] == ["'Ann'", "'Bo'"]
    assert all("no time to find which" in line for line in lines)


@pytest.mark.parametrize("most_compared", [conflict.MOST_COMPARED, 0])
def test_every_part_of_a_conflict_of_stated_rules_is_needed(most_compared, monkeypatch):
    monkeypatch.setattr(conflict, "MOST_COMPARED", most_compared)
    sizes = set()
    for seed in range(120):
        instance = with_hard_rules(seed, 4, [450, 600])
        (employee,) = instance.employees

        def conflicts(parts, instance=instance, employee=employee):
            person, rules = conflict.ConflictSearch(instance, employee, None).under(parts)
            rows = every_row(instance)
            return all(any(any(r.breaches(instance, person, row)) for r in rules) for row in rows)

        if all(any(row_violations(instance, employee, row)) for row in every_row(instance)):
            rules, demands = smallest_conflict(instance, employee, poll=lambda: None)
            parts = rules + demands
            assert conflicts(parts), seed
            assert not any(map(conflicts, combinations(parts, len(parts) - 1))), seed
            assert all(p.title in explain(instance, employee, lambda: None).words for p in parts)
            sizes.add(len(parts))
    assert sizes >= {2, 3}


HOURS = Total(name="hours", staff=(0,), count="minutes", min=3360)
SHORT = Run(name="short runs", staff=(0, 1), shifts=frozenset({0, 1}), max=1)
REST = Pattern(name="rest", staff=(0,), cells=tuple(map(frozenset, ([1], [OFF], [0, 1]))))


@pytest.mark.parametrize(
    ("rules", "own", "reason"),
    [
        (
            (HOURS, SHORT),
            {},
            "cannot keep the rule 'hours' and the rule 'short runs' together (at least 56 h; "
            "at most 1 in a row); a minimum of 40 h could be met",
        ),
        (
            (REST, SHORT),
            {"min_minutes": 3360},
            "needs 56 h, but the rule 'short runs' allows 40 h (at most 1 in a row)",
        ),
        (
            (SHORT, REST),
            {"history": (1, OFF), "pins": (Pin(0, 0), Pin(4, 1))},
            "cannot keep the end of the period before (1 off) and the pinned 'E' on day 0, because "
            "of the rule 'rest' (never N, then a day off, then any shift)",
        ),
        (
            (Total(name="nights", staff=(0,), count="shifts", shifts=frozenset({1}), max=3),),
            {"carried": (("nights", 3),), "pins": (Pin(4, 1),)},
            "cannot keep the pinned 'N' on day 4, because of the rule 'nights' "
            "(at most 3 of N, with 3 carried over)",
        ),
    ],
)
def test_a_stated_rule_is_called_by_its_name(rules, own, reason):
    staff = lenient_employee(9, 2, **own), lenient_employee(9, 2, name="Bo")
    error = no_roster(in_terms(9, SHIFTS, staff, rules=rules), [staff[0]], lambda _: None)
    assert str(error).endswith(f"employee 'Ann' {reason}")
