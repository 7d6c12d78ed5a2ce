"""A checkpoint goes from Windows to Linux and back. `make test-windows` runs this on Linux."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from tests.commands import TIMEOUT_SECONDS, facts

WINDOWS_PYTHON = os.environ.get("WINDOWS_PYTHON")


def facts_on_windows(*arguments):
    words = [WINDOWS_PYTHON, "-m", "parallel_roster", *map(str, arguments), "--json"]
    result = subprocess.run(words, capture_output=True, text=True, timeout=TIMEOUT_SECONDS)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


@pytest.mark.skipif(not WINDOWS_PYTHON, reason="run `make test-windows`")
@pytest.mark.timeout(3 * TIMEOUT_SECONDS)
@pytest.mark.parametrize("instance", ["ward", "shop"])
def test_a_run_that_crosses_twice_ends_as_one_that_stays(instance):
    crossing = (instance, "--checkpoint", "crossing.h5", "--sweeps")
    legs = [
        facts_on_windows(*crossing, 10),
        facts(*crossing, 20),
        facts_on_windows(*crossing, 30),
    ]
    assert [(leg["resumed"], leg["sweeps"]) for leg in legs] == [
        (False, 10),
        (True, 20),
        (True, 30),
    ]
    assert facts("check", instance, "crossing.roster")["cost"] == legs[-1]["cost"]

    staying = (instance, "--checkpoint", "staying.h5", "--sweeps")
    for sweeps in (10, 20, 30):
        facts(*staying, sweeps)
    assert Path("crossing.roster").read_bytes() == Path("staying.roster").read_bytes()
