import csv
import io
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given, settings, strategies

import parallel_roster as pr
from parallel_roster.formats.instances.reading import format_instance, parse_instance, read_instance
from parallel_roster.formats.instances.ros.writer import ros_obstacles
from parallel_roster.formats.instances.text_writer import text_obstacles
from parallel_roster.formats.rosters import format_roster, parse_roster, read_roster
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.roster import OFF
from parallel_roster.problem.validator import check
from tests.builders import planted_instance, random_instance, seeds
from tests.terms import restated

STORED = Path(__file__).with_name("stored")
AWKWARD = [
    *("=1+1", "<b>", "+44", "-", "@home", "'quoted", "'=x", 'say "hi"', "a,b", "a;b", "a b", "a|b"),
    *("Zoë", "夜", "007", "1.5", "2027-02-01", "TRUE", "#N/A", "&amp;", "]]>", "x", "X", "off"),
    *("Mon", "1", "0", "Employee", "Name", "_x0041_", "a=b", "</Shift>", "SECTION_STAFF", "$"),
]
OBSTACLES = {".txt": text_obstacles, ".ros": ros_obstacles, ".xlsx": lambda _: ()}


def renamed(instance, staff, shifts):
    return restated(
        instance,
        employees=tuple(e._replace(name=n) for e, n in zip(instance.employees, staff, strict=True)),
        shifts=tuple(s._replace(name=n) for s, n in zip(instance.shifts, shifts, strict=True)),
    )


@strategies.composite
def instances(draw):
    names = strategies.lists(strategies.sampled_from(AWKWARD), min_size=1, max_size=3, unique=True)
    staff, shifts = draw(names), draw(names)
    lengths = [draw(strategies.sampled_from([0, 450, 480, 487, 1440, 2000])) for _ in shifts]
    instance = random_instance(draw(seeds), len(staff), draw(strategies.integers(1, 16)), lengths)
    return renamed(instance, staff, shifts)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", OBSTACLES)
@settings(max_examples=60)
@given(instance=instances())
def test_an_instance_round_trips(suffix, instance):
    if suffix == ".txt":
        instance = restated(instance, start=None)
    assume(not any(OBSTACLES[suffix](instance)))
    again = parse_instance(format_instance(instance, Path(f"a{suffix}")), "a", "a")
    assert again == instance
    assert again.start == instance.start or not instance.start


@pytest.mark.parametrize("suffix", [".roster", ".csv", ".tsv", ".xlsx"])
@settings(max_examples=60)
@given(instance=instances(), seed=seeds)
def test_a_roster_round_trips(suffix, instance, seed):
    shape = len(instance.employees), instance.days
    roster = np.random.default_rng(seed).integers(OFF, len(instance.shifts), shape, np.int16)
    content = format_roster(instance, roster, suffix, may_break_rules=True)
    assert parse_roster(content, "a", instance).tolist() == roster.tolist()


@pytest.mark.parametrize("suffix", [".roster", ".csv", ".tsv", ".xlsx"])
def test_so_does_an_empty_roster_of_someone_named_like_the_heading(suffix):
    instance = renamed(random_instance(0, 1, 3, [480]), ["Employee"], ["E"])
    content = format_roster(instance, np.full((1, 3), OFF), suffix, may_break_rules=True)
    assert parse_roster(content, "a", instance).tolist() == [[OFF] * 3]


def test_no_name_becomes_a_formula_or_markup():
    instance, roster = planted_instance(0, 2, 9, [480, 600])
    instance = renamed(instance, ["=1+1", "<b>"], ["@SUM(1)", "=2+2"])
    for content in (
        format_instance(instance, Path("a.xlsx")),
        format_roster(instance, roster, ".xlsx"),
    ):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = [name for name in archive.namelist() if "styles" not in name]
            xml = b"".join(map(archive.read, parts))
        assert b"=1+1" in xml
        assert b"<f>" not in xml
        assert b"<b>" not in xml
    for content in (format_instance(instance, Path("a.ros")), format_roster(instance, roster)):
        assert b"&lt;b&gt;" in content
    for suffix, separator in ((".csv", ","), (".tsv", "\t")):
        lines = format_roster(instance, roster, suffix).decode().splitlines()
        cells = {cell for row in csv.reader(lines, delimiter=separator) for cell in row}
        assert "'=2+2" in cells
        assert not any(cell.startswith(("=", "@")) for cell in cells)


@pytest.mark.parametrize(
    ("suffix", "seed", "shift", "message"),
    [
        (".txt", 4, "E", "a start on a Friday"),
        (".txt", 0, "E|L", "'|' separates shifts"),
        (".txt", 0, "#1", "taken for a comment"),
        (".ros", 0, "$", "the shift name '\\$'"),
        (".pdf", 0, "E", "one of .txt, .ros, .xlsx"),
    ],
)
def test_a_format_says_what_it_cannot_hold(suffix, seed, shift, message):
    instance = renamed(random_instance(seed, 1, 7, [480]), ["Ann"], [shift])
    with pytest.raises(InputError, match=message):
        format_instance(instance, Path(f"a{suffix}"))


@pytest.mark.parametrize("instance_file", ["instance.txt", "instance.ros", "instance.xlsx"])
@pytest.mark.parametrize(
    "suffix", [".roster", "-with-period.roster", ".csv", ".tsv", ".xlsx", "-formatted.xlsx"]
)
def test_stored_files_still_open(instance_file, suffix):
    instance = read_instance(STORED / instance_file)
    verdict = check(instance, read_roster(STORED / f"roster{suffix}", instance))
    assert (instance.fingerprint[:12], verdict.cost, verdict.feasible) == (
        "01faf38c02a2",
        66,
        True,
    )


@pytest.mark.parametrize(
    ("name", "fingerprint"), [("clock.xlsx", "2392ac1a38fd"), ("clock.json", "7bbdc55c3181")]
)
def test_stored_files_by_the_clock_still_open(name, fingerprint):
    instance = pr.read(STORED / name)
    verdict = pr.check(instance, roster := pr.read(STORED / "clock-roster.xlsx", instance))
    assert (instance.fingerprint[:12], verdict.cost, verdict.feasible) == (fingerprint, 6371, True)
    calendar = (STORED / "clock-Ann.ics").read_bytes()
    Path("c-Ann.ics").write_bytes(calendar)
    pr.write("c.ics", instance, roster)
    assert Path("c-Ann.ics").read_bytes() == calendar  # each event is known, and has not changed
