import re
from datetime import date

import pytest

from parallel_roster.formats.instances.reading import parse_instance
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Shift
from parallel_roster.problem.terms import NO_RUN_LIMIT, Cover, Request
from tests.terms import Person, ShiftType, in_terms

ROS = """\
<?xml version="1.0" encoding="UTF-8"?>
<SchedulingPeriod>
<StartDate>2027-02-03</StartDate><EndDate>2027-02-16</EndDate>
<ShiftTypes>
<Shift ID="E"><Color>Red</Color><StartTime>6:00</StartTime><EndTime>14:00</EndTime></Shift>
<Shift ID="N"><StartTime>22:00</StartTime><Duration>600</Duration></Shift>
</ShiftTypes>
<Contracts><Contract ID="All"><MinRestTime>840</MinRestTime></Contract>
<Contract ID="Full">
<MaxSeq value="5" shift="$"/><MinSeq value="2" shift="$"/><MinSeq value="3" shift="-"/>
<MaxTot value="4" shift="N"/>
<Workload><TimeUnits><Max><Count>4800</Count></Max><Min><Count>960</Count></Min></TimeUnits>
</Workload><Patterns><Match><Max><Count>1</Count></Max>
<Pattern><StartDay>Saturday</StartDay><Shift>$</Shift><Shift>-</Shift></Pattern>
<Pattern><StartDay>Saturday</StartDay><Shift>-</Shift><Shift>$</Shift></Pattern>
<Pattern><StartDay>Saturday</StartDay><Shift>$</Shift><Shift>$</Shift></Pattern>
</Match></Patterns></Contract>
<Contract ID="Days"><ValidShifts shift="E"/></Contract></Contracts>
<Employees><Employee ID="Zoë"><ContractID>All</ContractID><ContractID>Full</ContractID></Employee>
<Employee ID="Bo"><ContractID>All</ContractID><ContractID>Days</ContractID></Employee></Employees>
<FixedAssignments><Employee><EmployeeID>Zoë</EmployeeID>
<Assign><Shift>-</Shift><Date>2027-02-05</Date></Assign></Employee></FixedAssignments>
<ShiftOnRequests><ShiftOn weight="3"><Shift>E</Shift><EmployeeID>Bo</EmployeeID><Day>4</Day>
</ShiftOn></ShiftOnRequests>
<CoverRequirements><DateSpecificCover><Day>1</Day>
<Cover><Shift>N</Shift><Min weight="100">2</Min><Max weight="1">2</Max></Cover>
</DateSpecificCover></CoverRequirements>
</SchedulingPeriod>
"""
EXPECTED = in_terms(
    days=14,
    shifts=(Shift("E", 480), ShiftType("N", 600, (0,))),
    employees=(
        Person("Zoë", (14, 4), 4800, 960, 5, 2, 3, 1, (2,)),
        Person("Bo", (14, 0), 14 * 600, 0, NO_RUN_LIMIT, 1, 1, 2),
    ),
    cover=(Cover(1, 1, 2, 100, 1),),
    on_requests=(Request(1, 4, 0, 3),),
    start=date(2027, 2, 3),
)
AS_SAVED = {
    "clean": ROS.encode(),
    "utf-16": ROS.encode("utf-16"),
    "declared code page": ROS.replace("UTF-8", "windows-1250").encode("cp1250"),
    "one line": ROS.replace("\n", "").encode("utf-8-sig"),
    "indented": re.sub(r"><", ">\r\n  <", ROS).encode(),
    "lower case": re.sub(r"</?\w+", lambda tag: tag[0].lower(), ROS).encode(),
    "namespace": ROS.replace("<SchedulingPeriod>", '<SchedulingPeriod xmlns="urn:a">').encode(),
}


@pytest.mark.parametrize("form", AS_SAVED)
def test_a_file_reads_the_same_however_it_was_saved(form):
    assert parse_instance(AS_SAVED[form], "a.ros", "a") == EXPECTED


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<ShiftTypes>", "<Rules><Rule/></Rules><ShiftTypes>", "4: <Rules> in <SchedulingPeriod>"),
        ('<MaxTot value="4"', '<MinTot value="4"', "11: <MinTot> in <Contract> is not supported"),
        ('<MaxTot value="4"', '<MaxTot weight="9" value="4"', "11: the attribute 'weight'"),
        ('value="4" shift="N"', 'value="4" shift="E,N"', "11: <MaxTot> for shift='E,N'"),
        ('value="5" shift="$"', 'value="5" shift="N"', "10: <MaxSeq> for shift='N'"),
        (">840<", ">2000<", "19: a <MinRestTime> of 2,000, which reaches past the next day"),
        ('"Bo"><ContractID>All</ContractID>', '"Bo">', "20: a <MinRestTime> that differs"),
        (">Days</", ">Day</", "20: unknown contract 'Day'; did you mean 'Days'?"),
        ("2027-02-05", "2027-03-05", "22: '2027-03-05' is outside the period"),
        ('<ShiftOn weight="3">', "<ShiftOn>", "23: <ShiftOn> as a hard rule"),
        (
            "</SchedulingPeriod>\n",
            "",
            "28: not valid XML: no element found; is the file cut short?",
        ),
    ],
)
def test_what_the_model_cannot_express_is_refused_by_name(old, new, message):
    with pytest.raises(InputError, match=re.escape(f"a.ros, line {message}")):
        parse_instance(ROS.replace(old, new).encode(), "a.ros", "a")


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        ("<Count>1</Count>", "<Count>1</Count><Weight>5</Weight>", "occurrences"),
        ("Saturday", "Friday", "occurrences"),
        ("2027-02-16", "2027-02-20", "occurrences"),  # the half weekend at the end does not count
        ("<Count>960</Count>", "<Count>960</Count><Weight>5</Weight>", "workload"),
        ("<Assign><Shift>-", "<Assign><Shift>E", "requests"),
        ('weight="1">2', 'weight="1">3', "cover"),
    ],
)
def test_what_the_benchmarks_model_lacks_becomes_a_rule(old, new, kind):
    instance = parse_instance(ROS.replace(old, new).encode(), "a.ros", "a")
    assert {rule.kind for rule in instance.stated} == {kind}


def test_empty_elements_and_labels_leave_the_benchmarks_model_as_it_is():
    text = ROS.replace("</Count>", "</Count><Weight/><Label>Named</Label>")
    text = text.replace("</Cover>", "<Skill/><Preferred/><Label>Nights</Label></Cover>")
    text = text.replace("</Match>", "<Min/><RegionEnd/></Match>")
    text = text.replace("<Duration>", "<TimeUnits/><AutoAllocate/><Duration>")
    assert parse_instance(text.encode(), "a.ros", "a") == EXPECTED
