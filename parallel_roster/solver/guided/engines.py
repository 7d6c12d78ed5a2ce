"""Gives a team the engine that fits its tables."""

from parallel_roster.solver.guided.engine import Engine
from parallel_roster.solver.guided.fast_engine import FastEngine
from parallel_roster.solver.guided.general_engine import GeneralEngine
from parallel_roster.solver.model.general import GeneralBoard, GeneralTables
from parallel_roster.solver.paper.board import Board
from parallel_roster.solver.team import Team


def make_engine(team: Team, batch: int, for_bound: bool = False) -> Engine:
    """An engine on the team's board, whose rounds hold `batch` rows."""
    if isinstance(team.tables, GeneralTables):
        assert isinstance(team.board, GeneralBoard)
        return GeneralEngine(team, team.tables, team.board, batch)
    assert isinstance(team.board, Board)
    return FastEngine(team, team.tables, team.board, batch, for_bound)
