from dataclasses import replace
from datetime import date
from pathlib import Path

from parallel_roster.formats.instances.reading import format_instance, read_instance
from parallel_roster.problem.limits import MAX_REQUIRED, MAX_WEIGHT
from parallel_roster.problem.terms import terms_of
from tests.builders import ward
from tests.commands import SOME_RANKS, assert_refused, command, facts
from tests.terms import restated


def store(instance, name):
    Path(name).write_bytes(format_instance(instance, Path(name)))


def test_the_template_is_the_ward_and_survives_every_format():
    command("template", "a.xlsx")
    assert read_instance(Path("a.xlsx")).start > date.today()
    assert "start times are made up" in command("convert", "a.xlsx", "b.ros").stdout
    assert "has no dates" in command("convert", "b.ros", "c.txt").stdout
    assert read_instance(Path("c.txt")) == ward()


def test_a_workbook_from_a_sunday_is_solved_and_its_checkpoint_keeps_the_dates():
    store(replace(ward(), start=date(2027, 1, 31)), "a.xlsx")
    options = "--time-limit", "0.5s", "--checkpoint", "a.h5", "--output", "r.xlsx"
    cost = facts("a.xlsx", *options, ranks=SOME_RANKS)["cost"]
    command("export", "a.h5", "--output", "r.csv")
    assert "Employee,2027-01-31,2027-02-01" in Path("r.csv").read_text(encoding="utf-8-sig")
    command("convert", "r.xlsx", "r.roster", "--instance", "a.xlsx")
    assert [facts("check", "a.xlsx", name)["cost"] for name in ("r.csv", "r.roster")] == [cost] * 2
    assert_refused(command("convert", "a.xlsx", "a.txt"), "cannot hold a start on a Sunday")


def test_a_planners_file_is_never_replaced_unasked():
    store(ward(), "a.xlsx")
    before = Path("a.xlsx").read_bytes()
    assert_refused(command("template", "a.xlsx"), "--force")
    assert_refused(command("convert", "ward", "a.xlsx"), "--force")
    assert_refused(command("a.xlsx", "--output", "a.xlsx", ranks=SOME_RANKS), "holds an instance")
    assert Path("a.xlsx").read_bytes() == before


def test_the_largest_weights_give_an_exact_cost_and_a_warning_of_shortage():
    cover = [c._replace(required=MAX_REQUIRED, under=MAX_WEIGHT) for c in terms_of(ward()).cover]
    store(restated(ward(), cover=tuple(cover)), "a.txt")
    assert "more people than are free" in command("info", "a.txt").stderr
    result = facts("a.txt", "--sweeps", 300, "--output", "a.roster")
    least = (len(cover) * MAX_REQUIRED - 28 * len(ward().employees)) * MAX_WEIGHT
    assert least < result["cost"] == facts("check", "a.txt", "a.roster")["cost"]
    assert result["lower_bound"] <= result["cost"]
