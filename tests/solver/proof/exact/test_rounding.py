import pytest

from parallel_roster.problem.validator import check, require_feasible_rows, score_of
from parallel_roster.solver.proof.exact.branching import no_gains
from parallel_roster.solver.proof.exact.plunge import Plunge
from parallel_roster.solver.proof.exact.root import RootMaker
from parallel_roster.solver.proof.exact.rounding import PACES
from parallel_roster.solver.proof.exact.search import _WHOLE_SPACE
from tests.solver.proof.exact.problems import problem


@pytest.mark.parametrize("turn", range(len(PACES)))
def test_it_finds_a_better_roster_and_leaves_the_node_open(turn):
    instance, roster = problem(4 * (turn + 1), staff=6, days=13)
    score = score_of(check(instance, roster)).packed
    maker = RootMaker(instance, score)
    list(maker.work_until(None))
    plunge = Plunge(maker.root, no_gains(maker.root.model), score)
    list(plunge.round_off([_WHOLE_SPACE], 10**9, turn))
    with pytest.raises(StopIteration) as end:
        next(plunge.run([_WHOLE_SPACE], budget=0))
    nodes, (found_score, found), *_ = end.value.value
    assert nodes == [_WHOLE_SPACE]
    require_feasible_rows(instance, found)
    assert score_of(check(instance, found)).packed == found_score < score
