import pytest
from hypothesis import given, settings

import parallel_roster as pr
from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.parallel.communicator import Solo
from parallel_roster.problem.errors import InfeasibleError
from parallel_roster.problem.instance import Shift
from parallel_roster.problem.validator import check
from parallel_roster.solver.rows.by_program.search import find_row
from parallel_roster.solver.start.builder import build_start
from parallel_roster.solver.state.settings import Settings
from tests.benchmark import benchmark_file, needs_benchmark
from tests.builders import feasible_rows, lenient_employee, planted_instance, random_instance, seeds
from tests.general import instance_of
from tests.solver.encodings import all_by_runs
from tests.terms import ShiftType, in_terms


def start(instance, seed=0, batch=1):
    return build_start(instance, all_by_runs(instance), Settings("descent", seed), Solo(), batch)


@pytest.mark.slow
@pytest.mark.parametrize(("days", "lengths"), [(13, [480]), (7, [450, 487]), (1, [480, 0])])
@settings(max_examples=35)
@given(seed=seeds)
def test_there_is_a_start_exactly_when_brute_force_finds_a_row(days, lengths, seed):
    instance = random_instance(seed, 1, days, lengths)
    rows = feasible_rows(instance, instance.employees[0])
    complete = find_row(instance, instance.employees[0], poll=lambda: None)
    if rows:
        assert start(instance)[0].tolist() in rows
        assert complete.tolist() in rows
    else:
        assert complete is None
        with pytest.raises(InfeasibleError, match="employee 'E0'"):
            start(instance)


@pytest.mark.parametrize("lengths", [[480], [480, 600, 720], [450, 487]])
def test_tight_contracts_over_a_long_horizon_get_a_start(lengths):
    instance, _ = planted_instance(1, 15, 200, lengths)
    assert check(instance, start(instance)).feasible
    assert check(instance, start(instance, batch=4)).feasible


def exact_minutes(days, minutes):
    shifts = (Shift("E", 450), ShiftType("L", 487, (0,)), ShiftType("N", 613, (0, 1)))
    rules = {"min_minutes": minutes, "max_minutes": minutes, "max_run": 5, "min_run": 2}
    return in_terms(days, shifts, (lenient_employee(days, 3, min_off=2, **rules),))


def test_an_exact_total_of_odd_lengths_is_met():
    instance = exact_minutes(91, 29_000)
    assert check(instance, start(instance)).feasible


def test_the_complete_search_can_be_given_up():
    def give_up():
        raise TimeoutError

    instance = exact_minutes(3000, 1_000_003)
    with pytest.raises(TimeoutError):
        find_row(instance, instance.employees[0], give_up)


@pytest.mark.slow
@needs_benchmark
@pytest.mark.parametrize("number", range(1, 25))
def test_the_benchmark_needs_no_complete_search(number, monkeypatch):
    monkeypatch.delattr("parallel_roster.solver.rows.by_program.search.find_row")
    instance = read_instance(benchmark_file(number))
    assert check(instance, start(instance, seed=number)).feasible


@pytest.mark.parametrize(
    "rules",
    [
        [{"kind": "pattern", "cells": [["any"], ["any"]]}],
        [{"kind": "pattern", "cells": [["any"], ["any"]]}, {"kind": "total", "max": 5, "per": 7}],
        [{"kind": "run", "max": 1}, {"kind": "pattern", "cells": [["off"], ["any"]]}],
        [{"kind": "run", "max": 1, "cost": 1}, {"kind": "total", "count": "weekends", "min": 3}],
    ],
)
def test_rules_that_leave_a_graph_no_path_are_a_conflict(rules):
    stated = [{"count": "shifts"} | r if r["kind"] == "total" else r for r in rules]
    frame = {"days": 14, "shifts": [{"name": "D", "minutes": 480}], "cover": [{"min": 1}]}
    staff = [{"name": "Ann"}, {"name": "Bo"}]
    instance = instance_of(
        frame | {"staff": staff, "rules": [r | {"staff": ["Bo"]} for r in stated]}
    )
    with pytest.raises(InfeasibleError, match="employee 'Bo'"):
        pr.solve(instance, sweeps=1)
