import json
import time

import pytest

from parallel_roster.formats.instances.reading import parse_instance
from parallel_roster.problem.errors import InputError, InputWarning
from tests.general import instance_of

TEXT = """{
 "version": 1, "start": "2027-03-01", "days": 14,
 "shifts": [{"name": "Early", "minutes": 480}, {"name": "Night", "minutes": 600}],
 "staff": [{"name": "Zoë", "groups": ["senior"]},
  {"name": "Bo"}],
 "cover": [{"shifts": ["Early"], "days": ["Sat", 3, "2027-03-02"], "min": 1, "under": 5}],
 "rules": [
  {"kind": "pattern", "cells": [["Night"], ["off"], ["work"]]},
  {"name": "nights", "kind": "run",
   "shifts": ["Night"], "max": 3}
 ]
}"""
BO = '{"name": "Bo"'


def read(text, encoding="utf-8"):
    return parse_instance(text.encode(encoding), "a.json", "a")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '["Night"], "max',
            '["Nigth"], "max',
            "10, rules[1].shifts[0]: unknown shift 'Nigth'; did",
        ),
        ('["off"]', '["of"]', "8, rules[0].cells[1][0]: unknown shift 'of'"),
        (
            '"max": 3',
            '"max": 3, "costs": 1',
            "10, rules[1].costs: unknown key; did you mean 'cost'",
        ),
        ('"under"', '"cost"', "6, cover[0].cost: unknown key"),
        ('"rules"', '"rule"', "7, rule: unknown key; did you mean 'rules'"),
        ('"max": 3', '"max": 3, "max": 4', "10, rules[1].max: this key is given twice"),
        ('"max": 3', '"max": 3, "min": 4', "10, rules[1].min: 4 is above the 'max' of 3"),
        (', "max": 3', "", "9, rules[1]: sets no limit"),
        ('"max": 3', '"max": "3"', '10, rules[1].max: must be a whole number, not "3"'),
        ('"max": 3', '"max": true', "10, rules[1].max: must be a whole number, not true"),
        ('"max": 3', '"max": NaN', "10, rules[1].max: must be a whole number, not NaN"),
        ('"under": 5', '"under": -5', "6, cover[0].under: must be between 0 and 100,000,000"),
        ('"run"', '"runs"', "9, rules[1].kind: cannot be \"runs\"; did you mean 'run'"),
        ('"run"', '"série"', '9, rules[1].kind: cannot be "série"'),
        ('"kind": "run",', "", "9, rules[1]: the key 'kind' is missing"),
        (
            '"run"',
            '"total", "count": "shifts", "per": "month"',
            '9, rules[1].per: must be "period"',
        ),
        ('"Sat"', '"Sta"', "6, cover[0].days[0]: 'Sta' is no day"),
        ('"Sat", 3', '"Sat", 14', "6, cover[0].days[1]: day 14 is outside the period"),
        ("03-02", "03-15", "6, cover[0].days[2]: '2027-03-15' is outside the period"),
        ("03-02", "02-30", "6, cover[0].days[2]: the date must be written like"),
        ("2027-03-01", "01/03/2027", "2, start: '01/03/2027' could be"),
        ('"senior"', '"Bo"', "4, staff[0].groups[0]: the group 'Bo' has the name of a person"),
        ('"name": "Early"', '"name": "off"', "3, shifts[0].name: a shift cannot be called 'off'"),
        ('"Bo"', '"Zoë"', "5, staff[1].name: person 'Zoë' is listed twice"),
        ('"nights"', '"\\ud800"', "9, rules[1].name: the rule name '\\ud800' holds a control"),
        (BO, BO + ', "posts": ["Head"]', "5, staff[1].posts[0]: unknown post 'Head'"),
        (BO, BO + ', "history": ["work"]', "5, staff[1].history[0]: 'work' could be several"),
        (BO, BO + ', "carried": {"nights": 1}', "5, staff[1].carried.nights: Bo has no rule"),
        (BO, BO + ', "carried": {"a.b": []}', "5, staff[1].carried['a.b']: must be a whole"),
        ('"version": 1', '"version": 2', "2, version: this release reads version 1"),
        ('["work"]', '["work"],' * 60 + "[]", "8, rules[0].cells: has 63 entries, and the limit"),
        ('"max": 3}', '"max": 3} // nights', "10, column 35: not valid JSON"),
    ],
)
def test_a_mistake_is_named_with_its_line_and_path(old, new, message):
    with pytest.raises(InputError) as error:
        read(TEXT.replace(old, new))
    assert str(error.value).startswith(f"a.json, line {message}")


@pytest.mark.parametrize(
    "text", ["[]", "3", "{}", "[" * 10**5, '{"days": ' + "9" * 9999, TEXT[:99]]
)
def test_what_is_no_instance_is_refused(text):
    with pytest.raises(InputError, match=r"^a\.json"):
        read(text)


def test_all_mistakes_are_listed():
    with pytest.raises(InputError, match=r"(?s)3 mistakes.*line 3.*line 6.*line 10"):
        read(TEXT.replace("480", "7.5").replace("under", "udner").replace(": 3}", ": []}"))


@pytest.mark.parametrize(
    ("old", "new", "path"),
    [
        ('"max": 3', '"max": 3, "days": ["Mon"]', r"line 10, rules\[1\].days"),
        ('"pattern"', '"pattern", "shifts": ["Early"]', r"line 8, rules\[0\].shifts"),
    ],
)
def test_a_key_without_effect_is_read_with_a_warning(old, new, path):
    with pytest.warns(InputWarning, match=f"{path}: has no effect"):
        assert read(TEXT.replace(old, new)) == read(TEXT)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        ("480", "480.0"),
        ('"Sat"', '"saturday"'),
        ('["Night"]', '["night ", "Night"]'),
        ('"max": 3', '"max": 3, "cost": null'),
        ('"version": 1', '"$schema": "schema.json"'),
        ("ë", "e\\u0308"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_other_spellings_mean_the_same(old, new, encoding):
    assert read(TEXT.replace(old, new), encoding) == read(TEXT)


WINDOW = {"kind": "total", "count": "minutes", "per": 500, "max": 9, "cost": 1}


@pytest.mark.parametrize(
    ("key", "entries", "cause"),
    [
        ("cover", [{"min": 10_000}], r"cover\[0\]: the worst roster could score above"),
        ("rules", [WINDOW | {"per": "period", "squared": True, "cost": 10**8}], "the worst roster"),
        ("rules", [{"kind": "fair", "count": "minutes", "cost": 10**8}], "the worst roster"),
        ("rules", [{"kind": "apart", "cost": 1}, {"kind": "together", "cost": 1}], "lines between"),
        ("rules", [WINDOW], r"rules\[0\]: the days in all spans"),
        ("rules", [WINDOW | {"per": 2}] * 6, "the spans of all totals"),
        ("rules", [WINDOW] * 51, "the rules times their people times the days"),
        ("rules", [WINDOW] * 100_001, "rules: has 100,001 entries"),
        ("leave", [{}] * 3 + [{"staff": []}] * 2001, "leave and requests"),
        ("requests", [{"wanted": True}] * 6, r"requests\[5\]: leave and requests"),
    ],
)
def test_too_much_is_refused_quickly(key, entries, cause):
    staff = [{"name": f"P{n}"} for n in range(1000)]
    frame = {"days": 1000, "shifts": json.loads(TEXT)["shifts"], "staff": staff}
    began = time.process_time()
    with pytest.raises(InputError, match=cause):
        instance_of(frame | {key: entries})
    assert time.process_time() - began < 5
