"""`make results`, with a stand-in for the solves."""

import subprocess

import pytest

from benchmarks.results import commits, pages, solves
from parallel_roster.studies.results import BenchRun, read_results
from tests.studies.test_bench import result


@pytest.fixture
def made(monkeypatch, tmp_path):
    """The seeds that are run. Seed n costs `costs[n]`, and only the machine "new" is current."""
    seeds, costs = [], [5, 5, 5]

    def run(_, trial, *__):
        seeds.append(trial.seed)
        return BenchRun(trial, costs[trial.seed], 1.0, "new")

    monkeypatch.setattr(solves.TrialRunner, "run", run)
    monkeypatch.setattr(solves, "RESULTS", tmp_path / "results.csv")
    monkeypatch.setattr(solves, "stands", lambda machine, _: machine == "new")
    return seeds, costs


WARD = solves.InstanceSet(lambda: ["ward"], seconds=1)


@pytest.mark.parametrize(("costs", "seeds"), [([5, 5, 9], [0, 1]), ([5, 6, 5], [0, 1, 2])])
def test_a_third_seed_is_run_only_if_it_matters_and_none_twice(made, costs, seeds):
    made[1][:] = costs
    solves.measure_ours(WARD)
    solves.measure_ours(WARD)
    assert made[0] == seeds


def test_outdated_runs_give_way_to_those_of_their_own_instance_alone(made):
    made[1][:] = 5, 6, 5
    solves.measure_ours(WARD)
    old = [run._replace(machine="old") for run in read_results(solves.RESULTS)]
    solves.write_results(solves.RESULTS, [*old, result(607)])
    made[1][:] = 5, 5, 5
    solves.measure_ours(WARD)
    found = [(run.trial.instance, run.machine) for run in read_results(solves.RESULTS)]
    assert found == [("instance1", "a laptop"), ("ward", "new"), ("ward", "new")]


def test_a_figure_stands_until_the_code_that_it_measured_changes(monkeypatch, tmp_path):
    def git(*words):
        command = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words]
        try:
            return subprocess.check_output(command, cwd=tmp_path, text=True).strip()
        except FileNotFoundError:
            pytest.skip("no git: install it")

    monkeypatch.setattr(commits, "ROOT", tmp_path)
    git("init", "--quiet")
    for name in ("solver", "page"):
        (tmp_path / name).write_text("first")
    git("add", ".")
    git("commit", "--quiet", "--message", "Begin")
    machine = f"a laptop, commit {git('rev-parse', '--short', 'HEAD')}"
    (tmp_path / "page").write_text("second")
    assert commits.stands(machine, ("solver",))
    assert not commits.stands(machine, ("solver", "page"))
    for other in (f"{machine}-dirty", "a laptop", "a laptop, commit 0000000"):
        assert not commits.stands(other, ("solver",))


def test_the_headline_says_what_is_outdated_and_what_is_missing(monkeypatch):
    monkeypatch.setattr(pages, "standing_runs", list)
    line = pages.headline([result(607)._replace(lower_bound=607)]).splitlines()[-1]
    ours = "1 at the best known cost; mean gap 0.00%; 1 proved optimal (earlier code)"
    assert line == f"| Nottingham (1) | 60 s | {ours} | not run |"
