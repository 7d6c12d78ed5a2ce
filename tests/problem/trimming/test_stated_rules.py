from dataclasses import replace

import numpy as np
import pytest

from parallel_roster.problem.days import Days
from parallel_roster.problem.instance import OFF, Shift
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.together import Together
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.screening.shortage import cover_gaps
from parallel_roster.problem.trimming.trim import forced_work, trimmed
from parallel_roster.problem.validator import check, require_feasible_rows
from tests.builders import lenient_employee
from tests.mixed import mixed_problem
from tests.terms import in_terms, restated

EARLY = frozenset({0})
PAIR = in_terms(3, (Shift("E", 480),), tuple(lenient_employee(3, 1, name=name) for name in "AB"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_neither_cost_nor_shortfall_rises_and_no_shift_is_left_that_could_go(seed):
    instance, roster = mixed_problem(seed)
    result = trimmed(instance, roster)
    require_feasible_rows(instance, result)
    before, after = check(instance, roster), check(instance, result)
    assert after.total <= before.total
    assert after.shortfall <= before.shortfall
    for cell in np.argwhere(result != OFF):
        less = result.copy()
        less[*cell] = OFF
        other = check(instance, less)
        assert other.total > after.total or not {*other.violations} <= {*after.violations}


def test_a_mentor_goes_once_the_student_has_gone():
    rule = Together(staff=(1,), mates=(0,), shifts=EARLY)
    assert (trimmed(restated(PAIR, rules=(rule,)), np.zeros((2, 3), np.int16)) == OFF).all()


def test_cover_lines_leave_no_gap_and_stated_hours_force_work():
    line = CoverLine(staff=(0, 1), shifts=EARLY, min=1)
    hours = Total(staff=(0,), count="minutes", min=1440)
    instance, roster = restated(PAIR, rules=(line, hours)), np.array([[0] * 3, [OFF] * 3], np.int16)
    assert [*cover_gaps(instance), *forced_work(instance, roster)] == []
    instance = restated(PAIR, rules=(replace(line, days=Days(frozenset({0, 1}))), hours))
    gap, arithmetic = cover_gaps(instance)
    assert "'E' on day 2" in gap
    assert "24 h, and the cover asks for at most 16 h" in arithmetic
    assert [*forced_work(instance, roster)] == [
        "minimum hours force work on shifts for which no cover is given ('A': 1)"
    ]
