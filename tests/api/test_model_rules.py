"""`Model` gives the instance that the same entries give in JSON."""

from datetime import date, time

import numpy as np
import pytest

import parallel_roster as pr
from parallel_roster.problem.rule_keys import KINDS
from parallel_roster.problem.terms import terms_of
from tests.general import instance_of

FRAME = {
    "start": "2027-03-01",
    "days": 14,
    "shifts": [
        {"name": "D", "minutes": 480, "posts": ["Head", "Nurse"]},
        {"name": "N", "minutes": 600, "start": "21:00", "end": "07:00"},
    ],
    "staff": [
        {"name": "Ann", "groups": ["senior"]},
        {"name": "Bo", "posts": ["Nurse"]},
        {"name": "Cy"},
    ],
}
# By kind: the method, its arguments, and what the JSON entry has in their place.
CALLS = {
    "sick": ("leave", {"staff": "Bo", "days": range(2), "sick": True}, {"days": [0, 1]}),
    "cover": ("cover_line", {"shifts": "D", "posts": "Head", "min": 1, "staff": "senior"}, {}),
    "requests": ("wish", {"staff": "Cy", "days": date(2027, 3, 2)}, {"days": [1], "wanted": True}),
    "run": ("run", {"shifts": "N", "min": 2, "max": np.int64(4), "cost": 3}, {"max": 4}),
    "pattern": ("pattern", {"cells": ["N", ["D", "off"]]}, {"cells": [["N"], ["D", "off"]]}),
    "total": ("total", {"count": "minutes", "per": 7, "max": 2880, "name": "law"}, {}),
    "workload": (
        "workload",
        {"worth": {"N": 2}, "max": 9},
        {"worth": [{"shifts": ["N"], "units": 2}]},
    ),
    "fair": ("fair", {"count": "shifts", "days": ("Sat", "Sun"), "cost": 10}, {}),
    "weekends_in_a_row": ("weekends_in_a_row", {"max": 1}, {}),
    "occurrences": (
        "occurrences",
        {"patterns": [(["off", "off"], "Sat")], "min": 1},
        {"patterns": [{"cells": [["off"], ["off"]], "days": ["Sat"]}]},
    ),
    "apart": ("apart", {"staff": ["Bo", "Cy"], "cost": 0}, {}),
    "together": ("together", {"staff": "Cy", "mates": "senior"}, {"with": ["senior"]}),
    "pay": ("pay", {"rate": 12.5, "after": 2400, "per": "week"}, {}),
    "same_all_week": ("same_all_week", {"cost": 2}, {}),
    "repeats": (
        "repeats",
        {"cells": ["N", "off"], "first": -1},
        {"cells": [["N"], ["off"]], "from": -1},
    ),
    "alternate_weekends": ("alternate_weekends", {"first": 5}, {"from": 5}),
}
# These need times for all shifts, or follow from other entries. See tests/clock.
ELSEWHERE = {"timed_cover", "rest", "absence", "one_place", "employment"}


@pytest.fixture
def model():
    model = pr.Model(14, start=date(2027, 3, 1))
    model.add_group("senior", "Ann")
    model.add_shift("D", 480, posts=["Head", "Nurse"])
    model.add_shift("N", 600, start=time(21), end=time(7))
    model.add_employee("Ann")
    model.add_employee("Bo", posts="Nurse")
    model.add_employee("Cy")
    return model


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in ELSEWHERE])
def test_each_kind_has_a_method(model, kind):
    method, arguments, spelled = CALLS[kind]
    getattr(model, f"add_{method}")(**arguments)
    entry = {
        key: value for key, value in arguments.items() if key not in ("sick", "mates", "first")
    }
    entry |= {
        key: [entry[key]] for key in ("staff", "shifts", "posts") if isinstance(entry.get(key), str)
    }
    section = {"sick": "leave", "cover": "cover", "requests": "requests"}.get(kind, "rules")
    entry |= spelled | ({} if section == kind else {"kind": kind})
    built = model.build()
    assert built == instance_of(FRAME | {section: [entry]}) == model.build()
    assert [rule.kind for rule in built.stated] == [kind]


def test_the_older_calls_keep_their_meaning_beside_a_rule():
    model = pr.Model(7)
    model.add_shift("D", 480)
    model.add_shift("N", 600, not_followed_by="D")
    model.add_employee("Ann", min_minutes=900, max_run=3, caps={"N": 2}, days_off=[1])
    model.add_cover("D", 1)
    model.add_request("Ann", 3, None, cost=4)
    before = model.build()
    model.add_run(shifts="D", max=1, cost=5, name="variety")
    after = model.build()
    assert after.start is None
    assert (after.shifts, after.employees) == (before.shifts, before.employees)
    assert terms_of(after) == terms_of(before)
    verdict = pr.check(after, {"Ann": [None, None, "D", "D", None, None, None]})
    assert verdict.rule_costs == {"too few": 500, "requests": 4, "variety": 5}


def test_a_group_may_not_have_a_persons_name(model):
    model.add_group("Bo", ["Cy"])
    with pytest.raises(pr.InputError, match=r"add_group, groups\[0\]: .* name of a person"):
        model.build()


def test_all_mistakes_in_rules_are_listed_at_once(model):
    model.add_run(max=5)
    model.add_run(shifts="Nigth", max=3)
    model.add_together("Cy", "senoir", name="never alone")
    with pytest.raises(pr.InputError) as raised:
        model.build()
    _, first, second = str(raised.value).split("\n  ")
    assert first.startswith("add_run, call 2, shifts[0]: unknown shift 'Nigth'")
    assert second.startswith("add_together(name='never alone'), mates[0]: unknown person or group")
