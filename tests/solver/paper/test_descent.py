from itertools import pairwise

import pytest

from parallel_roster.problem.errors import InputError
from parallel_roster.solver.state.settings import WHOLE_DAY, Settings
from parallel_roster.solver.state.stopping import Limits
from tests.builders import ward
from tests.commands import SOME_RANKS, command
from tests.solver.runs import solve


@pytest.mark.parametrize(
    "settings",
    [
        Settings("descent"),
        Settings("descent", mutators=("sequence", "vertical"), vertical_depth=WHOLE_DAY),
        Settings("genetic"),
    ],
)
def test_the_tallies_account_for_all_that_was_saved(settings):
    state = solve(ward(), settings, Limits(sweeps=20))
    assert all(later.cost < earlier.cost for earlier, later in pairwise(state.milestones))
    saved = sum(tally.saved for tally in state.tallies.values())
    assert saved == state.milestones[0].cost - state.best.cost > 0
    assert all(0 < tally.accepted <= tally.proposed for tally in state.tallies.values())
    assert set(state.tallies) == (
        {*settings.mutators} if settings.method == "descent" else {"cell"}
    )


def test_descent_drifts_on_when_nothing_improves():
    state = solve(ward(), Settings("descent", mutators=("vertical",)), Limits(sweeps=300))
    assert state.best.found_at < 300
    assert (state.teams[0]["roster"] != state.best.roster).any()


def test_a_search_that_would_take_years_says_so_and_keeps_its_time_limit():
    options = ("--method", "descent", "--mutators", "set", "--depth", 8, "--time-limit", "0.5s")
    result = command("ward", *options, ranks=SOME_RANKS)
    assert result.returncode == 0
    assert "set mutator at depth 8 will take roughly" in result.stderr
    assert "years" in result.stderr


@pytest.mark.parametrize(
    "options",
    [
        {"method": "descent", "mutators": ("vertical", "vertical")},
        {"method": "descent", "mutators": ("diagonal",)},
        {"method": "descent", "mutators": ()},
        {"method": "guided", "depth": 3},
        {"method": "genetic", "batch": 8},
        {"seed": 2**63},
    ],
)
def test_settings_that_cannot_be_honoured_are_refused(options):
    with pytest.raises(InputError):
        Settings(**options)
