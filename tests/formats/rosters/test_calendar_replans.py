"""Calendars in a time zone, and from one plan to the next."""

import random
import warnings
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from itertools import count
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from icalendar import Calendar

import parallel_roster as pr
from parallel_roster.formats.rosters.calendars import files, revisions
from parallel_roster.formats.rosters.calendars.zones import zone_component
from parallel_roster.problem.mending.replanning import with_plan
from tests.formats.rosters.test_calendars import events
from tests.general import instance_of
from tests.reports.examples import AWAY, AWAY_ROWS

SHIFTS = [
    {"name": "Lunch", "minutes": 180, "start": "11:00"},
    {"name": "Dinner", "minutes": 240, "start": "18:00"},
    {"name": "Night", "minutes": 600, "start": "21:00"},
    {"name": "E\\N, x", "minutes": 45, "start": "01:30"},
]
RELEASED = Path(__file__).parents[1] / "stored" / "0.2.0-Nurse1.ics"  # Lunch, Dinner and Night


@pytest.fixture(autouse=True)
def hourly(monkeypatch):
    """Each writing is an hour after the last, so no test waits for the next second."""
    stamps = (datetime(2027, 1, 1, tzinfo=UTC) + timedelta(hours=n) for n in count())
    monkeypatch.setattr(files, "fresh_stamp", lambda: next(stamps))


def ward(**more):
    period = {"start": "2027-03-26", "days": 3, "combinations": [["Lunch", "Dinner"]]}
    return instance_of(period | {"shifts": SHIFTS, "staff": [{"name": "Nurse1"}]} | more)


def publish(instance, *row, stem="m"):
    pr.write(f"{stem}.ics", instance, {"Nurse1": [*row]})
    return events(f"{stem}-Nurse1.ics")


def column(found, name):
    return [event[name] for event in found]


@pytest.mark.parametrize(("start", "hours"), [("2027-03-26", 9), ("2027-10-29", 11)])
def test_a_night_across_a_change_of_the_clocks_is_right_by_the_files_own_zone(start, hours):
    (night,) = publish(ward(start=start, time_zone="Europe/London"), None, "Night", None)
    (zone,) = Calendar.from_ical(Path("m-Nurse1.ics").read_bytes()).timezones
    assert night["dtstart"].params["TZID"] == night["dtend"].params["TZID"] == zone["tzid"]
    own = zone.to_tz(lookup_tzid=False)
    begins, ends = (t.replace(tzinfo=own).astimezone(UTC) for t in (night.start, night.end))
    assert ends - begins == timedelta(hours=hours)


@pytest.mark.parametrize(
    "name", ["Europe/Dublin", "Australia/Lord_Howe", "America/Santiago", "Asia/Kolkata", "UTC"]
)
def test_a_zone_agrees_with_the_database(name):
    own = zone_component(name, {2027, 2028}).to_tz(lookup_tzid=False)
    for hours in range(0, 731 * 24, 13):
        real = datetime(2027, 1, 1, tzinfo=ZoneInfo(name)) + timedelta(hours=hours)
        if real.utcoffset() == real.replace(fold=1).utcoffset():
            assert real.replace(tzinfo=own).utcoffset() == real.utcoffset()


def test_no_event_has_a_time_that_the_clocks_skip():
    (event,) = publish(ward(time_zone="Europe/London"), None, None, SHIFTS[3]["name"])
    assert (f"{event.start:%H:%M}", "dtend" in event) == ("02:30", False)


@pytest.mark.parametrize("zone", [{}, {"time_zone": "Europe/London"}, {"time_zone": "UTC"}])
def test_only_what_changes_gets_a_higher_number_and_cancellations_are_kept(zone):
    instance, odd = ward(**zone), SHIFTS[3]["name"]
    first = publish(instance, odd, "Lunch+Dinner", "Lunch")
    second = publish(instance, odd, "Dinner", "Night")
    assert column(first, "uid") == column(second, "uid")
    rose = [b["sequence"] - a["sequence"] > 0 for a, b in zip(first, second, strict=True)]
    assert rose == [False, True, False, True]
    assert (second[1]["status"], second[1]["summary"]) == ("CANCELLED", "Cancelled: Lunch")
    content = Path("m-Nurse1.ics").read_bytes()
    publish(instance, odd, "Dinner", "Night")
    assert Path("m-Nurse1.ics").read_bytes() == content
    back = publish(instance, odd, "Lunch+Dinner", "Night")[1]
    assert (back["status"], back["summary"]) == ("CONFIRMED", "Lunch")
    assert back["sequence"] > second[1]["sequence"]


def test_at_a_new_path_the_plan_tells_what_is_cancelled(monkeypatch):
    monkeypatch.setattr(files, "fresh_stamp", revisions.fresh_stamp)
    first = publish(ward(), "Lunch", "Night", None)
    replan = with_plan(ward(), np.array([[0, 2, -1]], np.int16), 0, 0)
    second = publish(replan, "Night", None, None, stem="n")
    assert column(first, "uid") == column(second, "uid")
    assert column(second, "status") == ["CONFIRMED", "CANCELLED"]
    assert min(column(second, "sequence")) > max(column(first, "sequence"))


def test_uids_differ_between_wards_but_a_file_keeps_its_own():
    row = "Lunch", None, None
    a, b = (column(publish(ward(ward=name), *row, stem=name), "uid") for name in "ab")
    assert a != b
    assert column(publish(replace(ward(ward="a"), name="v2"), *row), "uid") == a
    assert column(publish(ward(ward="renamed"), *row), "uid") == a


def test_a_file_of_an_earlier_release_keeps_its_uids():
    Path("m-Nurse1.ics").write_bytes(RELEASED.read_bytes())
    for _ in range(2):
        found = publish(ward(), "Night", "Dinner", None)
        assert column(found, "uid") == column(events(RELEASED), "uid")
        assert column(found, "summary") == ["Night", "Dinner", "Cancelled: Night"]
        assert [bool(n) for n in column(found, "sequence")] == [True, False, True]


def test_the_next_period_cancels_nothing_of_the_last():
    publish(ward(), "Lunch", None, None)
    found = publish(ward(start="2027-03-29"), "Night", None, None)
    assert column(found, "summary") == ["Lunch", "Night"]


def test_study_and_leave_have_events_and_sickness_has_none():
    pr.write("m.ics", AWAY, AWAY_ROWS)
    found = [(event["summary"], event.start) for event in events("m-Nurse1.ics")]
    assert found[:3] == [
        ("Leave", date(2027, 3, 1)),
        ("Study", date(2027, 3, 2)),
        ("Leave", date(2027, 3, 4)),
    ]
    assert events("m-Nurse2.ics")[-1].start == datetime(2027, 3, 3, 9)
    empty = Calendar.from_ical(Path("m-Nurse3.ics").read_bytes())
    assert [part.name for part in empty.subcomponents] == ["VTIMEZONE"]


def test_a_damaged_file_gives_what_it_can_and_stops_nothing():
    instance, path = ward(time_zone="Europe/London"), Path("m-Nurse1.ics")
    publish(instance, "Lunch", "Night", "Night")
    whole, chance = path.read_bytes(), random.Random(0)
    path.write_bytes(whole[:-60])
    with pytest.warns(pr.InputWarning, match="not all of the old file"):
        assert column(publish(instance, None, None, None), "status") == ["CANCELLED"] * 2
    for _ in range(300):
        damaged = bytearray(whole)
        for _ in range(4):
            damaged[chance.randrange(len(whole))] = chance.choice(b"\0\xff\n\r:;,=/\\ 09TZ")
        path.write_bytes(damaged)
        with warnings.catch_warnings(action="ignore"):
            found = publish(instance, "Night", None, None)
        assert "Night" in column(found, "summary")
