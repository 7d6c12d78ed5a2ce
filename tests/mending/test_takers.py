"""Who can take a shift, against `check` of every roster that a take or a swap could give."""

from itertools import product
from pathlib import Path
from random import Random

import numpy as np
import pytest

import parallel_roster as pr
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.mending.takers import takers_of, with_option
from parallel_roster.problem.validator import check
from tests.builders import planted_instance
from tests.clock.wards import solvable_ward
from tests.commands import assert_refused, command, facts
from tests.general import instance_of, ward_and_roster

pytestmark = pytest.mark.filterwarnings("ignore::parallel_roster.InputWarning")

WARD = {
    "start": "2027-03-01",
    "days": 3,
    "shifts": [{"name": "E", "minutes": 480}, {"name": "N", "minutes": 600}],
    "staff": [{"name": name} for name in ("Ann", "Bo", "Cy", "Di")],
    "leave": [{"staff": ["Di"], "days": [1]}],
    "requests": [{"staff": ["Cy"], "days": [1], "wanted": False, "cost": 3}],
    "cover": [{"shifts": ["E"], "days": [1], "min": 2, "under": 100}],
    "rules": [{"name": "rest", "kind": "pattern", "cells": [["N"], ["E"]]}],
}
ROSTER = {"Ann": [None, "E", None], "Bo": ["N", None, None], "Cy": [None] * 3, "Di": [None] * 3}


def feasible_ward(seed):
    if seed % 3 == 0:
        return planted_instance(seed, 4, 7, [480, 600])
    if seed % 3 == 1:
        return solvable_ward(seed, 4, 7, 3, extras=True)
    document, roster = ward_and_roster(seed, 4, 7, history=True, extras=seed % 2)
    return instance_of(document), roster


def by_brute_force(instance, roster, day, duty, giver):
    """Every way to set two people's cells on two days that is a take or a swap, by its duties."""
    cells, found = [*instance.work, OFF], {}

    def duties(grid, who, on):
        return {*instance.parts_of(int(grid[who, on]))}

    moved = {*instance.parts_of(duty)}
    for taker, other in product(instance.everyone, range(instance.days)):
        places = {(who, on) for who in {taker, giver} - {None} for on in (day, other)}
        had = duties(roster, taker, day)
        if taker == giver or moved <= had or (giver is None and other != day):
            continue
        for choice in product(cells, repeat=len(places)):
            new = roster.copy()
            new[tuple(zip(*places, strict=True))] = choice
            has = duties(new, taker, day)
            left = set() if giver is None else duties(roster, giver, day) - moved
            is_given = giver is None or duties(new, giver, day) == left
            if other == day:
                dropped = had - (has - moved)
                is_back = not is_given and duties(new, giver, day) == left | dropped
                is_way = moved <= has <= had | moved and (
                    is_given or (is_back and not left & dropped)
                )
            else:
                theirs, own = duties(roster, taker, other), duties(roster, giver, other)
                returned = theirs - duties(new, taker, other)
                is_back = duties(new, giver, other) == own | returned and not own & returned
                takes = has == had | moved and not had & moved
                is_way = takes and is_given and is_back and duties(new, taker, other) < theirs
            if is_way and (verdict := check(instance, new)).feasible:
                found[new.tobytes()] = verdict.cost
    return found


@pytest.mark.parametrize("seed", range(36))
def test_the_options_are_just_those_that_pass_check_and_cost_what_it_says(seed):
    (instance, roster), dice = feasible_ward(seed), Random(seed)
    giver, day = dice.choice(np.argwhere(roster != OFF).tolist())
    duty = dice.choice([int(roster[giver, day]), *instance.parts_of(int(roster[giver, day]))])
    for question in ((day, duty, giver), (day, dice.choice([*instance.work]), None)):
        takers = takers_of(instance, roster, *question)
        offered = {with_option(instance, roster, o).tobytes(): o.cost for o in takers.options}
        assert offered == by_brute_force(instance, roster, *question)
        assert [o.cost for o in takers.options] == sorted(offered.values())
        named = {option.employee for option in takers.options}
        assert (
            len(named) + len(takers.refusals)
            == len(named | {*takers.refusals})
            == 4 - (question[2] is not None)
        )


def test_a_gap_lists_the_cheapest_first_and_the_rule_in_the_way_of_the_others():
    takers = pr.who_can(instance_of(WARD), ROSTER, 1, shift="E")
    assert (takers.cost, [(o.employee, o.cost) for o in takers.options]) == (100, [("Cy", 3)])
    reasons = {name: violation.rule for name, violation in takers.refusals.items()}
    assert reasons == {"Ann": "on duty", "Bo": "rest", "Di": "day_off"}


def test_one_duty_of_a_combination_can_be_given_in_return():
    ward = WARD | {"combinations": [["E", "N"]], "rules": []}
    roster = ROSTER | {"Cy": [None, None, "E+N"]}
    pr.write("w.json", instance := instance_of(ward))
    pr.write("r.csv", instance, roster)
    listed = command("who-can", "w.json", "r.csv", 1, "Ann").stdout
    for given in ("E", "N", "E+N"):
        assert f"Cy takes it, and gives {given} on 2027-03-03 in return" in listed


@pytest.mark.parametrize("kind", [{"kind": "sick"}, {}], ids=["sick", "leave"])
def test_every_option_for_the_duty_of_someone_who_is_away_passes_check(kind):
    instance = instance_of(WARD | {"leave": [{"staff": ["Ann"], "days": [1]} | kind]})
    roster = ROSTER | {"Cy": [None, "N", None]}
    grid = np.array([[0 if c == "E" else 1 if c else OFF for c in row] for row in roster.values()])
    options = pr.who_can(instance, roster, 1, employee="Ann").options
    assert {option.employee for option in options} == {"Bo", "Cy", "Di"}
    assert all(check(instance, with_option(instance, grid, one)).feasible for one in options)


def test_a_breach_elsewhere_keeps_nobody_from_helping():
    roster = ROSTER | {"Di": ["N", "E", None], "Cy": [None, "N", "E"]}
    takers = pr.who_can(instance_of(WARD), roster, 0, shift="E")
    assert [option.employee for option in takers.options if option.kind == "take"] == ["Ann", "Cy"]


def test_no_swap_reaches_into_the_frozen_days_or_moves_a_pin():
    roster = ROSTER | {"Cy": [None, "N", None]}

    def swaps(**options):
        found = pr.who_can(instance_of(WARD), roster, 1, employee="Cy", **options)
        return [option.employee for option in found.options if option.kind == "swap"]

    assert swaps() == ["Bo", "Ann"]
    assert swaps(freeze_before=1) == ["Ann"]
    assert swaps(pins={("Ann", 1): "E"}) == ["Bo"]


@pytest.fixture
def files():
    pr.write("w.json", instance := instance_of(WARD))
    pr.write("r.csv", instance, ROSTER)
    return "who-can", "w.json", "r.csv"


def test_the_command_lists_and_makes_an_option(files):
    listed = command(*files, "2027-03-02", "e").stdout
    assert "1.     -97  Cy takes it, on a free day" in listed
    assert "Bo: 2027-03-01: has N, then E (rest)" in listed
    option = facts(*files, 1, "Ann", "--make", 1, "--output", "new.csv")["options"][0]
    assert facts("check", "w.json", "new.csv")["cost"] == option["cost"]
    assert facts("diff", "r.csv", "new.csv")["changes"] == option["changes"]


def test_the_calendars_of_an_option_cancel_the_duty_that_is_given_up(files):
    facts(*files, 1, "Ann", "--make", 1, "--output", "c.ics")
    assert Path("c-Ann.ics").read_text().count("STATUS:CANCELLED") == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((1, "Zed"), "no person and no shift"),
        ((1,), "name a shift"),
        ((0, "Ann"), "Ann has no duty on 2027-03-01"),
        ((9, "E"), "between 0 and 2"),
        ((1, "Ann", "--shift", "N"), "Ann has E"),
        ((1, "E", "--make", 5, "--output", "x.csv"), "there are 1 options"),
        ((1, "E", "--make", 1, "--output", "r.csv"), "needs a file of its own"),
        ((0, "E", "--freeze-before", 1), "among the frozen days"),
    ],
)
def test_a_question_that_has_no_answer_is_refused(files, arguments, words):
    assert_refused(command(*files, *arguments), words)
