"""Any instance as a workbook, and the templates."""

import io
import json
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from openpyxl import load_workbook

from parallel_roster.formats.conversion import converted_instance
from parallel_roster.formats.instances.library import EXAMPLES
from parallel_roster.formats.instances.reading import parse_instance, read_instance
from parallel_roster.formats.instances.workbook.templates import WORKPLACES, format_template
from parallel_roster.problem.validator import check
from tests.formats.test_round_trips import AWKWARD
from tests.general import instance_of, random_roster, random_ward
from tests.terms import restated

pytestmark = pytest.mark.filterwarnings("error")

MONDAY = date(2027, 3, 1)


def through(instance, name):
    return parse_instance(converted_instance(instance, Path(name)), name, "a")


def assert_costs_the_same(instance):
    workbook = through(instance, "a.xlsx")
    roster = random_roster(instance, 0)
    verdicts = [check(one, roster) for one in (instance, workbook, through(workbook, "a.json"))]
    assert len({(v.cost, v.shortfall, len(v.violations)) for v in verdicts}) == 1


@pytest.mark.parametrize("name", ["medical", "intensive", "doctors", "shop", "hospital"])
def test_an_example_converts_to_a_workbook_and_back(name):
    assert_costs_the_same(read_instance(EXAMPLES / f"{name}.json"))


@pytest.mark.parametrize("seed", range(10))
def test_so_does_any_ward(seed):
    assert_costs_the_same(instance_of(random_ward(seed, history=True, extras=True, feasible=False)))


@pytest.mark.parametrize("name", [*AWKWARD, "everyone", "Ann and Bo", "all but one", "Total"])
@pytest.mark.parametrize("is_person", [True, False])
def test_a_name_stays_text(name, is_person):
    person, group = (name, "G") if is_person else ("P", name)
    shift, rule = "S" if name == "off" else name, name  # no shift is called so
    document = {
        "days": 7,
        "shifts": [{"name": shift, "minutes": 60}, {"name": "T", "minutes": 60}],
        "staff": [{"name": person}, *({"name": n, "groups": [group]} for n in "QUV")],
        "cover": [{"name": rule, "staff": [group], "shifts": [shift], "min": 1}],
        "rules": [{"name": rule, "kind": "run", "staff": [person], "shifts": [shift], "max": 2}],
    }
    instance = parse_instance(json.dumps(document).encode(), "a.json", "a")
    assert through(instance, "a.xlsx") == instance


@pytest.mark.parametrize("workplace", WORKPLACES)
def test_a_template_has_help_and_drop_downs_and_converts(workplace):
    content = format_template(workplace, MONDAY)
    *sheets, _ = book = load_workbook(io.BytesIO(content))
    for sheet in sheets:
        assert all(cell.value for cell in (*sheet[2], *sheet[3]))
    offered = [cell.value for cell in book["# Lists"]["A"]]
    assert all(cell.value in offered for cell in book["Rules"]["A"][3:])
    assert book["Rules"].data_validations.dataValidation[0].formula1.startswith("'# Lists'!$A$3")
    instance = parse_instance(content, "a.xlsx", "a")
    assert_costs_the_same(instance)
    unplaced = tuple(replace(rule, place="") for rule in instance.stated)
    assert restated(instance, rules=unplaced).fingerprint == instance.fingerprint
