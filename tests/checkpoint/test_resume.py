import json
import os
import shutil
import signal
import time
from pathlib import Path

import pytest

from parallel_roster.checkpoint.file import from_bytes
from tests.commands import (
    ENDLESS,
    SOME_RANKS,
    assert_refused,
    command,
    descendants,
    facts,
    finish,
    interrupt,
    posix_only,
    started,
    wait_until,
)

CHECKPOINT = Path("runs/a.h5")
WARD = ("ward", "--checkpoint", CHECKPOINT)
UNPROVABLE = (ENDLESS, "--checkpoint", CHECKPOINT)
LONG = (*UNPROVABLE, "--time-limit", "1h", "--json")
UNFINISHED = 75

STORED = Path(__file__).with_name("stored")


def test_a_finished_run_only_reports_until_its_limit_is_raised():
    first = facts(*UNPROVABLE, "--time-limit", "0.3s", ranks=SOME_RANKS)
    written = CHECKPOINT.read_bytes()
    assert facts(*UNPROVABLE, "--time-limit", "0.3s") == first | {"resumed": True}
    assert CHECKPOINT.read_bytes() == written

    longer = facts(*UNPROVABLE, "--time-limit", "0.6s")
    assert longer["resumed"]
    assert (longer["ranks"], longer["teams"]) == (1, 1)
    assert longer["cost"] <= first["cost"]
    assert longer["mutators"]["row"]["proposed"] > first["mutators"]["row"]["proposed"]
    assert facts("status", CHECKPOINT)["state"] == "finished"


def test_the_time_limit_counts_across_resumes():
    first = facts(*UNPROVABLE, "--time-limit", "0.5s")
    again = facts(*UNPROVABLE, "--time-limit", "0.4s")
    assert (again["sweeps"], again["stop_reason"]) == (first["sweeps"], "time_limit")


def test_another_runs_checkpoint_is_refused_and_fresh_sets_it_aside():
    facts(*WARD, "--sweeps", 2)
    written = CHECKPOINT.read_bytes()
    ward = Path(__file__).parents[2] / "instances" / "ward.txt"
    Path("b.txt").write_text(ward.read_text().replace("27,N,2", "27,N,3"))
    other = ("b.txt", "--checkpoint", CHECKPOINT, "--sweeps", 2, "--seed", 4, "--batch", 3)
    differences = ("differs in its cover", "--seed 0, not 4", "--batch 1, not 3", "--fresh")
    assert_refused(command(*other, ranks=SOME_RANKS), *differences)
    assert not facts(*other, "--fresh")["resumed"]
    assert Path("runs/a.old1.h5").read_bytes() == written


def test_a_file_that_is_no_checkpoint_is_left_alone():
    Path("notes.h5").write_text("my notes")
    assert_refused(command("ward", "--checkpoint", "notes.h5"), "notes.h5: not a sound checkpoint")
    assert Path("notes.h5").read_text() == "my notes"


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGUSR1"])
@pytest.mark.parametrize("ranks", [None, 2])
def test_a_signal_leaves_a_checkpoint_and_a_roster(name, ranks):
    with started(*LONG, ranks=ranks) as job:
        wait_until(CHECKPOINT.exists, job)
        # What a launcher does with a signal is its own affair, so this one goes to a single rank.
        os.kill(descendants(job.pid)[-1] if ranks else job.pid, signal.Signals[name])
        result = finish(job)
    assert result.returncode == UNFINISHED
    stored = facts("status", CHECKPOINT)
    assert (stored["state"], stored["stop_reason"]) == ("unfinished", "signal")
    assert facts("check", ENDLESS, "runs/a.roster")["cost"] == stored["cost"]


@pytest.mark.slow
@posix_only
def test_the_launcher_passes_on_a_schedulers_warning():
    with started(*LONG, ranks=2) as job:
        wait_until(CHECKPOINT.exists, job)
        job.send_signal(signal.SIGUSR1)
        assert finish(job).returncode == UNFINISHED


@pytest.mark.slow
@pytest.mark.parametrize("source", ["option", "slurm"])
def test_a_wall_limit_ends_the_launch_unfinished(source):
    slurm = {"SLURM_JOB_END_TIME": str(int(time.time()) + 6)}
    result = (
        command(*LONG, env=slurm) if source == "slurm" else command(*LONG, "--wall-limit", "3s")
    )
    assert result.returncode == UNFINISHED
    assert json.loads(result.stdout)["stop_reason"] == "wall_limit"


@pytest.mark.slow
def test_a_running_job_can_be_watched_but_not_joined():
    with started(*LONG, "--checkpoint-every", "0.1s") as job:
        wait_until(CHECKPOINT.exists, job)
        assert facts("status", CHECKPOINT)["state"] == "running"
        assert command("export", CHECKPOINT, "--output", "now.roster").returncode == 0
        assert facts("check", ENDLESS, "now.roster")["feasible"]
        assert_refused(command(*LONG, "--fresh"), f"in use by a running job (process {job.pid} ")
    assert "the job was killed" in command("status", CHECKPOINT).stdout


def test_a_roster_that_cannot_be_written_goes_elsewhere_and_the_job_stays_unfinished(tmp_path):
    with started(*LONG, "--output", "out/a.roster", env={"TMPDIR": str(tmp_path)}) as job:
        wait_until(CHECKPOINT.exists, job)
        Path("out").rmdir()
        Path("out").touch()
        interrupt(job)
        result = finish(job)
    (spare,) = tmp_path.glob("*.roster")
    assert_refused(
        result, f"{Path('out/a.roster')}: cannot be written", str(spare), exit_code=UNFINISHED
    )
    assert facts("check", ENDLESS, spare)["feasible"]


@posix_only  # Windows moves no folder in which a file is open
def test_the_search_outlives_its_folder():
    with started(*LONG, "--checkpoint-every", "0.3s") as job:
        wait_until(CHECKPOINT.exists, job)
        CHECKPOINT.parent.rename("moved")
        wait_until(CHECKPOINT.exists, job)
        wait_until(Path(f"{CHECKPOINT}.lock").exists, job)
        assert facts("status", CHECKPOINT)["state"] == "running"
        job.terminate()
        result = finish(job)
    assert result.returncode == UNFINISHED
    assert "warning: runs/a.h5: the checkpoint could not be written" in result.stderr


@pytest.mark.parametrize("method", ["guided", "descent", "genetic"])
def test_a_checkpoint_of_format_1_opens_and_goes_on(method):
    shutil.copy(STORED / f"1-{method}.h5", "old.h5")
    stored = facts("status", "old.h5")
    result = facts(
        STORED / "instance.txt", "--method", method, "--checkpoint", "old.h5", "--sweeps", 90
    )
    assert (stored["sweeps"], result["sweeps"], result["resumed"]) == (30, 90, True)
    assert result["cost"] <= stored["cost"]


def test_a_replan_of_format_1_opens_whole():
    content = (STORED / "1-replan.h5").read_bytes()
    run = from_bytes(content, "old.h5")
    first = run.instance.employees[0]
    assert (run.instance.change_penalty, run.instance.frozen_days) == (3, 1)
    assert (first.pins, first.history) == (((2, -1),), (-1, 0))
    assert (first.planned, run.state.best.cost) == ((0, 0, 0, -1, -1, -1, -1), 108)
