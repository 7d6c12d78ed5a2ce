"""How the page's marks follow a workbook that changes, the calendar, and versions."""

import os
from datetime import date, timedelta
from pathlib import Path

import click
import pytest

import parallel_roster as pr
from parallel_roster.planner.folder import MOST_DESKS
from parallel_roster.planner.view.wording import solver_words
from tests.commands import command
from tests.planner import wards
from tests.planner.client import Tab, refusal
from tests.planner.wards import (
    EARLY,
    FRI,
    MON,
    NIGHT,
    NURSE1,
    NURSE2,
    NURSE3,
    OFF,
    SENIOR1,
    SUN,
    THU,
    WED,
)


def test_marks_go_by_names_and_dates(tab):
    tab.edit(["pin", NURSE2, WED, True], ["wish", NURSE1, MON, OFF])
    content = wards.sheets()
    content["Staff"][1:], content["Shifts"][1:] = content["Staff"][:0:-1], content["Shifts"][:0:-1]
    content["Period"][1][0] = wards.on(1)
    wards.save(content)
    assert tab.look()["rows"][2] == [0, 0, 0, OFF, OFF, OFF]  # Nurse2, and Night is now first
    assert tab.state["marks"] == [["pin", 2, WED - 1]]
    assert tab.state["lapsed"] == ["3 shifts, 1 wish: the period no longer has the day"]


def test_a_pin_lapses_with_its_shift_and_does_not_become_a_pinned_day_off(tab):
    tab.edit(["pin", SENIOR1, MON, True])
    tab.edit(["shift", SENIOR1, MON, NIGHT])
    wards.save(wards.renamed(wards.sheets(), {"Night": "Dark"}))
    assert tab.look()["marks"] == []
    assert tab.state["lapsed"] == ["8 shifts, 1 pin: there is no longer a shift Night"]
    tab.act("forget")
    assert tab.state["lapsed"] == []
    tab.act("retrace", back=True)
    wards.save()
    assert (tab.look()["marks"], tab.state["rows"][SENIOR1][MON]) == ([["pin", 0, MON]], NIGHT)


def test_an_exception_lapses_with_its_rule(tab):
    tab.edit(["shift", NURSE2, FRI, EARLY])
    place = {"rule": "Least hours of rest", "person": NURSE2, "day": THU, "last": FRI}
    tab.act("accept", is_accepted=True, **place)
    assert tab.state["broken"] == 0
    del (content := wards.sheets())["Rules"][1]
    wards.save(content)
    assert tab.look()["lapsed"] == ["1 accepted exception: the rule is no longer there"]


def test_an_edit_that_was_meant_for_an_earlier_workbook_is_refused(tab):
    content = Path(wards.NAME).read_bytes()
    os.utime(wards.NAME, (0, 0))  # only touched
    tab.edit(["pin", NURSE1, MON, True])
    wards.save(wards.renamed(wards.sheets(), {"Nurse2": "Joiner"}))
    assert refusal(tab.send("edit", marks=[["pin", NURSE2, MON, True]]), 409)
    Path(wards.NAME).unlink()
    assert tab.look()["mistakes"] == ["ward.xlsx: has been moved, renamed or deleted"]
    assert "mistakes" in refusal(tab.send("publish"))
    Path(wards.NAME).write_bytes(content[:500])
    assert "ward.xlsx" in tab.look()["mistakes"][0]
    assert "rows" not in Tab().state
    Path(wards.NAME).write_bytes(content)
    assert (tab.look()["mistakes"], tab.state["rows"]) == ([], wards.ROWS)


def test_days_before_today_are_kept_once_a_roster_has_begun(monkeypatch):
    class Calendar(date):
        now = wards.on(WED)

        @classmethod
        def today(cls):
            return cls.now

    monkeypatch.setattr("parallel_roster.planner.desk.date", Calendar)
    wards.save()
    tab = Tab()
    assert tab.state["first_open_day"] == MON
    assert tab.fill().state["first_open_day"] == WED
    tab.act("open_from", day=MON)
    assert tab.state["first_open_day"] == MON
    Calendar.now += timedelta(1)
    assert tab.look()["first_open_day"] == THU
    options = tab.act("takers", person=NURSE3, day=SUN)["options"]
    assert min(day for option in options for _, day, _ in option["cells"]) >= THU


def test_nobody_is_offered_a_duty_while_they_are_sick(tab):
    tab.edit(["leave", NURSE2, MON, 0], ["leave", NURSE2, THU, 0], ["leave", NURSE1, THU, 0])
    found = tab.act("takers", person=NURSE2, day=THU)
    given = {(p, d) for option in found["options"] for p, d, cell in option["cells"] if cell != OFF}
    assert (NURSE3, THU) in given
    assert given.isdisjoint({(NURSE2, MON), (NURSE2, THU), (NURSE1, THU)})
    assert any(words.startswith("Nurse1: ") for words in found["refusals"])


def test_calendars_cancel_what_any_version_held(tab):
    for day in (MON, WED, THU):
        tab.act("publish")
        tab.edit(["shift", NURSE2, day, OFF])
    text = (tab.unpack("calendars") / "ward-Nurse2.ics").read_text("utf-8")
    assert (text.count("STATUS:CANCELLED"), text.count("STATUS:CONFIRMED")) == (3, 1)
    exported = {path.name for path in tab.unpack("export").glob("published-*")}
    assert exported == {f"published-{number}.csv" for number in (1, 2, 3)}


def test_the_next_period_counts_the_leave_that_was_marked_on_the_page(tab):
    tab.edit(["leave", NURSE3, MON, 1])
    assert tab.act("go_on", name="next")["name"] == "next.xlsx"
    assert pr.read("next.xlsx").employees[NURSE3].carried == (("Contracted hours", 264),)


def test_a_workbook_with_the_benchmarks_rules_alone_goes_on_too():
    command("template", wards.NAME)
    (tab := Tab()).edit(["leave", 0, MON, 0], ["wish", 1, MON, OFF])
    tab.act("go_on", name="next")
    assert pr.read("next.xlsx").start == pr.read(wards.NAME).start + timedelta(28)


def test_a_combination_is_coded_by_its_parts():
    command("template", wards.NAME, "--for", "doctors")
    assert [shift["code"] for shift in Tab().frame["shifts"]] == ["Day", "C", "N", "D+C"]


def test_the_folder_offers_workbooks_and_no_rosters(tab):
    Path("roster.xlsx").write_bytes(tab.download("spreadsheet"))
    Path("damaged.xlsx").write_bytes(b"PK")
    names = [wards.save(name=f"{n}.xlsx").name for n in range(MOST_DESKS)]
    wards.save(name="~$ward.xlsx")
    assert sorted(tab.http.get("/token/books").json["books"]) == [*names, wards.NAME]
    for name in names:
        Tab(name, tab.folder)
    tab.edit(["pin", SENIOR1, MON, True])  # though its desk has made room for those


def test_the_workbook_is_handed_to_the_spreadsheet_program(tab, monkeypatch):
    launched, path = [], str(Path.cwd() / wards.NAME)
    monkeypatch.setattr(click, "launch", launched.append)
    assert [tab.act("open_workbook")["path"]] == launched == [path]
    monkeypatch.setattr(click, "launch", lambda _: 1)
    assert path in refusal(tab.send("open_workbook"))


@pytest.mark.parametrize(
    ("message", "words"),
    [
        (
            "ward: no roster exists, because these rules conflict:\n  employee 'frozen' cannot "
            "keep the frozen days up to 2024-03-05",
            "'frozen' cannot keep the kept days up to Tue 5 Mar",
        ),
        ("no roster can meet the hard cover: x", "Too few people can work: x"),
        ("`export` of the checkpoint takes its time", ""),
    ],
)
def test_the_solvers_messages_are_put_plainly(message, words):
    assert solver_words(pr.read(wards.save()), message) == words
