"""Fuzzes one parser with atheris: `python -m tests.formats.fuzz PARSER [libFuzzer's options]`.

Anything but a result, or an InputError that names the file, is a finding. The parser `page` is the
planner's server, which must answer every request, and go on showing the roster.
"""

import json
import os
import sys
import tempfile
import warnings
from contextlib import chdir, suppress
from datetime import date
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["parallel_roster"]):
    from parallel_roster.formats.common.cells import Sheet, SheetRow
    from parallel_roster.formats.common.mistakes import Place, Source
    from parallel_roster.formats.instances.library import load_instance
    from parallel_roster.formats.instances.reading import parse_instance
    from parallel_roster.formats.instances.workbook.reader import parse_workbook
    from parallel_roster.formats.rosters import format_roster, parse_roster, read_roster
    from parallel_roster.formats.rosters.comparison import compare
    from parallel_roster.formats.rosters.history import read_history
    from parallel_roster.formats.rosters.pins import read_pins
    from parallel_roster.formats.rosters.reading import read_any_roster
    from parallel_roster.problem.errors import InputError
    from tests.planner import fuzzing

from parallel_roster.formats.common.xlsx import parse_xlsx
from parallel_roster.formats.instances.workbook.templates import WORKPLACES, format_template
from parallel_roster.problem.roster import empty_roster
from parallel_roster.problem.validator import check
from tests.cases import CASES
from tests.clock.test_outputs import MONDAY, cafe
from tests.clock.wards import clock_ward, roster_within_times
from tests.formats.instances import (
    test_ros,
    test_ros_wards,
    test_text,
    test_workbook,
    test_workbook_rules,
)
from tests.formats.instances.inrc2 import tiny
from tests.formats.rosters import test_grid
from tests.general import random_ward

NAME = "fuzzed"
WARD = test_grid.INSTANCE
CAFE = cafe().build()  # has several duties a day


def attempt(parse, *arguments):
    try:
        parse(*arguments)
    except InputError as error:
        if not str(error).startswith(NAME):
            raise


def instance(content):
    found = parse_instance(content, NAME, NAME)
    check(found, empty_roster(found))


def roster_of(owner, content):
    check(owner, parse_roster(content, NAME, owner))


def roster(content):
    for owner in (WARD, CAFE):
        attempt(roster_of, owner, content)


def without_instance(content):
    """As pins, as a history, and compared with itself."""
    Path(NAME).write_bytes(content)
    for read in (read_pins, read_history):
        with suppress(InputError):
            read(Path(NAME), WARD)
    assert not compare(*[read_any_roster(Path(NAME))] * 2).changes


def workbook(content):
    """Changed bytes seldom pass a zip's checksums, so the cells are fuzzed as plain text."""
    source, sheets = Source(NAME), []
    for page in content.decode(errors="replace").split("\f"):
        title, *lines = page.split("\n")
        place = Place(source, sheet=title or "?")
        texts = ([cell.strip() for cell in line.split("\t")] for line in lines)
        sheets.append(
            Sheet(place, [SheetRow(place._replace(line=n), t) for n, t in enumerate(texts, 1)])
        )
    found = parse_workbook(sheets, source, NAME)
    check(found, empty_roster(found))


def inrc2_file(ending):
    """A parser of one of the made-up scenario's files, and its sample. The others stay right."""
    (name,) = (name for name in tiny.FILES if name.endswith(ending))

    def parse(content):
        Path(NAME).mkdir(exist_ok=True)
        with chdir(NAME):
            tiny.write_files()
            Path(name).write_bytes(content)
        found = load_instance(f"{NAME}/instances/{tiny.NAME}")
        check(found, empty_roster(found))
        check(found, read_roster(Path(NAME, "solution"), found))
        assert not compare(*[read_any_roster(Path(NAME, "solution"))] * 2).changes

    return parse, [tiny.FILES[name].encode()]


def as_text(sheets):
    def line(row):
        return "\t".join(str(c) if isinstance(c, str | int | float | date) else "" for c in row)

    pages = ("\n".join([title, *map(line, rows)]) for title, rows in sheets.items())
    return "\f".join(pages).encode()


def saved_as_text(content):
    sheets = parse_xlsx(content, Source(NAME))
    return as_text({sheet.place.sheet: [row.texts for row in sheet.rows] for sheet in sheets})


def cases(pattern):
    return [path.read_bytes() for path in sorted(CASES.glob(pattern))]


GRIDS = [
    *(text.encode() for text in test_grid.AS_SAVED.values()),
    b"Name,1,2,3,4,5,6,7,8\nAnn,Lunch+Dinner,,Lunch,,,,,\nBo,,Dinner,,,,,,\n",
    b"Date,Lunch,Dinner\n" + b"".join(b"2027-03-0%d,Ann,Ann; Bo\n" % day for day in range(1, 9)),
]
XML_ROSTERS = [
    format_roster(WARD, parse_roster(GRIDS[0], NAME, WARD)),
    format_roster(CAFE, roster_within_times(CAFE, 0)),
]
WARDS = [
    *(random_ward(seed, 3, 8, history=True, extras=True) for seed in range(9)),
    *(clock_ward(seed, 3, 8, extras=True) for seed in range(9)),
]
ROS_WARDS = [test_ros_wards.text_of(parts).encode() for parts, _ in test_ros_wards.CASES.values()]
WORKBOOKS = [
    *map(as_text, [*test_workbook.AS_SAVED.values(), test_workbook_rules.WARD]),
    *(saved_as_text(format_template(workplace, MONDAY)) for workplace in WORKPLACES),
    *map(saved_as_text, cases("*.xlsx")),
]
PARSERS = {
    "text": (instance, test_text.AS_SAVED.values()),
    "ros": (instance, [*test_ros.AS_SAVED.values(), *ROS_WARDS, *cases("*.ros")]),
    "json": (instance, [json.dumps(ward).encode() for ward in WARDS]),
    "workbook": (workbook, WORKBOOKS),
    "scenario": inrc2_file("Sc-tiny.txt"),
    "history": inrc2_file("H0-tiny-0.txt"),
    "week": inrc2_file("WD-tiny-0.txt"),
    "solution": inrc2_file("sol-week0.txt"),
    "page": (fuzzing.send, fuzzing.SAMPLES),
    "roster": (roster, XML_ROSTERS),
    "grid": (roster, GRIDS),
    "loose": (without_instance, [*GRIDS, *XML_ROSTERS, b"Name,Date,Shift\nBo,1,off\n"]),
}


def main():
    parse, samples = PARSERS[sys.argv[1]]
    warnings.simplefilter("ignore")

    corpus = Path(tempfile.mkdtemp(prefix=f"fuzz-{sys.argv[1]}-"))
    for number, sample in enumerate(samples):
        (corpus / str(number)).write_bytes(sample)
    os.chdir(tempfile.mkdtemp())
    options = ["-timeout=10", "-verbosity=0", "-print_final_stats=1", f"-artifact_prefix={corpus}/"]
    atheris.Setup([sys.argv[0], str(corpus), *options, *sys.argv[2:]], partial(attempt, parse))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
