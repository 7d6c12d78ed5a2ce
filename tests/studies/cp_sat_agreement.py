"""Compares the CP-SAT model with the validator.

It is a program of its own, since OR-Tools and highspy each bring their own HiGHS library.
"""

from random import Random

from ortools.sat.python import cp_model

from benchmarks.cp_sat_model import RosterModel
from parallel_roster.problem.mending.replanning import with_plan
from parallel_roster.problem.validator import check
from parallel_roster.studies.generate import generate
from tests.clock.wards import roster_within_times, solvable_ward
from tests.formats.instances import test_ros_wards
from tests.mixed import CELLS, mixed_problem
from tests.terms import restated


def solved(instance, fixed=None):
    """The optimum and its roster, or None twice."""
    whole, solver = RosterModel(instance), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    for row, cells in zip(whole.rows, [] if fixed is None else fixed.tolist(), strict=False):
        for day, cell in enumerate(cells):
            whole.model.add_bool_or([row.has(day, frozenset({cell}))])
    status = solver.solve(whole.model)
    if status == cp_model.INFEASIBLE:
        return None, None
    assert status == cp_model.OPTIMAL
    return round(solver.objective_value), whole.roster(solver)


def compare(seed):
    dice = Random(seed)
    if seed % 5:
        instance, roster = mixed_problem(seed, may_fall_short=False)
    else:
        instance, roster = generate(3, 10, 3, [450, 615], seed)
    if seed % 3 == 0:
        instance = with_plan(instance, roster, change_penalty=2, frozen_days=1)
    optimum, best = solved(instance)
    verdict = check(instance, best)
    assert (verdict.violations, verdict.total) == ((), optimum), seed
    if not instance.stated:
        staff = (e._replace(history=tuple(dice.choices(CELLS, k=3))) for e in instance.employees)
        instance = restated(instance, employees=tuple(staff))
    for _ in range(4):
        verdict = check(instance, roster)
        assert solved(instance, roster)[0] == (verdict.total if verdict.feasible else None), seed
        roster[dice.randrange(3), dice.randrange(10)] = dice.choice(CELLS)


def compare_by_the_clock(seed):
    instance, roster = solvable_ward(seed, 3, 9, 3, extras=seed % 2)
    for fixed in (roster, roster_within_times(instance, seed + 1)):
        verdict = check(instance, fixed)
        assert solved(instance, fixed)[0] == (verdict.total if verdict.feasible else None), seed


if __name__ == "__main__":
    for seed in range(40):
        compare_by_the_clock(seed)
    for seed in range(40):
        compare(seed)
    for case, (parts, expected) in test_ros_wards.CASES.items():
        cost, _ = solved(test_ros_wards.read(parts), test_ros_wards.ROSTER)
        assert cost == (None if expected == test_ros_wards.HARD else expected), case
