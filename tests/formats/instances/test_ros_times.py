"""The clock times of a .ros file that has only the benchmark's rules, and other schemas."""

import pickle
from pathlib import Path

import pytest

from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.formats.rosters.calendars import format_calendars
from parallel_roster.problem.roster import empty_roster
from tests.cases import CASES
from tests.commands import assert_refused, command

ROS = """<SchedulingPeriod><StartDate>2027-03-01</StartDate><EndDate>2027-03-07</EndDate>
<ShiftTypes><Shift ID="E"><StartTime>{}</StartTime><Duration>480</Duration></Shift>
<Shift ID="N"><StartTime>22:00</StartTime><EndTime>06:30</EndTime></Shift></ShiftTypes>
<Contracts><Contract ID="c">{}</Contract></Contracts>
<Employees><Employee ID="Ada"><ContractID>c</ContractID></Employee></Employees>
<FixedAssignments><Employee><EmployeeID>Ada</EmployeeID>
<Assign><Shift>-</Shift><Day>3</Day></Assign></Employee></FixedAssignments>
<CoverRequirements><DateSpecificCover><Day>2</Day><Cover><Shift>N</Shift>
<Min weight="9">1</Min><Max weight="1">1</Max></Cover></DateSpecificCover></CoverRequirements>
</SchedulingPeriod>"""
TIMES = [(435, 915), (1320, 390)]


def ros(start="07:15", rest="<MinRestTime>660</MinRestTime>"):
    Path("a.ros").write_text(ROS.format(start, rest))
    return read_instance(Path("a.ros"))


def converted(source, target):
    result = command("convert", source, target)
    assert result.returncode == 0, result.stderr
    return read_instance(Path(target))


def times(instance):
    return [(shift.start, shift.end) for shift in instance.shifts]


def test_they_are_shown_but_no_part_of_the_problem():
    instance, text = pickle.loads(pickle.dumps(ros())), converted("a.ros", "a.txt")
    assert (instance, instance.fingerprint) == (text, text.fingerprint)
    (calendar,) = format_calendars(Path("a.ics"), instance, empty_roster(instance) + 1).values()
    assert b"DTSTART:20270301T071500" in calendar


@pytest.mark.parametrize("target", ["b.json", "b.xlsx", "b.ros"])
def test_converting_keeps_them_and_adds_no_rule(target):
    instance, again = ros(), converted("a.ros", target)
    assert (times(again), again.stated) == (TIMES, ())
    back = converted(target, "c.ros")
    assert (times(back), back.fingerprint) == (TIMES, instance.fingerprint)


def test_json_goes_without_them_where_they_would_forbid_an_overlap():
    instance = ros("06:00", "")
    assert converted("a.ros", "b.json").fingerprint == instance.fingerprint
    assert times(converted("a.ros", "b.ros")) == times(instance)


def test_made_up_times_do_not_come_back():
    ros(), converted("a.ros", "a.txt")
    older = read_instance(Path(__file__).parents[1] / "stored" / "instance.ros")
    assert {*times(converted("a.txt", "b.ros")), *times(older)} == {(None, None)}


@pytest.mark.parametrize("first", ["a.ros", "a.txt"])
def test_a_checkpoint_with_or_without_them_resumes(first):
    ros(), converted("a.ros", "a.txt")
    run = "--method", "descent", "--sweeps", "1", "--checkpoint", "run.h5"
    assert command(first, *run).returncode == 0
    result = command("a.ros", *run, "--output", "r.ics")
    assert result.returncode == 0, result.stderr
    assert b"T220000" in Path("r-Ada.ics").read_bytes()


@pytest.mark.parametrize(
    ("schema", "words"),
    [
        ("SchedulingPeriod-2.4.xsd", "is in schema 2.4"),
        ("http://example.org/schedulingperiod-2.xsd", "is in schema 2;"),
        ("competition.xsd", "INRC-I"),
        ("", "an older schema"),
    ],
)
def test_another_schema_gets_one_line(schema, words):
    text = (CASES / "schema-2.4.ros").read_text()
    Path("a.ros").write_text(text.replace("SchedulingPeriod-2.4.xsd", schema))
    assert_refused(result := command("info", "a.ros"), words, "3.0")
    assert len(result.stderr.splitlines()) == 1
