"""A roster in the course of trimming, and what a change to one of its rows would cost."""

from collections.abc import Iterable, Iterator

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF, RosterArray
from parallel_roster.problem.trimming.line_counts import CellChange, LineCounts
from parallel_roster.problem.trimming.row_judge import RowJudge

Row = list[int]


class Ledger:
    """Cover and the other rules between people tie the rows together. Each row has a judge too."""

    def __init__(self, instance: Instance, roster: RosterArray) -> None:
        self.instance = instance
        self.rows: list[Row] = roster.tolist()
        self.judged = 0  # rows, as a measure of effort that is the same on every machine
        self.fixed_days = [{day for day, _ in instance.fixed_cells(e)} for e in instance.employees]
        self.judges = [RowJudge(instance, employee) for employee in instance.employees]
        self.lines = LineCounts(instance, roster)

    def judge(self, employee: int, row: Row) -> int | None:
        """The row's own costs, or None if it breaks one of the employee's hard rules."""
        judge = self.judges[employee]
        self.judged += judge.effort
        return judge.total(row) if judge.is_feasible(row) else None

    def shared_loss(self, employee: int, day: int, shift: int) -> int:
        """How much cover and the other rules between people charge for a day off in its place."""
        return 0 if shift == OFF else self.lines.loss([(employee, day, shift, OFF)])

    def is_filler(self, employee: int, day: int, shift: int) -> bool:
        """Whether it is a shift that no cover, wish or pin asks for, and that cover leaves free."""
        if shift == OFF or day in self.fixed_days[employee] or self.lines.is_staffing(day, shift):
            return False
        is_wished = day in self.judges[employee].wished_days
        return not is_wished and not self.shared_loss(employee, day, shift)

    def fillers(self) -> list[tuple[int, int]]:
        """The employee and the day of each."""
        return [
            (employee, day)
            for employee, row in enumerate(self.rows)
            for day, shift in enumerate(row)
            if self.is_filler(employee, day, shift)
        ]

    def changes(self, rows: dict[int, Row]) -> Iterator[CellChange]:
        """The cells in which these employees' new rows differ from their present ones."""
        for employee, row in rows.items():
            for day, (old, new) in enumerate(zip(self.rows[employee], row, strict=True)):
                if old != new:
                    yield employee, day, old, new

    def set_row(self, employee: int, row: Row) -> None:
        """Replaces the employee's row, and keeps all counts in step."""
        self.lines.apply(self.changes({employee: row}))
        self.rows[employee] = row


def without(row: Row, days: Iterable[int]) -> Row:
    """A copy of the row, with those days off."""
    shorter = row.copy()
    for day in days:
        shorter[day] = OFF
    return shorter
