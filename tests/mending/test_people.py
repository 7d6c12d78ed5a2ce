"""Joiners, leavers, leave at a period's end, and shares that fit what people may work."""

from datetime import date

import pytest

import parallel_roster as pr
from parallel_roster.problem.fairness.standing import comparisons
from parallel_roster.problem.instance import Instance
from tests.cases import CASES
from tests.clock.test_judging import assert_same_verdicts
from tests.formats.instances.json.test_meaning import again
from tests.formats.instances.test_workbook import parse
from tests.general import instance_of, random_ward
from tests.problem.rules.test_forms import compared

FORTNIGHT = {
    "start": "2027-03-01",
    "days": 14,
    "shifts": [{"name": "D", "minutes": 480}, {"name": "N", "minutes": 480}],
    "staff": [{"name": "Ann"}, {"name": "Bo"}, {"name": "Cy"}],
}
HOURS = {"name": "hours", "kind": "total", "count": "minutes", "min": 4560, "max": 5040, "cost": 1}
FAIR = {"name": "fair", "kind": "fair", "count": "shifts", "shifts": ["N"], "cost": 1}
NIGHTS = {"cover": [{"shifts": ["N"], "min": 1, "under": 9}]}


def solved(name, **options):
    result = pr.solve(pr.read(CASES / name), sweeps=100, **options)
    assert result.feasible
    return result


def shares(document):
    instance = instance_of(document)
    (rule,) = (rule for rule in instance.stated if rule.kind == "fair")
    found = (rule.share(instance, employee) for employee in instance.employees)
    return [float(share.due) if share.takes_part else None for share in found]


@pytest.mark.parametrize("start", [None, CASES / "joiner.csv"])
def test_a_joiner_works_their_hours_from_their_start_date(start):
    row = solved("joiner.xlsx", start=start).roster["Nurse2"]
    assert (row[:7], row.count("E")) == ([None] * 7, 5)


def test_a_leavers_balance_and_row_get_a_warning():
    with pytest.warns(pr.InputWarning, match="A3: 'Gone' is not among the staff"):
        instance = pr.read(CASES / "leaver.xlsx")
    with open("r.csv", "w") as file:
        file.write("Name,0,1,2,3,4,5,6\nNurse1,N,N,N,,,,\nGone,,,,N,,,\nNurse2,,,,,N,N,N\n")
    with pytest.warns(pr.InputWarning, match="'Gone' is not among the staff, so this row"):
        assert pr.check(instance, "r.csv").costs.under_cover == 100


def test_a_leaver_is_told_from_a_slip_wherever_names_stand():
    staff = [{"name": "Nurse1"}, {"name": "Nurse2", "start": 1}]
    instance = instance_of(FORTNIGHT | {"days": 2, "staff": staff})

    def read(name):
        with open("r.csv", "w") as file:
            file.write(f"Date,N\n2027-03-01,Nurse1\n2027-03-02,{name}\n")
        return pr.read("r.csv", instance)

    with pytest.warns(pr.InputWarning, match="'Nurse3' is not among the staff"):
        assert read("Nurse3") == {"Nurse1": ["N", None], "Nurse2": [None, None]}
    for slip in ("Nurze1", "Nurse1 (swap)", "Nurse1*"):
        with pytest.raises(pr.InputError, match="line 3, column 2: unknown employee"):
            read(slip)
    with pytest.warns(pr.InputWarning, match="'Gone' is not among the staff"):
        assert pr.check(instance, {"Nurse1": ["N", None], "Gone": ["N", "N"]}).feasible


def test_a_block_may_lack_someone_who_is_not_yet_on_the_staff():
    with open("r.csv", "w") as file:
        file.write(
            "Name,2027-03-01,2027-03-02\nAnn,N,\n\nName,2027-03-03,2027-03-04\nAnn,,\nBo,N,\n"
        )

    def read(start):
        staff = [{"name": "Ann"}, {"name": "Bo", "start": start}]
        return pr.read("r.csv", instance_of(FORTNIGHT | {"days": 4, "staff": staff}))

    assert read(2)["Bo"] == [None, None, "N", None]
    with pytest.raises(pr.InputError, match="no row for 'Bo' in the block that holds 2027-03-02"):
        read(1)


def test_a_start_long_ago_need_not_tell_its_day_from_its_month():
    sheets = {
        "Period": [["First day", "Last day"], [date(2027, 3, 1), date(2027, 3, 7)]],
        "Shifts": [["Shift", "Hours"], ["D", 8]],
        "Staff": [["Name", "Start date", "End date"], ["Ann", "01/02/2019", "-"]],
        "Cover": [["Day", "Shift", "People needed"]],
        "Rules": [["Rule", "How important"]],
    }
    assert not parse(sheets).stated
    sheets["Staff"][1][1] = "04/03/2027"
    with pytest.raises(pr.InputError, match="B2: '04/03/2027' could be 2027-03-04 or 2027-04-03"):
        parse(sheets)


@pytest.mark.parametrize("zone", ["GMT+1", "BST"])
def test_no_zone_is_proposed_that_only_looks_alike(zone):
    with pytest.raises(pr.InputError, match="write one like 'Europe/London'"):
        instance_of(FORTNIGHT | {"time_zone": zone})


def test_leave_overrides_a_fixed_pattern():
    assert solved("fixed-week.xlsx").roster["Nurse1"] == ["E", "E", None, "E", "E", None, None]


def test_a_week_of_leave_counts_once():
    people = (pr.read(CASES / f"leave-{side}.xlsx").employees[0] for side in ("before", "after"))
    assert sum(minutes for person in people for _, minutes in person.leave_minutes) == 37.5 * 60


@pytest.mark.parametrize("cut", range(2, 8))
@pytest.mark.parametrize("rows", [[(1, 7)], [(1, 2), (3, 7)], [(2, 7)]], ids=str)
@pytest.mark.filterwarnings("ignore:.*outside the period")
def test_wherever_the_period_ends(cut, rows):
    def minutes(first, last):
        leave = [["Ann", date(2027, 3, a), date(2027, 3, b), "Annual leave"] for a, b in rows]
        sheets = {
            "Period": [["First day", "Last day"], [first, last]],
            "Shifts": [["Shift", "Hours"], ["D", 8]],
            "Staff": [["Name", "Hours per week"], ["Ann", 40]],
            "Days off": [["Name", "From", "To", "Kind"], *leave],
            "Cover": [["Day", "Shift", "People needed"]],
        }
        return sum(n for _, n in parse(sheets).employees[0].leave_minutes)

    before = minutes(date(2027, 2, 20), date(2027, 3, cut - 1))
    assert before + minutes(date(2027, 3, cut), date(2027, 3, 20)) == 40 * 60


def test_someone_who_works_only_nights_is_not_charged_for_them():
    assert "Fair share of nights" not in solved("nights-only.xlsx").rule_costs


def test_shares_follow_employment_caps_and_contracts():
    ward = FORTNIGHT | NIGHTS | {"rules": [HOURS, FAIR]}
    staff = [{"name": "Ann"}, {"name": "Bo", "end": 6}, {"name": "Cy", "start": "2027-03-08"}]
    assert shares(ward | {"staff": staff}) == [7, 3.5, 3.5]
    cap = {"kind": "total", "count": "shifts", "shifts": ["N"], "staff": ["Cy"], "max": 2}
    assert shares(ward | {"rules": [HOURS, FAIR, cap]}) == [6, 6, 2]
    assert shares(ward | {"rules": [HOURS | {"staff": ["Ann", "Bo"]}, FAIR]}) == [7, 7, None]


@pytest.mark.parametrize(
    ("more", "own"),
    [
        ({"requests": [{"days": ["Mon", "Tue", "Wed"], "shifts": ["N"], "wanted": True}]}, 6),
        ({"rules": [{"kind": "total", "count": "shifts", "shifts": ["N"], "min": 8}]}, 8),
        ({"rules": [{"kind": "total", "count": "shifts", "per": "week", "max": 1}]}, 2),
    ],
)
def test_a_share_is_one_that_its_owners_musts_allow(more, own):
    ward = FORTNIGHT | NIGHTS | {key: [one | {"staff": ["Cy"]}] for key, (one,) in more.items()}
    assert shares(ward | {"rules": [*ward.get("rules", ()), FAIR]}) == [7 - own / 2] * 2 + [own]


def test_a_limit_that_moves_no_share_leaves_the_stored_instance_as_it_was():
    cap = {"kind": "total", "count": "shifts", "max": 9}
    assert "fits_shares" not in instance_of(FORTNIGHT | NIGHTS | {"rules": [cap, FAIR]}).as_json


def test_bank_staff_move_nobodys_share_of_hours():
    instance = instance_of(FORTNIGHT | {"rules": [HOURS | {"staff": ["Ann", "Bo"]}]})
    hours = comparisons(instance, [[0] * 10 + [-1] * 4] * 2 + [[0] + [-1] * 13])[0]
    assert {index: own[:2] for index, own in hours.standings.items()} == {0: (80, 80), 1: (80, 80)}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_a_ward_with_joiners_and_leavers_means_the_same_everywhere(seed):
    ward = random_ward(seed, 3, 8 + seed % 14, hard=0.15, history=seed % 2, extras=seed % 3 == 0)
    ward["staff"][0]["start"], ward["staff"][1]["end"] = seed % 7, seed % 9 - 1
    ward["ward"], ward["accepted"] = "East", [{"rule": "employment", "employee": "P0", "day": 0}]
    instance = instance_of(ward)
    assert len([*compared(instance, seed)]) == 24
    assert Instance.from_json(instance.as_json, "copy", instance.start) == instance
    for name in ("again.json", "again.xlsx"):
        assert_same_verdicts(instance, copy := again(instance, name))
        assert (copy.ward, copy.accepted) == (instance.ward, instance.accepted)


def test_an_end_before_the_start_is_a_mistake():
    with pytest.raises(pr.InputError, match=r"staff\[0\].end: the end date is before"):
        instance_of(FORTNIGHT | {"staff": [{"name": "Ann", "start": 5, "end": 2}]})
