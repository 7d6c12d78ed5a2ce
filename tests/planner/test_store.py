"""What the page stores opens again, in this release and in later ones."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from parallel_roster.planner import store
from tests.planner import wards
from tests.planner.client import Tab, refusal
from tests.planner.wards import EARLY, MON, NIGHT, NURSE1, NURSE2, NURSE3, OFF, SENIOR1, SUN, THU

STORED = Path(__file__).with_name("stored")
FILE = Path("ward.planner.sqlite")


def run_sql(statement):
    with closing(sqlite3.connect(FILE)) as database, database:
        database.execute(statement)


@pytest.mark.parametrize("version", range(1, store.FORMAT_VERSION + 1))
def test_a_file_of_each_format_opens_with_all_that_it_holds(version):
    wards.save()
    shutil.copy(STORED / f"{version}{store.SUFFIX}", FILE)
    tab = Tab()
    assert tab.state["proposal"]["is_mending"]
    assert tab.state["changes"] == [[NURSE1, THU, EARLY]]
    tab.act("settle", is_accepted=False)
    assert tab.state["published"]["number"] == 1
    assert tab.state["changes"] == [[NURSE3, SUN, NIGHT]]
    assert tab.state["first_open_day"] == THU
    assert sorted(tab.state["marks"]) == [
        ["leave", NURSE1, THU],
        ["pin", SENIOR1, MON],
        ["wish", NURSE2, MON],
    ]
    assert tab.frame["people"][NURSE1]["away"] == {str(THU): "sick"}
    kinds = [finding["kind"] for finding in tab.state["findings"]]
    assert (kinds.count("accepted"), tab.state["broken"], tab.state["cost"]) == (1, 1, 112)
    tab.act("retrace", back=False)
    assert tab.state["rows"][SENIOR1][SUN] == OFF
    while tab.state["undo"]:
        tab.act("retrace", back=True)
    assert (tab.state["rows"], tab.state["marks"]) == ([[OFF] * 7] * 6, [])


def test_looking_makes_no_file_and_the_workbook_is_never_written():
    content = wards.save().read_bytes()
    tab = Tab()
    assert not FILE.exists()
    tab.fill().edit(["leave", NURSE1, MON, 0])
    assert sorted(path.name for path in Path().iterdir()) == [FILE.name, wards.NAME]
    assert Path(wards.NAME).read_bytes() == content


def test_two_servers_cannot_overwrite_each_other(tab):
    other = Tab()
    other.edit(["shift", SENIOR1, MON, NIGHT])
    assert "changed elsewhere" in refusal(tab.send("edit", marks=[["shift", 0, MON, OFF]]), 409)
    with pytest.raises(store.OutdatedError):  # nor if it happens between the look and the change
        store.Store(Path(wards.NAME)).step(1, "", {})
    assert tab.look()["rows"][SENIOR1][MON] == NIGHT


def test_a_step_that_fails_half_way_leaves_nothing(tab):
    run_sql("CREATE TRIGGER full BEFORE INSERT ON steps BEGIN SELECT RAISE(FAIL, 'disk full'); END")
    assert "disk full" in refusal(tab.send("edit", marks=[["shift", SENIOR1, MON, NIGHT]]))
    assert tab.look()["rows"] == Tab().state["rows"] == wards.ROWS


def test_only_so_many_steps_are_kept_and_a_new_one_ends_the_redoing(tab, monkeypatch):
    monkeypatch.setattr(store, "MOST_STEPS", 2)
    for day in range(3):
        tab.edit(["pin", SENIOR1, day, True])
    for _ in range(3):
        tab.act("retrace", back=True)
    assert (tab.state["marks"], tab.state["undo"]) == ([["pin", SENIOR1, MON]], None)
    tab.edit(["pin", SENIOR1, SUN, True])
    assert tab.state["redo"] is None


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        ("PRAGMA user_version = 99", "needs a newer version"),
        ("PRAGMA application_id = 1", "belongs to another program"),
        ("DROP TABLE marks", "cannot be read"),
        ("REPLACE INTO notes VALUES ('proposal', '{')", "is damaged"),
        (None, "cannot be read"),
    ],
)
def test_a_file_that_cannot_be_used_is_named_and_left_alone(tab, damage, words):
    run_sql(damage) if damage else FILE.write_bytes(b"no database" * 100)
    content, http = FILE.read_bytes(), tab.http
    tab.folder._desks.clear()
    for response in (http.get(tab.address), tab.send("publish")):
        assert f"{FILE}: " in refusal(response)
        assert words in refusal(response)
    assert FILE.read_bytes() == content
