import csv
import re
import warnings

import pytest
from hypothesis import given, strategies

from parallel_roster.formats.instances.library import EXAMPLES
from parallel_roster.formats.instances.nottingham import recognise
from parallel_roster.formats.instances.reading import parse_instance, read_instance
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.instance import Instance, Shift
from parallel_roster.problem.terms import Cover, Request, terms_of
from tests.benchmark import NOTTINGHAM, benchmark_file, needs_benchmark
from tests.terms import Person, ShiftType, in_terms

TEXT = """\
SECTION_HORIZON
7
SECTION_SHIFTS
E,480,
N,600,E
SECTION_STAFF
Zoë,E=7|N=2,2400,960,5,2,2,1
Bo,N=0,1920,0,4,1,1,0
SECTION_DAYS_OFF
Zoë,3,1
SECTION_SHIFT_ON_REQUESTS
Bo,2,E,3
SECTION_SHIFT_OFF_REQUESTS
Zoë,0,N,2
SECTION_COVER
0,E,1,100,1
6,N,-0,50,2
"""
EXPECTED = in_terms(
    days=7,
    shifts=(Shift("E", 480), ShiftType("N", 600, (0,))),
    employees=(
        Person("Zoë", (7, 2), 2400, 960, 5, 2, 2, 1, (1, 3)),
        Person("Bo", (7, 0), 1920, 0, 4, 1, 1, 0),
    ),
    cover=(Cover(0, 0, 1, 100, 1), Cover(6, 1, 0, 50, 2)),
    on_requests=(Request(1, 2, 0, 3),),
    off_requests=(Request(0, 0, 1, 2),),
)
AS_SAVED = {
    "clean": TEXT.encode(),
    **{
        name: TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "windows line ends": TEXT.replace("\n", "\r\n").encode(),
    "old mac line ends": TEXT.replace("\n", "\r").encode(),
    "semicolons": TEXT.replace(",", ";").encode(),
    "tabs": TEXT.replace(",", "\t").encode(),
    "spaces": TEXT.replace(",", " , ").replace("|", " | ").replace("=", " = ").encode(),
    "quotes": re.sub(r"[^,\n]+", r'"\g<0>"', TEXT).encode(),
    "trailing separators": TEXT.replace("\n", ",,,\n,,,,\n").encode(),
    "title": f"Ward 7, March\n\n{TEXT}".encode(),
    "letter case": TEXT.replace("SECTION", "Section").replace("Bo,2,E", "BO,2,e").encode(),
    "decimals": TEXT.replace(",100,", ",100.0,").encode(),
    "sections reversed": "".join(
        f"SECTION{part}" for part in TEXT.split("SECTION")[:0:-1]
    ).encode(),
}


def parse(content):
    return parse_instance(content, "ward.txt", "ward")


@pytest.mark.filterwarnings("ignore:.*read as Windows-1252")
@pytest.mark.parametrize("form", AS_SAVED)
def test_a_file_reads_the_same_however_it_was_saved(form):
    assert parse(AS_SAVED[form]) == EXPECTED


@pytest.mark.filterwarnings("ignore:.*the cover stops")
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\n7\n", "\n1000000000\n", "line 2: the horizon must be between 1 and 5,000"),
        ("N,600,E", "N,600,X", "line 5: unknown shift 'X'"),
        ("N,600,E", "E,600,E", "line 5: shift 'E' is listed twice"),
        ("N,600,E", "N,ten,E", "line 5: the length in minutes must be a whole number, not 'ten'"),
        ("2400,960", "900,960", "line 7: the minimum of 16 h is above the maximum of 15 h"),
        ("2400,960", "2.400,960", "line 7: MaxTotalMinutes must be a whole number"),
        ("E=7|N=2", "E7", "line 7: MaxShifts holds pairs such as E=14"),
        ("Zoë,3,1", "Zoe,3,1", "line 10: unknown employee 'Zoe'; did you mean 'Zoë'?"),
        ("Zoë,3,1", "Zoë,7", "line 10: the day (counted from 0) must be between 0 and 6, not 7"),
        ("Bo,2,E,3", "Bo,2,E,-3", "line 12: the weight must be between 0 and"),
        ("6,N,-0,50,2", "6,N,0", "line 17: expected 5 fields"),
        ("6,N,-0", "0,E,2", "line 17: the cover of shift 'E' on day 0 is given twice"),
        ("_DAYS_OFF", "_DAY_OFF", "line 9: unknown section 'SECTION_DAY_OFF'; did you mean"),
    ],
)
def test_a_mistake_is_named_with_its_line(old, new, message):
    with pytest.raises(InputError, match=re.escape(f"ward.txt, {message}")):
        parse(TEXT.replace(old, new).encode())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b"Dear all,", "no SECTION_HORIZON"),
        (TEXT.replace("Bo,2", "Bo\0,2").encode(), "line 12: not a text file"),
        (TEXT.partition("SECTION_COVER")[0].encode(), "SECTION_COVER is missing"),
        (b"PK\x03\x04\x00\x00", "not a sound .xlsx workbook"),
    ],
)
def test_a_file_that_is_no_instance_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        parse(content)


def test_all_mistakes_come_in_one_message_in_the_order_of_the_file():
    text = TEXT.replace("Bo,2,E,3", "Bob,9,E,3").replace("N,600,E", "N,-600,E")
    with pytest.raises(InputError) as caught:
        parse(text.encode())
    heading, *lines = str(caught.value).splitlines()
    assert heading == "ward.txt has 3 mistakes:"
    assert [re.search(r"line (\d+)", line)[1] for line in lines] == ["5", "12", "12"]


def test_a_file_cut_short_at_any_line_is_noticed():
    lines = (EXAMPLES / "ward.txt").read_bytes().rstrip().splitlines(keepends=True)
    with warnings.catch_warnings(action="error"):
        for kept in range(len(lines)):
            with pytest.raises((InputError, InputWarning), match=r"cut short|empty|no SECTION"):
                parse(b"".join(lines[:kept]))
        assert len(terms_of(parse(b"".join(lines[:-1]) + b"# End")).cover) == 28 * 3 - 1


def test_a_code_page_is_never_guessed_in_silence(monkeypatch):
    content = TEXT.replace("Zoë", "Pejčinović").encode("cp1250")
    with pytest.warns(InputWarning, match="line 7: .* If 'Pejèinoviæ' is wrong"):
        parse(content)
    monkeypatch.setenv("PARALLEL_ROSTER_ENCODING", "cp1250")
    assert parse(content).employees[0].name == "Pejčinović"


@pytest.mark.filterwarnings("ignore")
@given(strategies.integers(0, len(TEXT)), strategies.integers(0, 5), strategies.binary(max_size=4))
def test_damage_ends_in_an_instance_or_a_message(at, cut, inserted):
    content = TEXT.encode()
    try:
        outcome = parse(content[:at] + inserted + content[at + cut :])
    except InputError as error:
        outcome = str(error)
    assert isinstance(outcome, Instance) or outcome.startswith("ward.txt")


@needs_benchmark
def test_the_benchmark_is_recognised_by_content():
    with (NOTTINGHAM / "published.csv").open() as file:
        for row in csv.DictReader(file):
            found = recognise(read_instance(benchmark_file(row["instance"])))
            assert found == (int(row["instance"]), int(row["best_known"]))
    edited = benchmark_file(1).read_bytes().replace(b",100,1", b",100,2", 1)
    assert recognise(parse_instance(edited, "Instance1.txt", "Instance1")) is None
