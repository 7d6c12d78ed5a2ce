"""Pins, frozen days, history and the change penalty, against brute force and the validator."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

from parallel_roster.problem.errors import InfeasibleError
from parallel_roster.problem.instance import Pin, Shift
from parallel_roster.problem.mending.replanning import changes_from_plan, with_history, with_plan
from parallel_roster.problem.roster import OFF
from parallel_roster.problem.validator import check, row_violations
from parallel_roster.solver.paper.board import make_paper_board
from parallel_roster.solver.proof import own_prices
from parallel_roster.solver.proof.appraiser import proven_bound
from parallel_roster.solver.rows.by_program.search import find_row
from parallel_roster.solver.state.proof import DENOMINATOR
from parallel_roster.solver.state.settings import WHOLE_DAY, Settings
from parallel_roster.solver.state.stopping import Limits
from tests.builders import (
    feasible_rows,
    lenient_employee,
    planted_instance,
    random_instance,
    rough_problem,
    seeds,
    with_random_demands,
    without_caps,
)
from tests.solver.encodings import all_by_runs, contract_tables
from tests.solver.proof.test_contract_part import part_at, random_proof
from tests.solver.rows.by_runs.test_corridor import search_row
from tests.solver.runs import bound_after, solve
from tests.solver.start.test_start import start
from tests.terms import ShiftType, in_terms, people, restated, shift_types

E, N = 0, 1
SHIFTS = (Shift("E", 480), ShiftType("N", 480, (E,)))


def tiny(seed, *shape):
    instance = random_instance(seed, *shape)
    staff = (e._replace(min_minutes=e.min_minutes // 2) for e in people(instance))
    return with_random_demands(restated(instance, employees=tuple(staff)), seed)


@settings(max_examples=200)
@given(seeds)
def test_history_is_judged_as_the_two_periods_in_one(seed):
    whole = random_instance(seed, 1, 12, [480, 480])
    employee = people(whole)[0]._replace(days_off=())
    row = np.random.default_rng(seed).choice([OFF, OFF, 0, 1], 12).tolist()

    def broken(days, cells, history=()):
        instance = with_history(in_terms(days, shift_types(whole), (employee,)), [history])
        found = row_violations(instance, instance.employees[0], cells)
        return [v for v in found if v.day is not None]

    together, before, after = broken(12, row), broken(5, row[:5]), broken(7, row[5:], row[:5])
    if not before:
        assert sorted((max(v.day - 5, 0), v.rule) for v in together) == sorted(
            (v.day, v.rule) for v in after
        )
    assert len(after) <= len(together)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("days", "lengths"), [(1, [480]), (8, [480]), (6, [480, 480]), (5, [240, 480, 600])]
)
def test_all_three_row_searches_agree_with_brute_force(days, lengths):
    possible = 0
    for seed in range(120):
        instance = without_caps(tiny(seed, 1, days, lengths))
        (employee,) = instance.employees
        rows = feasible_rows(instance, employee)
        complete = find_row(instance, employee, poll=lambda: None)
        assert complete.tolist() in rows if rows else complete is None
        if not rows:
            continue
        possible += 1
        row, cost = search_row(instance, np.full(days, OFF, np.int16), seed, scale=3)
        assert row in rows
        assert cost(row) == min(map(cost, rows))
        assert start(instance)[0].tolist() in rows

        prices = np.random.default_rng(seed).integers(-9, 6, (len(lengths) + 1, days))
        prices[OFF] = 0
        found = part_at(instance, prices[:OFF], counted=True)
        assert found == min(prices[row, range(days)].sum() for row in rows)
    assert 30 < possible < 120


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "sweeps"),
    [
        (Settings(), 150),
        (Settings(batch=3, teams=2), 100),
        (Settings("descent"), 4),
        (Settings("descent", mutators=("vertical", "overlap"), vertical_depth=WHOLE_DAY), 4),
        (Settings("genetic"), 20),
    ],
)
@settings(max_examples=20)
@given(seed=seeds)
def test_every_method_keeps_them(method, sweeps, seed):
    instance, roster = rough_problem(seed, 5, 10 + seed % 20, [480, 480, 600])
    instance = with_random_demands(instance, seed, roster)
    state = solve(instance, method, Limits(sweeps=sweeps))  # which asks the validator
    for employee, row in zip(instance.employees, state.best.roster, strict=True):
        assert all(row[day] == shift for day, shift in instance.fixed_cells(employee))
    # A short run may end before it has a bound of its own.
    bound = (
        state.bound.value if state.bound.milestones else bound_after(instance, 1, all_by_runs).value
    )
    assert bound <= min(state.best.cost, check(instance, roster).total)
    for team in state.teams:
        verdict = check(instance, team["roster"])
        cost = make_paper_board(contract_tables(instance), team["roster"]).cost[0]
        assert (verdict.violations, verdict.total) == ((), cost)


@pytest.mark.slow
def test_no_bound_exceeds_the_optimum(monkeypatch):
    shapes = [(1, 8, [480]), (2, 5, [480]), (2, 3, [450, 487]), (1, 5, [480, 720])]
    solvable = tight = 0
    for seed in range(400):
        instance = tiny(seed, *shapes[seed % len(shapes)])
        rosters = product(*(feasible_rows(instance, employee) for employee in instance.employees))
        best = min((check(instance, np.array(rows)).total for rows in rosters), default=None)
        if best is None:
            continue
        monkeypatch.setattr(own_prices, "MOST_CONTRACT_STEPS", 0 if seed % 3 else 10**9)
        bound = bound_after(instance, 1, all_by_runs)
        assert bound.value == proven_bound(instance, bound.proof) <= best
        proof = random_proof(instance, np.random.default_rng(seed), 20 * DENOMINATOR)
        assert proven_bound(instance, proof) <= best
        solvable, tight = solvable + 1, tight + (bound.value == best)
    assert solvable > 100
    assert tight > 0.8 * solvable


def test_a_start_is_kept_and_only_a_broken_row_is_mended():
    instance, roster = planted_instance(2, 8, 90, [480, 600])
    assert (start(with_plan(instance, roster, 0, 0)) == roster).all()
    day = int(np.flatnonzero(roster[3] != OFF)[20])
    staff = list(people(instance))
    staff[3] = staff[3]._replace(days_off=(day,))
    instance = with_plan(restated(instance, employees=tuple(staff)), roster, 0, 0)
    mended = start(instance)
    changes = changes_from_plan(instance, mended)
    assert check(instance, mended).feasible
    assert {change.employee for change in changes} == {"E3"}
    assert len(changes) <= 6


@pytest.mark.parametrize(
    ("rules", "frozen", "reason"),
    [
        (
            {"pins": (Pin(1, E), Pin(4, N), Pin(5, E), Pin(7, OFF))},
            0,
            "cannot keep the pinned 'N' on day 4 and the pinned 'E' on day 5, because of the "
            "forbidden successions (some shifts may not follow others)",
        ),
        (
            {"pins": (Pin(2, E),), "days_off": (2,)},
            0,
            "cannot keep the pinned 'E' on day 2, because of the days off (off on day 2)",
        ),
        (
            {"pins": (Pin(1, N),)},
            3,
            "cannot keep both the frozen 'E' on day 1 and the pinned 'N' on day 1",
        ),
        (
            {"pins": (Pin(0, E),), "history": (OFF, E, E, E), "max_run": 3},
            0,
            "cannot keep the end of the period before (3 in a row, the last 'E') and the pinned "
            "'E' on day 0, because of the limit on days in a row (at most 3 in a row)",
        ),
        (
            {"min_minutes": 3360},
            5,
            "cannot keep the frozen days up to day 4, because of the least hours "
            "(at least 56 h); a minimum of 48 h could be met",
        ),
        (
            {"min_minutes": 9999},
            5,
            "needs 166 h 39 min, but the 9 days allow 72 h (one shift a day)",
        ),
    ],
)
def test_what_cannot_be_kept_is_explained(rules, frozen, reason):
    instance = in_terms(9, SHIFTS, (lenient_employee(9, 2, **rules),))
    instance = with_plan(instance, np.array([[E, E, *[OFF] * 7]]), 0, frozen)
    with pytest.raises(InfeasibleError) as error:
        start(instance)
    assert str(error.value).endswith(f"employee 'Ann' {reason}")
