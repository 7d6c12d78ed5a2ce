import re
import shutil
from pathlib import Path

import pytest

import parallel_roster as pr
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.screening.shortage import cover_gaps
from tests.formats.instances.inrc2.tiny import FILES, NAME, RULE_COSTS, edit, write_files

PATHS = [*FILES][:4]


def test_each_rule_costs_what_the_competition_says():
    verdict = pr.check(pr.read(NAME), "solution")
    assert (verdict.rule_costs, verdict.violations) == (RULE_COSTS, ())


def test_the_floor_and_a_succession_from_the_history_are_hard():
    edit("week0.txt", "Bo Mon Late", "Bo Mon Early")
    assert [str(found) for found in pr.check(pr.read(NAME), "solution").violations] == [
        "Bo, day 0: Early/Nurse may not follow Late/Nurse",
        "day 0: 0 on Late/Nurse, at least 1 needed (minimum cover)",
    ]


def test_a_run_that_ends_with_the_history_is_charged_if_too_short():
    instance = pr.read(NAME)
    idle = {employee.name: [None] * instance.days for employee in instance.employees}
    assert pr.check(instance, idle).rule_costs["Early shifts in a row"] == 15


def test_an_instance_is_found_by_its_name_or_its_paths(monkeypatch):
    expected = pr.read(NAME)
    assert pr.read(NAME.upper()).name == pr.read(",".join(PATHS)).name == NAME
    assert pr.read(", ".join(PATHS)) == expected
    shutil.move("instances", "kept")
    assert pr.read(f"kept/{NAME}") == pr.read(f"kept/tiny/{NAME}") == expected
    for folder in (".", "kept", "kept/tiny"):
        monkeypatch.setenv("PARALLEL_ROSTER_INSTANCES", folder)
        assert pr.read(NAME) == expected


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("tiny_0_0", "Sc-tiny.txt: has WEEKS = 2, and the weeks given are 1"),
        ("tiny_5_0-1", "H0-tiny-5.txt: cannot be read"),
        ("n999w4_0_1-2-3-4", "no INRC-II scenario Sc-n999w4.txt in or below instances"),
        (PATHS[0], "is an INRC-II scenario alone; give"),
        (",".join(PATHS[::-1]), "line 1: not an INRC-II scenario, .* this is a week's data"),
    ],
)
def test_a_wrong_name_is_explained(given, message):
    with pytest.raises(InputError, match=message):
        pr.read(given)


@pytest.mark.filterwarnings("ignore:.*not UTF-8")
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", " \r\n\r\n").encode("utf-8-sig"),
        lambda text: text.replace(" ", "\t").encode("utf-16"),
        lambda text: text.replace(" = ", "=").replace(",", " , ").strip().encode("cp1252"),
        lambda text: text.upper().encode(),
    ],
)
def test_files_are_read_however_they_were_saved(save):
    write_files(save)
    assert pr.check(pr.read(NAME), "solution").cost == sum(RULE_COSTS.values())


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("Sc-tiny.txt", "WEEKS = 2", "WEEKS = 9999", "line 3: the number of weeks must be"),
        ("Sc-tiny.txt", "SKILLS = 2", "SKILLS = 3", "line 5: announces 3 lines, and 2 follow"),
        ("Sc-tiny.txt", "(2,3)", "(4,3)", "line 10: in (4,3), the first number"),
        ("Sc-tiny.txt", "Late (1,2)", "Any (1,2)", "line 11: a shift cannot be called 'Any'"),
        ("Sc-tiny.txt", "Early 0\n", "", "line 13: FORBIDDEN_SHIFT_TYPES_SUCCESSIONS has no"),
        ("Sc-tiny.txt", "3) 1 1", "3) 1", "line 18: expected a name, the ranges"),
        ("Sc-tiny.txt", "Bo Part", "Bo Prt", "line 23: unknown contract 'Prt'; did you mean"),
        ("Sc-tiny.txt", "Bo Part 1", "Bo Part 2", "line 23: announces 2 skills, and lists 1"),
        ("Sc-tiny.txt", "Bo Part", "Ann Part", "line 23: nurse 'Ann' is listed twice"),
        ("H0-tiny-0.txt", "0 tiny", "1 tiny", "line 2: is the history before week 1"),
        ("H0-tiny-0.txt", "0 tiny", "0 huge", "line 2: is for the scenario 'huge'"),
        ("H0-tiny-0.txt", "Early 1 3", "Early 4 3", "line 5: after 'Early', expected"),
        ("H0-tiny-0.txt", "0 0 2", "0 0 0", "line 7: after None, expected"),
        ("H0-tiny-0.txt", "Bo 0 0 Late 3 3 0\n", "", "line 4: NURSE_HISTORY has no line for 'Bo'"),
        ("WD-tiny-0.txt", "(1,1) ", "", "line 5: expected a shift, a skill and seven pairs"),
        ("WD-tiny-0.txt", "Late Head", "Early Head", "line 7: shift 'Early' with skill 'Head' is"),
        ("WD-tiny-0.txt", "(1,2)", "(1,x)", "line 8: the number of nurses must be a whole"),
        ("WD-tiny-0.txt", "Any Tue", "Any Tus", "line 11: unknown day 'Tus'"),
        ("WD-tiny-0.txt", "Bo Early Mon\n", "", "line 10: announces 2 lines, and 1 follow"),
    ],
)
def test_a_mistake_names_its_file_and_line(file, old, new, message):
    edit(file, old, new)
    with pytest.raises(InputError, match=re.escape(f"{file}, {message}")):
        pr.read(NAME)


@pytest.mark.parametrize("name", PATHS[:3])
def test_a_file_that_lacks_its_last_lines_is_refused(name):
    lines = FILES[name].splitlines(keepends=True)
    for kept in range(len(lines)):
        Path(name).write_bytes("".join(lines[:kept]).encode())
        with pytest.raises(InputError, match=re.escape(str(Path(name)))):
            pr.read(NAME)


def test_json_holds_the_same_problem():
    pr.write("copy.json", pr.read(NAME))
    assert pr.check(pr.read("copy.json"), "solution").rule_costs == RULE_COSTS


def test_a_post_that_is_needed_on_some_days_only_is_no_gap_in_the_cover():
    (gaps,) = cover_gaps(pr.read(NAME))
    assert (
        "for 'Early' on 10 days, the first being day 2; 'Late/Head' on any day; 'Late' on" in gaps
    )
