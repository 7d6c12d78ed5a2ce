import re
from pathlib import Path

import pytest

from parallel_roster.formats.instances.reading import format_instance
from parallel_roster.formats.rosters import format_roster, read_roster
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.terms import terms_of
from parallel_roster.reports.outputs import format_output
from tests.builders import planted_instance
from tests.terms import restated

FILE = Path("r.roster")


def awkwardly_named():
    instance, roster = planted_instance(0, 3, 9, [480, 600])
    names = ['<b> & "x"', "Zoë", "=1+1"]
    staff = tuple(e._replace(name=name) for e, name in zip(instance.employees, names, strict=True))
    shifts = (instance.shifts[0]._replace(name="</Shift>"), instance.shifts[1])
    return restated(instance, employees=staff, shifts=shifts, name="a<b"), roster


@pytest.mark.parametrize("declared", ["UTF-8", "windows-1252"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_roster_saved_again_by_an_editor_reads_the_same(declared, encoding):
    instance, roster = awkwardly_named()
    text = format_roster(instance, roster).decode().replace("UTF-8", declared)
    FILE.write_bytes(f"\r\n{text}".replace("<Day>", "<Day> ").encode(encoding))
    assert (read_roster(FILE, instance) == roster).all()


def test_a_roster_that_breaks_a_rule_is_never_written():
    instance, roster = awkwardly_named()
    roster[0] = 0
    with pytest.raises(ValueError, match="breaks a rule"):
        format_roster(instance, roster)


ASSIGN = "<Assign><Day>1</Day><Shift>S1</Shift></Assign>"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<Roster>\n<Employee ID='Zoe'/></Roster>", "line 2: unknown employee 'Zoe'"),
        (f"<Roster><Employee ID='Zoë'>{ASSIGN}\n{ASSIGN}</Employee></Roster>", "line 2: employee"),
        (
            "<Roster><Employee ID='Zoë'>\n<Assign><Day>1</Day></Assign></Employee></Roster>",
            "line 2: the shift is missing",
        ),
        ("<Roster>\n\n<Employee", "line 3: not valid XML"),
        ("<SchedulingPeriod/>", "line 1: not a roster"),
        ("<!DOCTYPE r [<!ENTITY a 'b'>]><Roster/>", "line 1: XML entity declarations"),
    ],
)
def test_a_mistake_is_named_with_its_line(text, message):
    FILE.write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=re.escape(f"r.roster, {message}")):
        read_roster(FILE, awkwardly_named()[0])


def test_a_roster_points_only_at_a_file_that_holds_its_instance():
    instance, roster = planted_instance(0, 3, 9, [480, 600])
    ros = Path(f"{instance.name}.ros")

    def pointers(target):
        text = format_output(Path(target), instance, roster).decode()
        return re.findall("<SchedulingPeriodFile>(.*)<", text)

    assert pointers(FILE) == []
    ros.write_bytes(format_instance(restated(instance, cover=terms_of(instance).cover[1:]), ros))
    assert pointers(FILE) == []
    ros.write_bytes(format_instance(instance, ros))
    assert pointers(FILE) == [ros.name]
    assert pointers("out/r.roster") == [f"../{ros.name}"]
