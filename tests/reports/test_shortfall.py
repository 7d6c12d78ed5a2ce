"""A run whose best roster misses hard cover: its score is never shown as a cost."""

import json
import re
from io import BytesIO
from pathlib import Path

from openpyxl import load_workbook

from parallel_roster.api.solving import _result
from parallel_roster.checkpoint.delivery import as_delivered
from parallel_roster.checkpoint.file import Checkpoint
from parallel_roster.problem.scores import Score
from parallel_roster.problem.validator import check, score_of
from parallel_roster.reports.convergence import draw_convergence
from parallel_roster.reports.outputs import format_output
from parallel_roster.reports.progress import Log
from parallel_roster.reports.size import size_facts
from parallel_roster.reports.summary import bound_facts, bound_lines, run_facts, run_lines
from parallel_roster.solver.state.layout import choose_layout
from parallel_roster.solver.state.search_state import Best, Bound, Milestone, SearchState
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits, Stop
from tests.reports.examples import MARKUP, WARD, WARD_ROSTER, WEEK

HUGE = re.compile(r"\d{10}|\d(,\d{3}){3}")


def short_run():
    score = score_of(check(WARD, WARD_ROSTER))
    milestones = [Milestone(0.1, 0, 5, shortfall=3), Milestone.of(0.2, 1, score)]
    layout, best = choose_layout(WEEK, Settings(), Limits(), 1), Best(score, 1, 0, WARD_ROSTER)
    state = SearchState(
        Settings(), layout, 1.0, 9, best, milestones, [], Bound(milestones=milestones[1:])
    )
    return Checkpoint(WARD, state, Limits(), 1, Stop.OPTIMAL)


def test_the_summary_lists_the_violations_and_calls_nothing_optimal():
    facts = run_facts(short_run())
    assert (facts["cost"], facts["feasible"], facts["gap"]) == (64, False, None)
    assert facts["rule_costs"] == {"too few": 50, MARKUP: 7, "hours": 4, "requests": 3}
    assert [*facts["costs"].values()] == [50, 0, 3, 0]
    bound = bound_facts(short_run())
    said = "\n".join(
        [*run_lines(facts, WARD), *bound_lines(bound, WARD), json.dumps([facts, bound])]
    )
    assert "2027-03-02: 0 of senior on" in said
    assert "No roster can meet the hard cover: 2027-03-02 needs 1 of senior" in said
    assert "optimal" not in said
    assert not HUGE.search(said)


def test_the_result_the_plot_and_the_progress_hold_costs(capsys):
    run = as_delivered(short_run())
    result = _result(run, halted=False)
    assert (result.feasible, result.lower_bound, result.gap) == (False, None, None)
    assert [violation.rule for violation in result.violations] == ["in charge"]
    assert run.state.best.score == (1, result.cost)
    (line,) = draw_convergence([run]).axes[0].lines
    assert max(line.get_ydata()) == 64
    assert line.get_label().endswith(f"{result.cost} (hard rules missed by 1)")
    log = Log()
    for seconds in (0, 2):
        log.update(seconds, 1, Score(1, 64), None)
    assert "best cost 64 (hard rules missed by 1)" in capsys.readouterr().err


def test_the_workbook_and_info_know_the_rules():
    book = load_workbook(BytesIO(format_output(Path("a.xlsx"), WARD, WARD_ROSTER)))
    found = {row[3]: row[2] for row in book["Findings"].values}
    assert found["hours: works 50 h, at most 48 h allowed"] == 4
    assert book["On duty"]["C4"].value == "0 / 1+"
    facts = size_facts(WARD)
    assert [facts[key] for key in ("requests", "shifts_to_cover", "rules")] == [2, 9, 2]
    assert len(facts["impossible_cover"]) == 1
