"""The job scripts, with stand-ins for the scheduler. `make test-slurm` uses a real one."""

import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from parallel_roster.job.kernel_cache import MOST_WORKERS
from tests.commands import ENDLESS, finish, kill_all, launcher, posix_only, wait_until

pytestmark = posix_only

LAUNCH = Path(__file__).parents[2] / "launch"


@pytest.fixture
def submit(tmp_path):
    """Starts a script. Its calls of scontrol and qsub land in calls.txt."""
    for name in ("scontrol", "qsub"):
        Path(name).write_text(f'#!/bin/sh\necho {name} "$@" >>calls.txt\n')
        Path(name).chmod(0o755)
    Path("launch").symlink_to(LAUNCH)
    jobs = []

    def start(script, *arguments, **variables):
        environment = os.environ | {
            "PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}",
            "PYTHON": sys.executable,
            "LAUNCHER": " ".join(launcher()),
            "SLURM_NTASKS": "2",
            "SLURM_JOB_ID": "42",
        }
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        command = ["bash", LAUNCH / script, *arguments]
        jobs.append(subprocess.Popen(command, env=environment | variables, **pipes))
        return jobs[-1]

    yield start
    for job in jobs:
        kill_all(job)


@pytest.mark.slow
@pytest.mark.parametrize(("restarts", "requeued"), [("0", True), ("50", False)])
def test_a_warned_job_requeues_itself_but_not_for_ever(submit, restarts, requeued):
    arguments = (ENDLESS, "--time-limit", "1h", "--checkpoint", "my $(run).h5")
    job = submit("slurm.sh", *arguments, SLURM_RESTART_COUNT=restarts)
    wait_until(Path("my $(run).h5").exists, job)
    job.send_signal(signal.SIGUSR1)
    assert finish(job).returncode == 75
    assert [path.read_text() for path in Path().glob("calls.txt")] == [
        "scontrol requeue 42\n"
    ] * requeued


@pytest.mark.slow
def test_the_warning_reaches_the_ranks_through_a_launcher_that_passes_on_no_signal(submit):
    Path("deaf").write_text(f'#!/bin/sh\n{" ".join(launcher())} "$@"\nexit $?\n')
    arguments = (ENDLESS, "--time-limit", "1h", "--checkpoint", "a.h5")
    job = submit("slurm.sh", *arguments, LAUNCHER="sh deaf")
    wait_until(Path("a.h5").exists, job)
    job.send_signal(signal.SIGUSR1)
    assert finish(job).returncode == 75
    assert Path("a.roster").exists()
    assert not list(Path().glob(".stop*"))


@pytest.mark.parametrize("script", ["slurm.sh", "slurm-array.sh", "slurm-scale.sh"])
def test_a_task_of_an_array_requeues_only_itself(submit, script):
    Path("unfinished").write_text("#!/bin/sh\nexit 75\n")
    Path("unfinished").chmod(0o755)
    array = {"SLURM_ARRAY_JOB_ID": "42", "SLURM_ARRAY_TASK_ID": "7"}
    finish(submit(script, LAUNCHER="./unfinished", PYTHON="./unfinished", **array))
    assert Path("calls.txt").read_text() == "scontrol requeue 42_7\n"


def test_an_array_task_picks_its_instance_and_seed(submit):
    Path("instances").mkdir()
    Path("instances/instance3.txt").symlink_to(LAUNCH.parent / "instances" / "ward.txt")
    assert (
        finish(submit("slurm-array.sh", "--sweeps", "2", SLURM_ARRAY_TASK_ID="26")).returncode == 0
    )
    assert '"seed": 1' in Path("results/instance3-seed1.json").read_text()
    assert not Path("calls.txt").exists()


@pytest.mark.slow
def test_a_study_requeues_itself_at_the_end_of_its_job_and_then_finishes(submit):
    arguments = (ENDLESS, "--studies", "weak", "--repeats", "1", "--sweeps", "3")
    end = str(int(time.time()) + 5)
    cut = submit("slurm-scale.sh", *arguments, "--sweeps", "10000000", SLURM_JOB_END_TIME=end)
    assert finish(cut).returncode == 75
    assert Path("calls.txt").read_text() == "scontrol requeue 42\n"
    assert "2 ranks, measured" in finish(submit("slurm-scale.sh", *arguments)).stdout


@pytest.mark.parametrize(("status", "resubmitted"), [(75, True), (0, False), (2, False)])
def test_pbs_submits_again_only_an_unfinished_job(submit, tmp_path, status, resubmitted):
    Path("mpirun").write_text(f'#!/bin/sh\necho mpirun "$@"\nexit {status}\n')
    Path("mpirun").chmod(0o755)
    Path("nodes").write_text("a\na\nb\n")
    result = finish(submit("pbs.sh", PBS_O_WORKDIR=str(tmp_path), PBS_NODEFILE="nodes"))
    assert result.stdout.startswith("mpirun -n 3 ")
    assert "--wall-limit 04:00:00" in result.stdout
    assert (result.returncode, Path("calls.txt").exists()) == (status, resubmitted)


@pytest.mark.parametrize("script", ["slurm.sh", "slurm-array.sh"])
def test_a_single_task_has_the_memory_to_compile(script):
    (megabytes,) = re.findall(r"#SBATCH --mem-per-cpu=(\d+)M", (LAUNCH / script).read_text())
    assert int(megabytes) >= 500 + 330 * MOST_WORKERS
