from datetime import date
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings

import parallel_roster as pr
from parallel_roster.problem.instance import OFF, Pin, Shift
from parallel_roster.problem.mending.replanning import with_plan
from parallel_roster.problem.screening.shortage import cover_gaps
from parallel_roster.problem.terms import Cover, Request, terms_of
from parallel_roster.problem.trimming.trim import forced_work, trimmed
from parallel_roster.problem.validator import check
from parallel_roster.solver.state.settings import METHODS
from tests.builders import lenient_employee, rough_problem, seeds, with_random_demands
from tests.commands import command
from tests.terms import in_terms, restated

WEEKDAYS = [day for day in range(28) if day % 7 < 5]


def closed_days(first=None, **rules):
    """Forty early shifts are asked for, on weekdays. Nights and weekends have no cover."""
    model = pr.Model(days=28, start=date(2027, 3, 1))
    model.add_shift("E", 480)
    model.add_shift("N", 600, not_followed_by=["E"])
    for number in range(5):
        model.add_employee(f"Nurse{number}", **rules | (first if first and not number else {}))
    model.add_cover("E", 2, days=WEEKDAYS)
    return model.build()


def worked(roster):
    return sorted((day, s) for row in roster.values() for day, s in enumerate(row) if s)


ASKED_FOR = sorted([(day, "E") for day in WEEKDAYS] * 2)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_delivers_just_the_shifts_asked_for(method):
    result = pr.solve(closed_days(), method=method, sweeps=300)
    assert (result.cost, worked(result.roster)) == (0, ASKED_FOR)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "rules",
    [
        {"min_run": 2, "min_off": 2, "max_run": 5},
        {"min_run": 3},
        {"min_run": 5},
        {"min_minutes": 7 * 480},
        {"first": {"min_minutes": 18 * 480}, "min_run": 2},
    ],
)
def test_no_shift_stays_only_to_make_up_a_run_or_hours_that_cover_could(rules, seed):
    result = pr.solve(closed_days(**rules), sweeps=1000, seed=seed)
    assert (result.cost, worked(result.roster)) == (0, ASKED_FOR)


def test_export_delivers_what_solving_did():
    instance = closed_days(min_run=2)
    result = pr.solve(instance, sweeps=300, checkpoint="run.h5")
    assert command("export", "run.h5", "--output", "out.csv").returncode == 0
    assert pr.read(Path("out.csv"), instance) == result.roster
    assert pr.solve(instance, sweeps=300, checkpoint="run.h5").roster == result.roster
    assert worked(result.roster) == ASKED_FOR


@settings(max_examples=40)
@given(seeds)
def test_nothing_that_is_left_could_go(seed):
    instance, roster = rough_problem(seed, 3, 8 + seed % 7, [480, 600])
    instance = restated(instance, cover=terms_of(instance).cover[:: 1 + seed % 3])
    instance = with_random_demands(instance, seed, roster)
    result = trimmed(instance, roster)
    verdict = check(instance, result)
    assert verdict.feasible
    assert verdict.total <= check(instance, roster).total
    for employee in range(3):
        for start, stop in combinations(range(instance.days + 1), 2):
            if OFF not in result[employee, start:stop]:
                less = result.copy()
                less[employee, start:stop] = OFF
                other = check(instance, less)
                assert not other.feasible or other.total > verdict.total


def test_pins_frozen_days_wishes_and_penalties_keep_their_shifts():
    employee = lenient_employee(7, 1, pins=(Pin(3, 0),))
    instance = in_terms(7, (Shift("E", 480),), (employee,), on_requests=(Request(0, 5, 0, 1),))
    full = np.zeros((1, 7), np.int16)
    free, charged = (with_plan(instance, full, penalty, frozen_days=2) for penalty in (0, 1))
    assert trimmed(free, full).tolist() == [[0, 0, OFF, 0, OFF, 0, OFF]]
    assert (trimmed(charged, full) == full).all()


def test_gaps_in_the_cover_and_forced_work_are_named(caplog):
    pr.solve(closed_days(min_minutes=9 * 480), sweeps=100)
    gaps, arithmetic, forced = (r.message for r in caplog.records if r.levelname == "WARNING")
    assert "'E' on 8 days, the first being 2027-03-06; 'N' on any day" in gaps
    assert "360 h, and the cover asks for 320 h" in arithmetic
    assert forced.startswith("minimum hours force work on shifts for which no cover is given")


def test_a_cover_of_zero_is_no_gap():
    cover = tuple(Cover(day, 0, 0, 100, 1) for day in range(3))
    instance = in_terms(3, (Shift("E", 480),), (lenient_employee(3, 1, min_minutes=1440),), cover)
    assert [*cover_gaps(instance), *forced_work(instance, np.zeros((1, 3), np.int16))] == []
