"""The search, the bound, the exact search and replanning, on instances with clock times."""

import numpy as np
import pytest

import parallel_roster as pr
from parallel_roster.formats.instances.workbook.templates import WORKPLACES
from parallel_roster.problem.validator import check
from tests.brute_force import best_score
from tests.clock.wards import solvable_ward
from tests.commands import SOME_RANKS, command, facts
from tests.solver.proof.exact.test_optima import agrees, proofs
from tests.solver.runs import bound_after

pytestmark = pytest.mark.filterwarnings("ignore::parallel_roster.InputWarning")


@pytest.mark.parametrize(
    "seeds",
    [range(16), *(pytest.param(range(n, n + 40), marks=pytest.mark.slow) for n in (16, 56))],
    ids=str,
)
def test_brute_force_confirms_the_optimum_and_the_bound(monkeypatch, seeds):
    proved_optimal = 0
    for seed in seeds:
        instance, roster = solvable_ward(seed, 2, 3, 2, rules=5, extras=seed % 2)
        optimum, result = best_score(instance), pr.solve(instance, sweeps=300)
        assert result.lower_bound <= optimum == result.cost, seed
        assert bound_after(instance, 2).value <= optimum, seed
        for _, proved in proofs(monkeypatch, instance, roster, ["none", "weak root"]):
            assert agrees(proved, optimum), seed
        proved_optimal += result.lower_bound == optimum
    assert proved_optimal > 0.7 * len(seeds)


@pytest.mark.parametrize("seed", range(8))
def test_a_ward_that_has_a_roster_gets_one_that_is_no_worse(seed):
    instance, hidden = solvable_ward(seed, 5, 12, 3, extras=True)
    result = pr.solve(instance, sweeps=120)
    assert result.feasible
    assert result.lower_bound <= result.cost <= check(instance, hidden).cost


def test_a_replan_keeps_the_frozen_days_and_reads_combinations():
    first = pr.solve(instance := pr.read("residents"), sweeps=40)
    pr.write("first.csv", instance, first)
    again = pr.solve(instance, sweeps=20, start="first.csv", freeze_before=28, change_penalty=5)
    before, after = (np.array([*result.roster.values()]) for result in (first, again))
    assert any("+" in (cell or "") for cell in before.flat)
    assert (before[:, :28] == after[:, :28]).all()
    assert again.feasible


@pytest.mark.slow
@pytest.mark.parametrize("workplace", WORKPLACES)
def test_each_template_gets_a_roster_with_no_warning(workplace):
    assert command("template", "a.xlsx", "--for", workplace).returncode == 0
    result = command("a.xlsx", "--sweeps", 80, "--output", "r.xlsx", "--output", "r.html")
    assert (result.returncode, "Warning" in result.stderr) == (0, False), result.stderr
    assert facts("check", "a.xlsx", "r.xlsx")["feasible"]


@pytest.mark.slow
def test_the_roster_is_the_same_on_any_number_of_ranks():
    options = "emergency", "--sweeps", 30, "--fresh", "--output"
    facts(*options, "one.csv")
    facts(*options, "two.csv", ranks=SOME_RANKS)
    assert facts("diff", "one.csv", "two.csv", "--instance", "emergency")["changes"] == []
