"""What the workplaces' independent checkers say of the tests' rosters.

The checkers are not part of this project, so their verdicts are kept in `second_opinions.txt`.
Where they are at hand, each verdict is asked for again. After a change to the instances that the
tests make up, delete that file, and run `pytest -k independent_checker` with RECORD_OPINIONS=1.
"""

import hashlib
import json
import os
import runpy
from functools import cache
from pathlib import Path

from tests.benchmark import SHARED

RECORD = Path(__file__).with_name("second_opinions.txt")


def second_opinion(folder, document, instance, roster):
    """The cost, and whether every hard rule is kept. `folder` is the checker's."""
    rows = {
        employee.name: [instance.shift_name(cell) or "off" for cell in row]
        for employee, row in zip(instance.employees, roster.tolist(), strict=True)
    }
    key = hashlib.sha256(json.dumps([document, rows]).encode()).hexdigest()[:10]
    if checker := _checker(folder):
        costs, broken = checker["judge"](checker["Ward"](document), rows)
        verdict = costs.total(), not broken
        if os.environ.get("RECORD_OPINIONS"):
            with RECORD.open("a", encoding="utf-8") as file:
                print(key, *map(int, verdict), file=file)
            return verdict
        assert _recorded().get(key) == verdict, "the recorded opinions are out of date"
    return _recorded()[key]


@cache
def _checker(folder):
    file = SHARED / folder / "referee.py"
    return runpy.run_path(str(file)) if file.exists() else None


@cache
def _recorded():
    lines = map(str.split, RECORD.read_text("utf-8").splitlines())
    return {key: (int(cost), kept == "1") for key, cost, kept in lines}
