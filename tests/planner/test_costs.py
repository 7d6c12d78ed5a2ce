"""After any series of edits, the page says what `check` says of its export."""

import json
import random
import shutil

import pytest

from parallel_roster.planner.book import LEAVE_KINDS
from tests.commands import command
from tests.planner import wards
from tests.planner.client import Tab


def random_edit(tab, dice):
    people, days, shifts = (len(tab.frame[key]) for key in ("people", "days", "shifts"))
    person, first = dice.randrange(people), dice.randrange(days)
    cell, leave = dice.randrange(-1, shifts), dice.randrange(len(LEAVE_KINDS))
    values = {"shift": cell, "pin": True, "wish": cell, "leave": leave}
    layer = dice.choice([*values, "shift", "leave", "accept", "remove", "undo", "redo", "take"])
    if layer in values:
        run = range(first, min(days, first + dice.choice([1, 1, 3, 8])))
        tab.edit(*([layer, person, day, values[layer]] for day in run))
    elif layer == "remove" and tab.state["marks"]:
        tab.edit([*dice.choice(tab.state["marks"]), None])
    elif layer in ("undo", "redo"):
        tab.act("retrace", back=layer == "undo")
    elif layer == "take":
        for option in tab.act("takers", day=first, shift=max(cell, 0))["options"][:1]:
            promised = tab.state["cost"] + option["rise"]
            tab.edit(*(["shift", *change] for change in option["cells"]))
            assert tab.state["cost"] == promised
    elif musts := [f for f in tab.state["findings"] if not f["cost"] and f["is_acceptable"]]:
        must = dice.choice(musts)
        (day, last), who = must["days"] or (0, days - 1), (*must["people"], None)[0]
        place = {"rule": must["rule"], "person": who, "day": day, "last": last}
        tab.send("accept", is_accepted=must["kind"] == "broken", **place)
        tab.look()


def assert_check_agrees(tab):
    shutil.rmtree("export", ignore_errors=True)
    folder = tab.unpack("export")
    pins = ["--pin", folder / "pins.csv"] * (folder / "pins.csv").exists()
    result = command("check", folder / "instance.json", folder / "roster.csv", *pins, "--json")
    assert result.returncode in (0, 1), result.stderr
    checked = json.loads(result.stdout)
    assert (tab.state["cost"], tab.state["broken"]) == (checked["cost"], len(checked["violations"]))


def edit_and_check(seed, edits):
    dice, tab = random.Random(seed), Tab()
    cells = [-1, -1, *range(len(tab.frame["shifts"]))]
    tab.fill([dice.choices(cells, k=len(tab.frame["days"])) for _ in tab.frame["people"]])
    for number in range(1, edits + 1):
        random_edit(tab, dice)
        if number % 10 == 0:
            assert_check_agrees(tab)
    assert Tab().state == tab.state  # all that was kept up to date is what a new server reads


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 9))]
)
def test_on_the_small_ward(seed):
    wards.save()
    edit_and_check(seed, 30)


def test_an_acceptance_that_check_does_not_heed_is_not_shown_as_one(tab):
    tab.edit(["leave", wards.NURSE1, wards.THU, LEAVE_KINDS.index("Sick")])
    place = {"person": wards.NURSE1, "day": wards.THU, "last": wards.THU}
    tab.act("accept", rule="sick", is_accepted=True, **place)
    assert tab.state["broken"] == 1
    assert_check_agrees(tab)


@pytest.mark.slow
@pytest.mark.parametrize("workplace", ["ward", "doctors", "shop", "restaurant", None])
def test_on_each_template(workplace):
    command("template", wards.NAME, *["--for", workplace] * bool(workplace))
    edit_and_check(0, 40)


@pytest.mark.parametrize(
    "name", ["everyone", "A, B", 'say "x"', "all but one", "A and B", "-", "off"]
)
def test_leave_reaches_just_the_person_whatever_their_name(name):
    wards.save(wards.renamed(wards.sheets(), {"Nurse2": name}))
    tab = Tab().fill()
    tab.edit(*([layer, wards.NURSE2, day, 1] for day, layer in enumerate(["leave", "wish", "pin"])))
    days = [([*person["away"]], [*person["wishes"]]) for person in tab.frame["people"]]
    assert days == [([], []), (["0", "1"], []), ([], ["4"]), (["0"], []), ([], []), ([], ["6"])]
    assert_check_agrees(tab)
