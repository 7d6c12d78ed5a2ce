"""Shares and balances, against figures worked out by hand."""

import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from parallel_roster.formats.instances.json.writer import format_json
from parallel_roster.problem.fairness.balance import next_balances
from parallel_roster.problem.fairness.fair import fair_rules
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.mending.replanning import with_plan
from parallel_roster.problem.validator import check
from parallel_roster.reports.verdict import cost_lines, verdict_facts
from tests.general import instance_of

SHIFTS = [{"name": name, "minutes": n} for name, n in (("E", 450), ("LD", 720), ("N", 600))]
NIGHTS = {"kind": "fair", "count": "shifts", "shifts": ["N"], "cost": 10}
N = 2


def ward(cover, fair=NIGHTS, rules=(), carried=(0, 0, 0, 0), **more):
    """Two seniors and two juniors for two weeks."""
    staff = [
        {"name": name, "groups": [group]} | ({"carried": {"fair": ahead}} if ahead else {})
        for name, group, ahead in zip("ABCD", ["senior"] * 2 + ["junior"] * 2, carried, strict=True)
    ]
    period = {"days": 14, "shifts": SHIFTS, "staff": staff, "cover": cover}
    return instance_of(period | {"rules": [*rules, fair]} | more)


def shares(instance):
    (rule,) = fair_rules(instance)
    return [rule.share(instance, instance.employees[index]).due for index in rule.staff]


def on(shifts, least, **more):
    return {"shifts": shifts.split(), "min": least, **more}


def hours(staff, **limits):
    return {"kind": "total", "count": "minutes", "staff": staff, **limits}


@pytest.mark.parametrize(
    ("cover", "nights"),
    [
        ([on("N", 2)], 2),
        ([on("N", 2, max=2, under=9, over=1)], 2),  # this moves to the plain fields
        ([on("N", 1), on("N", 2, under=5)], 2),
        ([on("N", 1), on("N", 3, under=0)], 1),
        ([on("N", 2), on("N", 1, staff=["senior"])], 2),
        ([on("N", 1, staff=["junior"]), on("N", 1, staff=["senior"])], 2),
        ([on("N", 1, staff=["A", "B", "C"]), on("N", 1, staff=["C", "D"])], 1),
        ([on("N", 1), on("work", 3)], 1),
        ([on("E N", 3), {"shifts": ["E"], "max": 1}], 2),
        ([on("N", 2, under=9), on("E", 4, under=9), on("work", 6, under=9)], 2),
        ([on("E", 2)], 0),
    ],
)
def test_overlapping_lines_ask_for_the_least_that_meets_them(cover, nights):
    assert sum(shares(ward(cover))) == 14 * nights


def test_posts_add_up_and_go_to_those_who_can_fill_one():
    shifts = [{"name": "N", "minutes": 600, "posts": ["Head", "Nurse"]}]
    staff = [{"name": "A"}, {"name": "B"}, {"name": "C"}, {"name": "D", "posts": []}]
    cover = [on("N", 1, posts=["Head"]), on("N", 1, posts=["Nurse"])]
    assert shares(ward(cover, shifts=shifts, staff=staff)) == [*[Fraction(28, 3)] * 3, 0]


@pytest.mark.parametrize(
    ("cover", "each"),
    [
        ([on("N", 1)], 3.5),
        ([on("N", 1), on("N", 1, staff=["senior"])], 7),
        ([on("N", 1), on("N", 1, staff=["junior"])], 0),
        ([on("N", 1, staff=["senior"]), on("N", 2, staff=["junior"])], 7),
    ],
)
def test_a_group_shares_its_own_part(cover, each):
    assert shares(ward(cover, NIGHTS | {"staff": ["senior"]})) == [each] * 2


@pytest.mark.parametrize(
    ("keys", "each"),
    [
        ({"count": "minutes"}, 14 * (450 + 600) / 4),
        ({"count": "weekends"}, 1),
        ({"count": "shifts", "days": ["Sat", "Sun"]}, 2),
        ({"count": "shifts", "shifts": ["off"]}, 7),
    ],
)
def test_each_count(keys, each):
    assert shares(ward([on("E LD", 1), on("N", 1)], {"kind": "fair"} | keys)) == [each] * 4


@pytest.mark.parametrize("name", ["", "hours"], ids=["in the contract", "stated"])
def test_shares_follow_contracted_hours_less_leave(name):
    rules = [
        hours(["senior"], min=4000, max=5600, name=name),
        hours(["junior"], min=1200, max=1200, per="week", cost=1),
        hours(["senior", "junior"], max=2880, per=7),
    ]
    leave = [{"staff": ["B"], "days": [0, 1, 2, 3], "minutes": 600}]
    instance = ward([on("N", 1, days=[*range(10)])], rules=rules, leave=leave)
    assert shares(instance) == [4, 2, 2, 2]


def test_what_someone_cannot_work_goes_to_the_others():
    never = {"kind": "total", "count": "shifts", "shifts": ["N"], "staff": ["A"], "max": 0}
    leave = [{"staff": ["B"], "days": [*range(12)]}]
    assert shares(ward([on("N", 1)], rules=[never], leave=leave)) == [0, 2, 6, 6]


@pytest.mark.parametrize(
    ("carried", "due"),
    [((1, -1, 0, 0), [2, 4, 3, 3]), ((9, 7, 8, 8), [2, 4, 3, 3]), ((30, 0, 0, 0), [0, 4, 4, 4])],
)
def test_a_balance_shifts_the_shares(carried, due):
    assert shares(ward([on("N", 1, days=[*range(12)])], carried=carried)) == due


def nights(*counts):
    return np.array([[N] * n + [OFF] * (14 - n) for n in counts], np.int16)


def test_the_square_of_the_distance_from_either_rounding_is_charged():
    instance = ward([on("N", 1, under=1)])
    assert "fair" not in check(instance, nights(3, 4, 4, 3)).rule_costs
    assert check(instance, nights(7, 1, 3, 3)).rule_costs["fair"] == 10 * (9 + 4)


def test_the_next_balance_adds_up_to_nothing():
    instance = ward([on("N", 1, days=[*range(12)])], carried=(1, -1, 0, 0))
    for extra in (0, 2):
        rows = nights(*(n + extra for n in (2, 3, 5, 2))).tolist()
        balances = next_balances(instance, rows)
        assert [balances[name]["fair"] for name in "ABCD"] == [0, -1, 2, -1]


def test_rounding_keeps_the_differences_between_equal_people():
    balances = next_balances(ward([on("N", 1)]), nights(3, 4, 3, 4).tolist())
    assert [balances[name]["fair"] for name in "ABCD"] == [0, 1, 0, 1]


def test_a_balance_of_minutes_is_shown_with_its_unit():
    instance = ward([on("N", 1)], NIGHTS | {"count": "minutes"})
    lines = cost_lines(verdict_facts(instance, nights(3, 4, 3, 4)), instance)
    assert lines[-1] == "  fair: A -5 h, B +5 h, C -5 h, D +5 h"


def test_rules_without_names_keep_their_balances_apart():
    instance = ward([on("N", 1)], rules=[{"kind": "fair", "count": "weekends", "cost": 1}])
    assert [*next_balances(instance, nights(1, 1, 1, 1).tolist())["A"]] == ["fair", "fair 2"]


def test_a_frozen_plan_does_not_move_the_shares():
    instance = ward([on("N", 1)])
    assert shares(with_plan(replace(instance), nights(14, 0, 0, 0), 1, 14)) == [3.5] * 4


def test_it_comes_back_from_json():
    instance = ward([on("N", 1)], carried=(1, -1, 0, 0))
    assert instance_of(json.loads(format_json(instance))) == instance
