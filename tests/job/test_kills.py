"""SIGKILL at random moments must not change the roster. `make test-kills` does it 100 times."""

import itertools
import os
import random
import re
import time
from pathlib import Path

import h5py
import pytest

from tests.commands import SOME_RANKS, descendants, facts, kill_all, started, wait_until

KILLS = int(os.environ.get("KILLS", "2"))
CHECKPOINT = Path("killed.h5")
# Each stretch of sweeps takes some tenths of a second. The spare ones are for fast machines.
STRETCHES = KILLS + 4
RUNS = {
    "guided": ("--batch", 4, "--teams", 2, "--sweeps", 800 * STRETCHES),
    "descent": ("--method", "descent", "--sweeps", 30 * STRETCHES),
    "genetic": ("--method", "genetic", "--sweeps", 1000 * STRETCHES),
}


def ward_with_a_gap():
    """With requests ten times as heavy, no bound meets the cost and ends the run early."""
    ward = (Path(__file__).parents[2] / "instances" / "ward.txt").read_text()
    Path("gap.txt").write_text(re.sub(r"(?m)^\w+,\d+,[A-Z],\d$", r"\g<0>0", ward))
    return "gap.txt"


def written_at():
    try:
        return CHECKPOINT.stat().st_mtime_ns
    except FileNotFoundError:
        return None


def is_being_written():
    return any(Path().glob(f"{CHECKPOINT}.*.tmp"))


def whole_state(path, with_proof):
    """All that is stored but the times."""
    with h5py.File(path) as file:
        arrays = {
            (number, name): array[:3] if name.startswith("tally") else array[()]
            for number, team in file["teams"].items()
            for name, array in team.items()
        }
        if with_proof:
            arrays |= {name: array[()] for name, array in file["bound/proof"].items()}
        return {name: array.tobytes() for name, array in arrays.items()}


@pytest.mark.timeout(200 + 20 * KILLS)
@pytest.mark.slow
@pytest.mark.parametrize("method", ["guided", "descent", "genetic"])
def test_kills_and_resumes_on_other_ranks_end_on_the_same_roster(method):
    arguments, dice = (ward_with_a_gap(), "--seed", 5, *RUNS[method]), random.Random(0)
    whole = facts(*arguments, "--checkpoint", "whole.h5")

    arguments += ("--checkpoint", CHECKPOINT, "--checkpoint-every", "0.01s")
    half_written = 0
    for kill, ranks in zip(range(KILLS), itertools.cycle((2, 3, 1) if SOME_RANKS else (None,))):
        before = written_at()
        with started(*arguments, ranks=ranks) as job:
            wait_until(lambda before=before: written_at() not in (before, None), job)
            family = descendants(job.pid) if ranks else None
            time.sleep(dice.uniform(0.02, 0.15))
            if kill % 2:
                wait_until(is_being_written, job)
            kill_all(job, family)
        half_written += is_being_written()
    print(f"{half_written} of {KILLS} kills fell in the middle of a write")

    resumed = facts(*arguments, ranks=SOME_RANKS)
    assert resumed["resumed"]
    assert Path(resumed["roster"]).read_bytes() == Path(whole["roster"]).read_bytes()
    with_proof = method == "guided"  # the other methods give the bound a share of their time
    assert whole_state(CHECKPOINT, with_proof) == whole_state("whole.h5", with_proof)
    assert not is_being_written()
