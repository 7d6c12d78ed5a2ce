"""What can be done with the tables and boards of either search, the fast one or the general."""

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.plain import folded
from parallel_roster.problem.roster import RosterArray
from parallel_roster.solver.model.general import (
    GeneralBoard,
    GeneralTables,
    make_general_board,
    make_general_tables,
    place_roster,
)
from parallel_roster.solver.paper.board import Board, make_board, set_roster
from parallel_roster.solver.rows.by_runs.tables import Tables, make_tables

AnyTables = Tables | GeneralTables
AnyBoard = Board | GeneralBoard


def tables_of(instance: Instance, is_general: bool) -> AnyTables:
    """The instance as arrays. Those of the fast search hold only the benchmark's rules."""
    if is_general:
        return make_general_tables(instance)
    plain = folded(instance, named=True)
    if plain.rules:
        raise ValueError("the fast search would drop a rule")
    return make_tables(plain)


def board_with(tables: AnyTables, roster: RosterArray) -> AnyBoard:
    """A board that holds the roster, whose rows keep their own hard rules."""
    if isinstance(tables, GeneralTables):
        return make_general_board(tables, roster)
    return make_board(tables, roster)


def put_roster(tables: AnyTables, board: AnyBoard, roster: RosterArray) -> None:
    """Replaces the roster on a board of these tables."""
    if isinstance(tables, GeneralTables):
        assert isinstance(board, GeneralBoard)
        place_roster(tables, board, roster)
    else:
        assert isinstance(board, Board)
        set_roster(tables, board, roster)
