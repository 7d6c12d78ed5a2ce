import numpy as np
import pytest

from parallel_roster.problem.instance import Instance, Shift
from parallel_roster.problem.terms import Cover, Request
from parallel_roster.problem.validator import Costs, check
from tests.builders import lenient_employee, ward
from tests.terms import ShiftType, in_terms

SHIFTS = (Shift("E", 480), ShiftType("N", 600, not_followed_by=(0,)))


def grid(*rows):
    return np.array([[".EN".index(letter) - 1 for letter in row] for row in rows], np.int16)


@pytest.mark.parametrize(
    ("row", "rules", "broken"),
    [
        ("EN.NE", {}, [("succession", 4)]),
        ("E.E..", {"days_off": (1, 2)}, [("day_off", 2)]),
        ("EEE.EE.EEE", {"max_run": 2}, [("max_run", 0), ("max_run", 7)]),
        ("E.E.EE.E", {"min_run": 2}, [("min_run", 2)]),
        (".E.E..E.", {"min_off": 2}, [("min_off", 2)]),
        ("EENN.", {"caps": (2, 1)}, [("cap", None)]),
        ("EN...", {"max_minutes": 1079}, [("max_minutes", None)]),
        ("EN...", {"min_minutes": 1081}, [("min_minutes", None)]),
        ("EN...", {"min_minutes": 1080, "max_minutes": 1080}, []),
        ("EEEEEEE.....", {"max_weekends": 1}, []),
        ("......E.....E", {"max_weekends": 1}, [("max_weekends", None)]),
    ],
)
def test_each_broken_rule_is_listed_with_its_day(row, rules, broken):
    instance = in_terms(len(row), SHIFTS, (lenient_employee(len(row), 2, **rules),))
    verdict = check(instance, grid(row))
    assert [(violation.rule, violation.day) for violation in verdict.violations] == broken
    assert verdict.feasible == (not broken)


def test_cost_is_split_by_kind():
    instance = in_terms(
        days=2,
        shifts=SHIFTS,
        employees=(lenient_employee(2, 2), lenient_employee(2, 2, name="Bo")),
        cover=(Cover(0, 0, 0, 100, 3), Cover(1, 1, 3, 100, 1)),
        on_requests=(Request(0, 0, 0, 50), Request(1, 1, 0, 7)),
        off_requests=(Request(0, 1, 1, 11), Request(1, 0, 1, 50)),
    )
    verdict = check(instance, grid("EN", "E."))
    assert verdict.costs == Costs(under_cover=200, over_cover=6, on_requests=7, off_requests=11)
    assert verdict.cost == 224


def test_an_instance_survives_json():
    assert Instance.from_json(ward().as_json, "copy") == ward()
