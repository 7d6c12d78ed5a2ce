import math
import os
import shlex
import shutil
from pathlib import Path

import pytest

from parallel_roster.cli.scale import Ranks
from parallel_roster.problem.errors import InputError
from parallel_roster.studies.scale_report import write_report
from parallel_roster.studies.scale_runs import TIMES, ScaleRun, Setup, read_runs, write_runs
from parallel_roster.studies.speed_up import curves
from parallel_roster.studies.target import seconds_to_target
from tests.commands import assert_refused, command, facts, launcher

CSV = Path("scaling/runs.csv")


def quick():
    return "--repeats", 1, "--sweeps", 4, "--launcher", shlex.join(launcher())


def run(ranks, seconds, study="strong", kind="measured", repeat=0, cores=64, cost=5, name="ward"):
    batch = 2 * ranks if study == "weak" else 8
    setup = Setup(name, "sha256:0", "guided", study, kind, "", 10, ranks, batch, 1, repeat)
    return ScaleRun(
        setup, min(ranks, cores), 10, cost, seconds, "a laptop", ((0.5,) * len(TIMES),) * ranks
    )


@pytest.mark.slow
def test_a_study_goes_on_where_it_was():
    options = ("ward", "--methods", "descent", "--project", "2,32", *quick())
    assert command("scale", *options, "--studies", "strong").returncode == 0
    strong = read_runs(CSV)
    assert {(r.setup.kind, r.setup.ranks) for r in strong} >= {("measured", 2), ("simulated", 32)}
    assert len({found.cost for found in strong}) == 1

    second = command("scale", *options, "--target", 2000)
    assert "strong" not in second.stdout
    runs = read_runs(CSV)
    assert runs[: len(strong)] == strong
    assert [curve.study for curve in curves(runs)] == ["strong", "weak", "target"]
    assert all(len(r.times) == r.setup.ranks for r in runs if r.setup.kind == "measured")
    files = {"runs.csv", "summary.csv", "summary.md", "speed-up.png", "time.png"}
    assert set(os.listdir("scaling")) == files


@pytest.mark.slow
def test_more_ranks_than_cores_are_marked():
    too_many = os.cpu_count() + 1
    options = ("--methods", "genetic", "--studies", "weak", "--ranks", too_many)
    assert command("scale", "ward", *options, *quick()).returncode == 0
    assert curves(read_runs(CSV))[0].points[-1].speed_up is None
    assert f"| more ranks than cores | {too_many} |" in Path("scaling/summary.md").read_text()


def test_simulated_ranks_find_the_same_roster_and_need_no_mpi(monkeypatch):
    monkeypatch.setenv("MPI4PY_LIBMPI", "/no/libmpi.so")
    options = ("ward", "--sweeps", 80, "--batch", 4)
    plain = facts(*options)
    simulated = facts(*options, "--simulate", 5, 1000, 10, "--checkpoint", "b.h5")
    assert Path(plain["roster"]).read_bytes() == Path(simulated["roster"]).read_bytes()
    assert simulated["ranks"] == 5
    assert simulated["seconds"] > 80 * 3 * 0.001  # each sweep has rounds, of three hops each


def test_each_rank_accounts_for_its_time():
    result = facts("ward", "--sweeps", 100, "--batch", 4, "--profile", ranks=2)
    first, second = result["time_by_rank"]
    for time in (first, second):
        assert min(time[name] for name in TIMES if name != "checkpointing") > 0


def test_strong_scaling_is_by_the_median():
    runs = [run(1, seconds, repeat=n) for n, seconds in enumerate([9, 10, 30])]
    runs += [run(4, 4), run(4, 3, kind="ceiling"), run(8, 1, cores=4)]
    _, four, _, crowded = curves(runs)[0].points
    assert (four.speed_up, four.efficiency, four.of_ceiling) == (2.5, 0.625, 0.75)
    assert four.serial_fraction == pytest.approx(0.2)
    assert (crowded.speed_up, crowded.efficiency, crowded.serial_fraction) == (None,) * 3


def test_weak_scaling_counts_the_added_work_and_a_missed_target_has_no_speed_up():
    runs = [
        run(1, 8, "weak"),
        run(4, 10, "weak"),
        run(1, 8, "target"),
        run(4, 1, "target", cost=11),
    ]
    weak, target = (curve.points[-1] for curve in curves(runs))
    assert weak.efficiency == pytest.approx(0.8)
    assert (target.seconds, target.speed_up) == (math.inf, None)


def test_just_missing_a_target_hardly_changes_the_time_to_it():
    just_made, just_missed = [(1, 2000), (10, 1000)], [(1, 2000), (10, 1001), (30, 900)]
    assert seconds_to_target(just_made, 1000) == 10
    assert seconds_to_target(just_missed, 1000) == pytest.approx((20 * 10 + 30) / 21)
    assert seconds_to_target([(1, 1), (3, 0), (4, 0)], 0) == 3


@pytest.mark.parametrize("name", ["=1+1", "<b>|$x^$"])
def test_names_stay_text(name):
    runs = [run(1, 2.5, name=name), run(2, 1.5, name=name)]
    write_runs(CSV, runs)
    assert read_runs(CSV) == runs
    write_report(CSV.parent, runs)
    assert not any(text in Path("scaling/summary.csv").read_text() for text in (",=", ',"='))
    assert "<b>" not in Path("scaling/summary.md").read_text()


def test_stored_runs_open_also_as_a_spreadsheet_saves_them():
    shutil.copy(Path(__file__).with_name("formats") / "runs.csv", "runs.csv")
    runs = read_runs(Path("runs.csv"))
    assert {found.setup.kind for found in runs} == {"measured", "ceiling", "projected"}
    write_runs(CSV, [run(2, 1.5)])
    saved = CSV.read_text().replace(",", ";").replace(".", ",") + ";;;\n"
    CSV.write_text(saved, encoding="utf-16", newline="\r\n")
    assert read_runs(CSV) == [run(2, 1.5)]
    CSV.write_text(saved.replace("1,5", "soon"))
    with pytest.raises(InputError, match="line 2: seconds must be a number, not 'soon'"):
        read_runs(CSV)


@pytest.mark.parametrize("text", ["1,2,4,…,32", "1,...,32", "1 2 4 8 16 32"])
def test_dots_stand_for_doublings(text):
    assert Ranks()(text) == (1, 2, 4, 8, 16, 32)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--target", "2%"], "no best known cost"),
        (["--target", "soon"], "soon"),
        (["--ranks", "1,4000"], "the weak study is too large"),
        (["--studies", "strong", "--project", "5000"], "4096"),
        (["--launcher", "true", "--studies", "weak"], "did not run the solver"),
    ],
)
def test_a_study_that_cannot_be_made_is_refused(options, words):
    assert_refused(command("scale", "ward", *quick(), *options), words)


def test_a_simulation_that_would_not_fit_in_memory_is_refused():
    command("generate", "large.txt", "--staff", 100, "--days", 100, "--shifts", 50)
    result = command("scale", "large.txt", "--studies", "strong", "--project", 1024)
    assert_refused(result, "--project 1024", "the most is 1000")
