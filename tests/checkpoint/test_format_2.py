"""A stored checkpoint of the general search, which every later version must go on from."""

import shutil
from pathlib import Path

import parallel_roster as pr
from parallel_roster.checkpoint.file import from_bytes
from parallel_roster.solver.proof.appraiser import proven_bound

STORED = Path(__file__).with_name("stored")


def test_its_bound_is_still_proved_and_it_resumes():
    stored = from_bytes((STORED / "2-general.h5").read_bytes(), "stored")
    bound = stored.state.bound
    assert proven_bound(stored.instance, bound.proof) == bound.value > 0

    shutil.copy(STORED / "2-general.h5", "old.h5")
    result = pr.solve(pr.read(STORED / "general.json"), sweeps=200, checkpoint="old.h5")
    assert result.sweeps > stored.state.sweeps
    assert result.feasible
    assert bound.value <= result.cost <= stored.state.best.cost
