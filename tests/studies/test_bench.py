import math
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from parallel_roster.formats.instances.nottingham import _BY_FINGERPRINT
from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.studies import inrc2
from parallel_roster.studies.comparison import markdown
from parallel_roster.studies.results import BenchRun, Trial, read_results, write_results
from parallel_roster.studies.standings import compare
from parallel_roster.studies.wards import WardCosts, wards_in
from tests.benchmark import SHARED, benchmark_file, needs_benchmark, needs_data
from tests.cases import CASES
from tests.commands import assert_refused, command, facts, launcher

CSV = Path("results/results.csv")
INSTANCE_1 = f"sha256:{next(iter(_BY_FINGERPRINT))[:12]}"


def quick():
    return "--time-limits", "0.2s", "--launcher", shlex.join(launcher())


def result(cost, seed=0, name="instance1", method="guided"):
    return BenchRun(Trial(name, INSTANCE_1, method, 2, 60.0, seed), cost, 1.5, "a laptop")


def peer(name, code):
    return "--peer", f"{name}={shlex.join([sys.executable, '-c', code])}"


@pytest.mark.slow
def test_a_bench_goes_on_where_it_was_and_takes_in_peers():
    assert command("bench", "ward", "--seeds", "0", *quick()).returncode == 0
    (first,) = read_results(CSV)
    (roster,) = Path("results/runs").glob("ward-*-guided-2x0.2s-seed0.roster")
    assert first.cost == facts("check", "ward", roster)["cost"]

    second = command("bench", "ward", "--seeds", "0,1", *quick(), *peer("idle", "pass"))
    assert "guided, seed 0" not in second.stdout
    results = read_results(CSV)
    assert results[0] == first
    assert [found.cost is None for found in results] == [False, True, False, True]
    assert "| none |" in Path("results/results.md").read_text()
    assert Path("results/results.png").stat().st_size > 0


def test_a_roster_that_breaks_a_rule_is_not_counted():
    cheat = peer("cheat", "import sys; open(sys.argv[-1][9:], 'w').write('<Roster/>')")
    assert_refused(command("bench", "ward", "--seeds", "0", *quick(), *cheat), "breaks a hard rule")
    assert [found.trial.method for found in read_results(CSV)] == ["guided"]


@pytest.mark.slow
@pytest.mark.skipif(not find_spec("ortools"), reason="no ortools: install the bench extra")
def test_the_objective_of_the_cp_sat_model_is_the_validators_cost():
    program = [sys.executable, "-m", "tests.studies.cp_sat_agreement"]
    subprocess.run(program, cwd=Path(__file__).parents[2], check=True, timeout=200)


@needs_benchmark
def test_a_run_may_end_at_the_published_optimum():
    options = ("--seeds", 0, "--ranks", 1, "--time-limits", "1h", "--stop-at-optimum")
    assert command("bench", benchmark_file(1), *options).returncode == 0
    assert read_results(CSV)[0].cost == 607


def test_the_table_gives_medians_gaps_and_published_results():
    results = [result(cost, seed) for seed, cost in enumerate([607, 700, 613])]
    results += [result(cost, seed, method="peer") for seed, cost in enumerate([607, None])]
    assert list(compare(results)[0].costs.values()) == [613, math.inf]
    assert "| instance1 | 607 | 613 (+0.99%) | none | 607 | 607 | 607 | 607 |  |" in markdown(
        results
    )


def test_a_cost_is_proved_by_most_seeds_and_otherwise_shows_its_bound():
    def page(*bounds):
        return markdown([result(607, s)._replace(lower_bound=b) for s, b in enumerate(bounds)])

    assert "| 607, proved |" in page(607, 600, 607)
    assert "| 0.00% | 1 |" in page(607, 600, 607)
    assert "| 607, bound 600 |" in page(607, 600)


@pytest.mark.parametrize("name", ["=1+1", "'quoted", "<b>|x"])
def test_names_stay_text(name):
    write_results(CSV, [result(700, name=name)])
    assert read_results(CSV) == [result(700, name=name)]
    assert "\n=" not in CSV.read_text()
    assert "<b>" not in markdown(read_results(CSV))


def test_inrc2_has_a_table_of_its_own_against_the_best_seen():
    name, best, fingerprint = (
        Path(inrc2.__file__).with_suffix(".csv").read_text().split()[1].split(",")
    )
    trial = Trial("renamed", f"sha256:{fingerprint[:12]}", "guided", 2, 60.0, 0)
    run = BenchRun(trial, int(best) + 68, 1.5, "a laptop")
    assert name == inrc2.bench_names()[0]
    nottingham, own = markdown([result(607), run]).split("## INRC-II")
    assert "| renamed | 1,360 | 1,428 (+5.00%) |" in own
    assert "| 0 of 1 | 0 | 5.00% | 5.00% |" in own
    assert "| 1 of 1 | 0 | 0.00% | 0.00% |" in nottingham
    assert "best known" not in own


@needs_data("ros")
def test_a_real_ward_is_known_by_its_content_and_measured_against_its_optimum():
    fingerprint = read_instance(SHARED / "ros" / "ORTEC01.ros").fingerprint
    run = BenchRun(Trial("mine", f"sha256:{fingerprint[:12]}", "guided", 2, 60.0, 0), 297, 1, "a")
    nottingham, own = markdown([result(607), run]).split("## Real wards")
    assert "| mine | 270 | 297 (+10.00%) |" in own
    assert "mine" not in nottingham


@pytest.mark.slow
@needs_data("ros")
def test_every_published_ward_is_read_and_known():
    for file, cost in wards_in(SHARED / "ros").items():
        known = WardCosts().of(read_instance(Path(file)).fingerprint)
        assert known is not None
        assert cost in (None, known)


@pytest.mark.slow
def test_a_folder_of_wards_is_run_against_the_costs_that_it_lists():
    Path("wards").mkdir()
    for name in ("after-midnight", "seconds"):
        shutil.copy(CASES / f"{name}.ros", "wards")
    Path("wards/published.csv").write_text("Instance;Best_known\nafter-midnight;0\nSeconds;0\n")
    result = command("bench", "wards", "--seeds", 0, "--ranks", 1, "--time-limits", "5s")
    assert result.returncode == 0, result.stderr
    page = Path("results/results.md").read_text(encoding="utf-8")
    assert "| after-midnight | 0 | 0, proved |" in page
    assert "| seconds | 0 | 0, proved |" in page
    assert "| 2 of 2 |" in page
