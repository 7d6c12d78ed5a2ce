from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.benchmark import benchmark_file, needs_benchmark
from tests.commands import WINDOWS, assert_refused, command, facts

WARD = Path(__file__).parents[2] / "instances" / "ward.txt"


@needs_benchmark
@pytest.mark.parametrize(("number", "exponent"), [(1, 33), (13, 4296), (20, 7690), (24, 82910)])
def test_info_gives_the_papers_brute_force_figure(number, exponent):
    assert facts("info", benchmark_file(number))["brute_force_exponent"] == exponent


def test_plot_draws_several_runs_and_names_stay_text():
    name = "_$^$&" if WINDOWS else r"_$\oops$<b>"
    Path(f"{name}.txt").write_text(WARD.read_text())
    costs = [
        facts(f"{name}.txt", "--sweeps", 30, "--seed", seed, "--checkpoint", f"{seed}.h5")["cost"]
        for seed in (1, 2)
    ]
    assert command("plot", "1.h5", "2.h5", "--output", "a.SVG").returncode == 0
    assert ElementTree.parse("a.SVG").getroot().tag.endswith("svg")
    assert f"seed 2, 1 rank: {costs[1]:,}" in Path("a.SVG").read_text()
    assert command("plot", "1.h5").returncode == 0
    assert Path("convergence.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name", ["plot", "status", "export"])
def test_a_missing_checkpoint_is_named(name):
    assert_refused(command(name, "none.h5"), "none.h5: cannot be read")


def test_doctor_reports_on_the_whole_job():
    report = facts("doctor", ranks=3)
    assert "MPI" in report["library"]
    assert list(report["hosts"].values()) == [3]
    assert report["round_trip_seconds"] > 0
    assert all(Path(cache["folder"]).is_dir() for cache in report["kernel_cache"].values())
