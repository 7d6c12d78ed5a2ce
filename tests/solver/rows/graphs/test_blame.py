import random
import time

import pytest

from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF, Shift
from parallel_roster.problem.rules.sequences.pattern import Pattern
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.solver.rows.by_program.search import find_row
from parallel_roster.solver.rows.graphs.models import row_models
from parallel_roster.solver.start.screening import oversized
from tests.builders import lenient_employee
from tests.terms import in_terms

SECONDS = 20  # a few, on an idle machine
SHIFTS = tuple(Shift(f"S{index}", 480) for index in range(6))
ANY = frozenset(range(OFF, len(SHIFTS)))


def gap(name, shift, length, cost=1):
    ends = frozenset({shift})
    return Pattern(name=name, staff=(1,), cost=cost, cells=(ends, *[ANY] * (length - 2), ends))


def many_patterns(count, length):
    dice = random.Random(0)
    for index in range(count):
        cells = tuple(frozenset(dice.sample(sorted(ANY), 3)) for _ in range(length))
        yield Pattern(name=f"p{index}", staff=(1,), cost=1, cells=cells)


def ward_with(days, *rules):
    staff = tuple(lenient_employee(days, 6, name=name, max_minutes=10**9) for name in ("Ann", "Bo"))
    harmless = Run(name="harmless", staff=(0, 1), shifts=frozenset({5}), max=2)
    return in_terms(days, SHIFTS, staff, rules=(harmless, *rules))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("days", "rules", "blamed"),
    [
        (364, [gap("short", 1, 3), gap("long", 0, 40)], "the rule 'long'."),
        (5000, [gap("huge", 0, 4000)], "the rule 'huge'."),
        (5000, [Run(name="run", staff=(1,), shifts=frozenset({0}), max=4000)], "the rule 'run'."),
        (
            28,
            [gap("a", 0, 10), gap("b", 1, 2), gap("c", 2, 10)],
            "the rule 'a' and the rule 'c' together.",
        ),
        (364, [*many_patterns(400, 7)], "the rule 'p"),
    ],
    ids=["gap", "huge gap", "run", "pair", "hundreds"],
)
def test_absurd_rules_are_refused_quickly_and_by_name(days, rules, blamed):
    began = time.monotonic()
    with pytest.raises(InputError, match="employee 'Bo'") as error:
        row_models(instance := ward_with(days, *rules), instance.employees)
    assert f"To blame: {blamed}" in str(error.value)
    assert time.monotonic() - began < SECONDS


def test_hundreds_of_short_patterns_are_accepted_quickly():
    began, instance = time.monotonic(), ward_with(364, *many_patterns(400, 4))
    assert len(row_models(instance, instance.employees)[1].graph.layers) == 364
    assert time.monotonic() - began < SECONDS


def test_info_and_the_complete_search_blame_the_same_rule():
    instance = ward_with(56, gap("long", 0, 40, cost=None))
    with pytest.raises(InputError, match="the rule 'long'") as error:
        find_row(instance, instance.employees[1], lambda: None)
    assert str(oversized(instance)) == str(error.value)
    assert oversized(ward_with(56, gap("short", 0, 4))) is None
