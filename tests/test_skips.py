"""The test run itself: where it finds its data, and what it says of skipped tests."""

from pathlib import Path

import pytest

from tests.commands import command

NEEDY = """
from tests.benchmark import needs_data

@needs_data("ros")
def test_first(): pass

@needs_data("ros")
def test_second(): pass
"""


def last_line(data):
    Path("test_needy.py").write_text(NEEDY)
    env = {"PARALLEL_ROSTER_TEST_DATA": data, "PYTHONPATH": str(Path(__file__).parents[1])}
    result = command("-p", "tests.conftest", "test_needy.py", program=("-m", "pytest"), env=env)
    return result.stdout.splitlines()[-1]


@pytest.mark.slow
def test_the_last_line_counts_skipped_tests_and_says_how_to_run_them():
    assert last_line("").startswith("Tests skipped: 2 (for 2, set PARALLEL_ROSTER_TEST_DATA to a")
    Path("data/ros").mkdir(parents=True)
    assert "2 passed" in last_line("data")
