import re
import zipfile
from functools import cache

import pytest

from parallel_roster.formats.instances.reading import parse_instance, read_instance
from parallel_roster.formats.rosters import parse_roster
from parallel_roster.problem.validator import check
from tests.benchmark import NOTTINGHAM, benchmark_file, needs_benchmark

pytestmark = needs_benchmark


def in_archive(pattern):
    with zipfile.ZipFile(NOTTINGHAM / "instances1_24solutions.zip") as archive:
        matches = filter(None, (re.fullmatch(f".*/{pattern}", name) for name in archive.namelist()))
        return [(match, archive.read(match[0])) for match in matches]


@cache
def both_forms(number):
    ((_, content),) = in_archive(rf"Instance{number}\.ros")
    return read_instance(benchmark_file(number)), parse_instance(content, "a.ros", "a")


@pytest.mark.slow
@pytest.mark.parametrize("number", range(1, 25))
def test_a_ros_file_is_the_same_problem_as_its_text(number):
    text, ros = both_forms(number)
    assert ros == text


@pytest.mark.parametrize(
    ("pattern", "count"),
    [
        pytest.param(r"Instance(\d+)\.Solution\.(\d+).*\.roster", 50, marks=pytest.mark.slow),
        (r"Instance(1?\d)\.Solution\.(\d+).*\.roster", 39),
        (r"Instance(\d+)_(\d+)\.txt", 2),
    ],
)
def test_the_rosters_score_the_cost_in_their_names(pattern, count):
    files = in_archive(pattern)
    assert len(files) == count
    for match, content in files:
        instance = both_forms(int(match[1]))[int(match[2]) % 2]  # the test above has them equal
        verdict = check(instance, parse_roster(content, match[0], instance))
        assert (verdict.cost, verdict.feasible) == (int(match[2]), True), match[0]
