"""A ward of two, and rosters of it as lines of text."""

from datetime import date, timedelta
from pathlib import Path

from parallel_roster.problem.instance import Shift
from tests.builders import lenient_employee
from tests.terms import in_terms

E, N = 0, 1


def ward(start=date(2027, 3, 1), days=14, shifts=("E", "N"), names=("Ann", "Bo")):
    staff = tuple(lenient_employee(days, len(shifts), name=name) for name in names)
    return in_terms(days, tuple(Shift(name, 480) for name in shifts), staff, start=start)


def headed(first, days, form="{:%Y-%m-%d}", label="Name"):
    return [label, *(form.format(first + timedelta(day)) for day in range(days))]


def row(name, cells):
    """A letter for each day, and a point for an empty cell."""
    return [name, *(cell.strip(".") for cell in cells)]


def shifts_of(cells):
    return [".EN".index(cell) - 1 for cell in cells]


def csv(*rows):
    path = Path("file.csv")
    path.write_text("".join(";".join(map(str, cells)) + "\n" for cells in rows), encoding="utf-8")
    return path
