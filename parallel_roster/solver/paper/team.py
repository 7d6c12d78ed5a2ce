"""What the paper's two methods have in common."""

from parallel_roster.solver.paper.board import make_paper_board, set_roster
from parallel_roster.solver.team import Brief, Team, keep_if_best
from parallel_roster.system.jit.arrays import Cells


class PaperTeam(Team):
    """A team whose method knows only the benchmark's rules."""

    def __init__(self, brief: Brief) -> None:
        super().__init__(brief)
        contracts = brief.encoding.rows.contracts
        assert contracts is not None, "`encode` gives these methods a contract for everyone"
        self.tables, self.board = contracts, make_paper_board(contracts, brief.start.roster)

    @property
    def roster(self) -> Cells:
        return self.board.cells

    def put_roster(self, roster: Cells) -> None:
        set_roster(self.tables, self.board, roster)

    def keep_if_best(self, sweep: int) -> None:
        """Makes the board's roster the team's best, if it costs less."""
        keep_if_best(self.board.cells, 0, self.board.cost[0], self.best, sweep)
