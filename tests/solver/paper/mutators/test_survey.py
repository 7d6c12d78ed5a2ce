import numpy as np
from hypothesis import given, settings

from parallel_roster.problem.roster import OFF
from parallel_roster.problem.validator import row_violations
from parallel_roster.solver.paper.board import make_paper_board, set_row
from parallel_roster.solver.paper.mutators.survey import make_survey, survey_again, survey_day
from tests.builders import rough_problem, seeds
from tests.solver.encodings import contract_tables


@settings(max_examples=20)
@given(seeds)
def test_surveying_what_has_changed_is_as_good_as_surveying_all(seed):
    instance, roster = rough_problem(seed, 4, 42, [480, 600])
    tables, dice = contract_tables(instance), np.random.default_rng(seed)
    board, kept, fresh = (
        make_paper_board(tables, roster),
        make_survey(tables),
        make_survey(tables),
    )
    for _ in range(100):
        who, day, shift = dice.integers([0, 0, OFF], [4, 42, 2]).tolist()
        row = board.cells[who].tolist()
        row[day] = shift
        if any(row_violations(instance, instance.employees[who], row)):
            continue
        set_row(tables, board, who, np.array(row, np.int16))
        survey_again(tables, board, kept)
        for each_day in range(42):
            survey_day(tables, board, fresh, each_day)
        assert (kept.floor == fresh.floor).all()
        assert (kept.gain == fresh.gain).all()
        assert kept.totals.tolist() == [(fresh.gain < 0).sum(), fresh.gain.min()]
