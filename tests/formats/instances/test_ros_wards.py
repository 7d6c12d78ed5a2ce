"""The elements of schema 3.0 in which real wards are written. The costs are worked out by hand."""

import re
import runpy
from pathlib import Path

import numpy as np
import pytest

from parallel_roster.formats.conversion import converted_instance
from parallel_roster.formats.instances.reading import parse_instance, read_instance
from parallel_roster.formats.rosters import format_roster
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.validator import check
from tests.benchmark import SHARED, needs_data
from tests.general import random_roster

FRAME = """\
<SchedulingPeriod ID="w" OrganisationID="o">
<StartDate>2027-02-03</StartDate><EndDate>2027-02-12</EndDate>
<Skills><Skill ID="Head"><Label>H</Label></Skill><Skill ID="Bo"/></Skills>
<SkillGroups><SkillGroup ID="Either"><Skill>Head</Skill><Skill>Bo</Skill></SkillGroup></SkillGroups>
<ShiftTypes>
<Shift ID="E"><StartTime>07:00:00</StartTime><EndTime>15:00:00</EndTime>{E}</Shift>
<Shift ID="L"><StartTime>12:00:00</StartTime><EndTime>21:30:00</EndTime>{L}</Shift>
<Shift ID="N"><StartTime>21:00:00</StartTime><EndTime>07:00:00</EndTime>{N}</Shift></ShiftTypes>
<ShiftGroups><ShiftGroup ID="Days"><Shift>E</Shift><Shift>L</Shift></ShiftGroup></ShiftGroups>
<Contracts><Contract ID="C">{contract}</Contract></Contracts>
<Employees><Employee ID="Ann"><ContractID>C</ContractID><InRoster>true</InRoster>
<Skills><Skill>Head</Skill><Skill>Bo</Skill></Skills></Employee>
<Employee ID="Bo"><Skills><Skill>Bo</Skill></Skills></Employee><Employee ID="Cy"/></Employees>
<CoverRequirements>{cover}</CoverRequirements>
<CoverWeights><MinUnderStaffing>1000</MinUnderStaffing><MaxOverStaffing>100</MaxOverStaffing>
<PrefUnderStaffing>10</PrefUnderStaffing><PrefOverStaffing>1</PrefOverStaffing></CoverWeights>
{rest}</SchedulingPeriod>
"""
#        W T F S S M T W T F
ROWS = ("E E L N N - - E L -", "E L - - N E E L - -", "E - - N - E L E - N")
ROSTER = np.array([["-ELN".index(cell) - 1 for cell in row.split()] for row in ROWS], np.int16)
UNITS = {"E": "<TimeUnits>75</TimeUnits>", "L": "<TimeUnits>90</TimeUnits>"}
UNITS["N"] = "<TimeUnits>100</TimeUnits>"
HARD = "a broken hard rule"


def tags(**values):
    return "".join(f"<{tag}>{value}</{tag}>" for tag, value in values.items())


def limit(side, count, weight=1, function="Linear", more=""):
    charge = "" if weight is None else f'<Weight function="{function}">{weight}</Weight>'
    return f"<{side}><Count>{count}</Count>{charge}{more}</{side}>"


def pattern(shifts="", **parts):
    return tags(Pattern=tags(**parts) + "".join(tags(Shift=shift) for shift in shifts))


def match(*parts, **region):
    return {"contract": tags(Patterns=tags(Match="".join(parts) + tags(**region)))}


def workload(*limits, **region):
    return {"contract": tags(Workload=tags(TimeUnits="".join(limits) + tags(**region)))}


def cover(more="", **parts):
    return tags(Cover=tags(**parts) + more)


def on(day, *covers):
    if day[0].isalpha():
        return tags(DayOfWeekCover=tags(Day=day) + "".join(covers))
    return tags(DateSpecificCover=tags(Date=f"2027-02-{day}") + "".join(covers))


def covered(*blocks):
    return {"cover": "".join(blocks)}


def request(tag, day, **what):
    wish = f'<{tag} weight="7">{tags(**what, EmployeeID="Ann", Day=day)}</{tag}>'
    return {"rest": f"<{tag}Requests>{wish}</{tag}Requests>"}


def fixed(*cells):
    people = (
        tags(Employee=tags(EmployeeID=who, Assign=tags(Shift=shift, Day=day)))
        for who, day, shift in cells
    )
    return {"rest": tags(FixedAssignments="".join(people))}


def text_of(parts):
    return FRAME.format(**dict.fromkeys(("E", "L", "N", "contract", "cover", "rest"), "") | parts)


def read(parts):
    return parse_instance(text_of(parts).encode(), "a.ros", "a")


NEVER, BY_HAND = limit("Max", 0), {"L": tags(AutoAllocate="false")}
LATES = [("Ann", 2, "L"), ("Ann", 8, "L"), ("Bo", 1, "L"), ("Bo", 7, "L"), ("Cy", 6, "L")]
CASES = {
    "patterns count together": (match(limit("Max", 1, 5), pattern("E"), pattern("NN")), 15),
    "overlapping occurrences": (match(NEVER, pattern("$$$")), 3),
    "quadratic": (match(limit("Min", 5, 2, "quadratic"), pattern("N")), 18),
    "constant": (match(limit("Max", 0, 9, "Constant"), pattern("$")), 9),
    "constraint": (match(limit("Max", 0, 9, "Constraint"), pattern("$")), HARD),
    "no weight": (match(limit("Min", 3, None), pattern("N")), HARD),
    "a ban for one person": (match(limit("Max", 0, None), pattern("LN")), HARD),
    "which others may break": (match(limit("Max", 0, None), pattern("NE")), 0),
    "two weights": (match(limit("Max", 1, 5), limit("Min", 4, 7), pattern("N")), 19),
    "anything": (match(NEVER, pattern("E**N")), 2),
    "group": (match(NEVER, pattern(ShiftGroup="Days")), 5),
    "not a group": (match(NEVER, pattern(NotGroup="Days")), 5),
    "not a shift": (match(NEVER, pattern(NotShift="E")), 7),
    "wholly in the region": (match(NEVER, pattern("$$"), RegionStart=1, RegionEnd=3), 2),
    "region by dates": (match(NEVER, pattern("$"), RegionStartDate="2027-02-07"), 3),
    "start": (match(NEVER, pattern("$", Start=1), pattern("$", StartDate="2027-02-05")), 2),
    "start outside": (match(limit("Min", 1), pattern("E", Start=0), RegionStart=1), 1),
    "weekday": (match(NEVER, pattern("E", StartDay="Wednesday")), 2),
    "weekday in a region": (match(NEVER, pattern("$", StartDay="thursday"), RegionStart=2), 1),
    "minutes": (workload(limit("Max", 1500, 2), RegionEnd=2), 60),
    "units": (workload(limit("Max", 600)) | UNITS, 5),
    "units or else minutes": (workload(NEVER, RegionEnd=2) | UNITS | {"L": ""}, 720),
    "squared units": (workload(limit("Min", 168, 1, "Quadratic"), RegionStart=7) | UNITS, 9),
    "constant units": (workload(limit("Max", 3, 8, "Constant")) | UNITS, 8),
    "hard units": (workload(limit("Max", 604, None)) | UNITS, HARD),
    "hard units kept": (workload(limit("Max", 605, None)) | UNITS, 0),
    "preferred": (covered(on("Wednesday", cover(Shift="E", Preferred=1))), 3),
    "under both": (covered(on("Friday", cover(Shift="E", Min=1, Max=3, Preferred=2))), 2040),
    "over both": (covered(on("03", cover(Shift="E", Min=1, Max=2, Preferred=1))), 102),
    "a date replaces one shift": (
        covered(
            on("Wednesday", cover(Shift="E", Preferred=1), cover(Shift="N", Min=1)),
            on("03", cover(Shift="E", Preferred=3)),
        ),
        2001,
    ),
    "two skills count twice": (
        covered(
            on("03", cover(Skill="Head", Shift="E", Max=0), cover(Skill="Bo", Shift="E", Max=0))
        ),
        300,
    ),
    "two names for the same people": (
        covered(
            on(
                "03",
                cover(SkillGroup="Either", Shift="E", Max=0),
                cover(Skill="Bo", Shift="E", Max=0),
            )
        ),
        400,
    ),
    "cover of a group": (covered(on("04", cover(ShiftGroup="Days", Min=3))), 1000),
    "period": (covered(on("04", cover(TimePeriod=tags(Start="12:00", End="15:00"), Max=0))), 200),
    "whole period": (
        covered(on("04", cover(TimePeriod=tags(Start="12:00", End="15:01"), Max=0))),
        100,
    ),
    "over midnight": (
        covered(on("06", cover(TimePeriod=tags(Start="23:00", End="07:00"), Max=0))),
        200,
    ),
    "after midnight": (
        covered(on("07", cover(TimePeriod=tags(Start="03:00", End="07:00"), Max=0))),
        200,
    ),
    "a second too long": (
        covered(on("07", cover(TimePeriod=tags(Start="03:00", End="07:00:01"), Max=0))),
        0,
    ),
    "squared cover": (
        covered(on("03", cover('<Max function="Quadratic" weight="2">0</Max>', Shift="E"))),
        18,
    ),
    "hard cover": (
        covered(on("03", cover('<Max function="Constraint">2</Max>', Shift="E"))),
        HARD,
    ),
    "hard and soft cover": (
        covered(
            on(
                "03",
                cover('<Max function="Constraint">3</Max>', Shift="E"),
                cover(Shift="E", Max=2),
            )
        ),
        100,
    ),
    "shift off": (request("ShiftOff", 0, ShiftTypeID="E"), 7),
    "group granted": (request("ShiftOn", 2, ShiftGroupID="Days"), 0),
    "group refused": (request("ShiftOn", 3, ShiftGroupID="Days"), 7),
    "listed group": (request("ShiftOn", 0, ShiftGroup=tags(Shift="L") + tags(Shift="N")), 7),
    "group off": (request("ShiftOff", 2, ShiftGroupID="Days"), 7),
    "day on": (request("DayOn", 5), 7),
    "day off": (request("DayOff", 4), 7),
    "fixed and kept": (fixed(("Ann", 0, "E")), 0),
    "fixed": (fixed(("Ann", 0, "L")), HARD),
    "only where fixed": (fixed(*LATES) | BY_HAND, 0),
    "not fixed": (fixed(*LATES[1:]) | BY_HAND, HARD),
}


@pytest.mark.parametrize("case", CASES)
def test_what_each_element_costs_also_as_json_and_in_a_checkpoint(case):
    parts, expected = CASES[case]
    instance = read(parts)
    as_json = parse_instance(converted_instance(instance, Path("a.json")), "a.json", "a")
    for form in (instance, as_json, Instance.from_json(instance.as_json, "a", instance.start)):
        verdict = check(form, ROSTER)
        assert (verdict.cost if verdict.feasible else HARD) == expected


def test_labels_name_the_rules_and_skills_the_groups():
    least = limit("Min", 4, 7, more=tags(Label="Enough\n nights"))
    parts = match(least, limit("Max", 1, 7, more=tags(Label="Few")), pattern("N"))
    instance = read(parts | covered(on("03", cover(Skill="Bo", Shift="N", Min=1, Label="Lead"))))
    assert check(instance, ROSTER).rule_costs == {"Enough nights": 14, "Few": 7, "Lead": 1000}
    assert instance.groups == {"Head": (0,), "skill Bo": (0, 1)}


def test_a_ward_with_rules_keeps_its_clock_times():
    times = [(shift.start, shift.end) for shift in read(CASES["group"][0]).shifts]
    assert times == [(420, 900), (720, 1290), (1260, 420)]


def test_shifts_need_times_only_for_a_rule_that_reads_them():
    def untimed(parts):
        text = re.sub("<StartTime>.*</EndTime>", "", text_of(parts))
        return parse_instance(text.encode(), "a.ros", "a")

    assert check(untimed(CASES["units"][0]), ROSTER).cost == 5
    for parts in (CASES["minutes"][0], CASES["period"][0], {"contract": tags(MinRestTime=1)}):
        with pytest.raises(InputError, match="line 6: the shift has no <StartTime>, which"):
            untimed(parts)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (match(limit("Max", 0, 1, "Cubic"), pattern("E")), "10: the function 'Cubic' of <Weight>"),
        (match(limit("Max", 0, more=tags(Var="x")), pattern("E")), "10: <Var> in <Max> is not"),
        (match(pattern("E")), "10: <Match> sets no limit"),
        (match(NEVER), "10: a <Match> needs 1 to 1,000 patterns, not 0"),
        (match(NEVER, pattern("E" * 63)), "10: a <Pattern> needs 1 to 62 days, not 63"),
        (match(NEVER, pattern(ShiftGroup="Day")), "10: unknown shift group 'Day'; did you mean"),
        (match(NEVER, pattern("E", StartDay="Someday")), "10: expected a weekday"),
        (match(NEVER, pattern("E", Start=0, StartDay="Monday")), "10: expected one <Start> or"),
        (match(NEVER, pattern("E"), RegionStart=3, RegionEnd=2), "10: the region ends on day 2"),
        (match(NEVER, pattern("E"), RegionEnd=10), "10: the day (counted from 0) must be between"),
        (match(limit("Min", 10**12, 9, "Quadratic"), pattern("E")), "10: the worst roster could"),
        (workload(NEVER, ShiftGroup="Days"), "10: <ShiftGroup> in <TimeUnits> is not supported"),
        ({"contract": tags(Conditionals=tags(Conditional=1))}, "10: <Conditionals> in <Contract>"),
        ({"E": tags(AutoAllocate="no")}, "6: <AutoAllocate> must be true or false, not 'no'"),
        (covered(on("03", cover(Skill="Hed", Shift="E", Min=1))), "14: unknown skill 'Hed'"),
        (covered(on("03", cover(Shift="E", Min=1) * 2)), "14: the cover of shift 'E' on day 0 is"),
        (
            covered(
                on("Wednesday", cover(Skill="Bo", Shift="E", Min=1)),
                on("03", cover(Shift="E", Min=1)),
            ),
            "14: cover for a date that leaves open whether that of line 14 holds",
        ),
        (
            covered(on("03", cover('<Min function="Constant">1</Min>', Shift="E"))),
            "14: the function 'Constant' of <Min>",
        ),
        (fixed(("Ann", 0, "E"), ("Ann", 0, "-")), "17: a second fixed assignment on 2027-02-03"),
        (fixed(("Ann", 0, "$")), "17: a fixed assignment of '$'"),
    ],
)
def test_what_is_left_out_or_unclear_is_refused_by_name(parts, message):
    with pytest.raises(InputError, match=re.escape(f"a.ros, line {message}")):
        read(parts)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (">true<", ">false<", "11: an employee who is not <InRoster>"),
        (tags(PrefOverStaffing=1), "", "14: <Preferred> without a weight, a <PrefOverStaffing>"),
    ],
)
def test_nothing_is_assumed_in_place_of_a_weight_or_a_person(old, new, message):
    with pytest.raises(InputError, match=re.escape(f"a.ros, line {message}")):
        parse_instance(text_of(CASES["preferred"][0]).replace(old, new).encode(), "a.ros", "a")


@needs_data("ros")
def test_a_real_ward_costs_what_the_independent_checker_says_rule_by_rule():
    file = SHARED / "ros" / "ORTEC01.ros"
    checker, instance = runpy.run_path(str(file.with_name("referee.py"))), read_instance(file)
    as_json = parse_instance(converted_instance(instance, Path("a.json")), "a.json", "a")
    theirs = checker["Instance"](file)
    their_names = {"occurrences": "patterns", "too few": "cover", "too many": "cover"}
    for seed in range(10):
        roster, costs = random_roster(instance, seed), {}
        Path("a.roster").write_bytes(format_roster(instance, roster))
        for name, cost in check(instance, roster).rule_costs.items():
            costs[their_names.get(name, name)] = costs.get(their_names.get(name, name), 0) + cost
        assert costs == checker["judge"](theirs, checker["read_rows"]("a.roster", theirs))
        assert check(as_json, roster).rule_costs == check(instance, roster).rule_costs
