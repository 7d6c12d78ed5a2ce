"""Users' checkpoints depend on every name here. Add to them, and change none."""

import json
from dataclasses import MISSING, replace

import pytest

from parallel_roster.checkpoint.resume import differences
from parallel_roster.formats.instances.json.structure import SCHEMA_FILE
from parallel_roster.problem.days import EVERY_DAY
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rule_keys import KINDS, fields_of
from tests.general import instance_of, random_ward
from tests.terms import restated

COMMON = {"name": "", "staff": (), "cost": None, "clause": ""}
SHIFTS, DAYS, RANGE = {"shifts": MISSING}, {"days": EVERY_DAY}, {"min": None, "max": None}
FRIDAY = {"friday": None}
KEYS_AND_DEFAULTS = {
    "requests": SHIFTS | DAYS | {"wanted": MISSING},
    "cover": SHIFTS
    | DAYS
    | RANGE
    | {"under": None, "over": None, "squared": False, "shifts_before": None},
    "run": SHIFTS | RANGE,
    "pattern": DAYS | {"cells": MISSING},
    "total": DAYS
    | RANGE
    | {"count": MISSING, "shifts": None, "per": "period", "squared": False, "target": None}
    | FRIDAY,
    "weekends_in_a_row": SHIFTS | FRIDAY | {"max": MISSING},
    "occurrences": RANGE | {"patterns": MISSING, "squared": False, "flat": False},
    "workload": DAYS | RANGE | {"worth": MISSING, "squared": False, "flat": False},
    "apart": SHIFTS | DAYS | {"by": "shift"},
    "together": SHIFTS | DAYS | {"with": MISSING, "by": "shift"},
    "fair": DAYS | FRIDAY | {"count": MISSING, "shifts": None},
    "sick": DAYS | {"minutes": 0},
    "absence": DAYS | {"from": None, "to": None, "minutes": 0, "study": False},
    "one_place": {},
    "employment": {"from": MISSING, "to": MISSING},
    "timed_cover": SHIFTS
    | DAYS
    | RANGE
    | {"from": MISSING, "to": MISSING, "under": None, "over": None, "squared": False},
    "rest": SHIFTS | DAYS | {"minutes": MISSING},
    "pay": SHIFTS | DAYS | {"rate": MISSING, "after": None, "per": "period"},
    "same_all_week": SHIFTS,
    "repeats": {"from": MISSING, "cells": MISSING},
    "alternate_weekends": {"from": MISSING, "shifts": None},
}
ENTRIES = {"requests": "request", "sick": "leave", "cover": "cover", "timed_cover": "cover"}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kinds_keys_are_pinned_and_in_the_schema(kind):
    stored = {field.key: field.default for field in fields_of(KINDS[kind])}
    assert COMMON | stored == COMMON | KEYS_AND_DEFAULTS[kind]
    assert COMMON.keys() - stored.keys() == ({"cost"} if kind == "pay" else set())
    if kind in ("absence", "one_place", "employment"):  # they follow from other entries
        return
    definitions = json.loads(SCHEMA_FILE.read_text())["definitions"]
    keys = definitions[ENTRIES.get(kind, kind)]["properties"]
    assert keys.keys() >= KEYS_AND_DEFAULTS[kind].keys()
    assert kind in (*ENTRIES, *definitions["rule"]["properties"]["kind"]["enum"])


def test_how_the_values_are_stored():
    motif = {"cells": [["E"], ["off"]], "days": ["Wed", 0]}
    rule = {"kind": "total", "name": "t", "count": "shifts", "max": 1}
    document = {
        "start": "2027-03-02",
        "days": 3,
        "shifts": [{"name": "E", "minutes": 60, "posts": ["Head"]}],
        "staff": [{"name": "Ann", "groups": ["g"], "carried": {"t": 2}}],
        "leave": [{"days": [1], "minutes": 30}],
        "rules": [rule, {"kind": "occurrences", "patterns": [motif], "min": 1}],
    }
    assert instance_of(document).as_json == (
        '{"days":3,"shifts":[{"name":"E/Head","minutes":60,"not_followed_by":[],"base":"E",'
        '"post":"Head"}],"employees":[{"name":"Ann","caps":[3],"max_minutes":180,"min_minutes":0,'
        '"max_run":3,"min_run":1,"min_off":1,"max_weekends":0,"days_off":[1],"no_run_limit":true,'
        '"groups":["g"],"leave_minutes":[[1,30]],"carried":[["t",2]]}],"cover":[],"on_requests":[],'
        '"off_requests":[],"first_weekday":1,"rules":[{"kind":"total","count":"shifts","max":1,'
        '"name":"t","staff":[0]},{"kind":"occurrences","min":1,"patterns":[{"cells":[[0],[-1]],'
        '"days":{"single":[0],"weekly":[1]}}],"staff":[0]}]}'
    )


@pytest.mark.parametrize("seed", range(20))
def test_no_part_of_a_ward_is_lost(seed):
    instance = instance_of(random_ward(seed, history=True, extras=True))
    assert Instance.from_json(instance.as_json, "copy", instance.start) == instance


def test_differences_name_rules_and_groups():
    one = instance_of(random_ward(0))
    last, person = one.stated[-1], one.employees[0]._replace(groups=("new",))
    other = restated(one, rules=(*one.stated[:-1], replace(last, cost=77)))
    assert differences(one, other) == f"rules ({last.label})"
    assert differences(one, restated(one, employees=(person, *one.employees[1:]))) == "groups"
