"""Tells whether a figure still stands: whether the code that it measured is the one in hand."""

import re
import subprocess
from functools import cache

from benchmarks.results.places import ROOT

Code = tuple[str, ...]  # paths in the repository

PACKAGE: Code = ("parallel_roster",)
# A solve's cost and seconds owe nothing to readers, reports or the page. A reader that changed an
# instance would change its fingerprint.
SEARCH: Code = tuple(
    f"parallel_roster/{layer}"
    for layer in ("job", "checkpoint", "solver", "parallel", "system", "problem")
)
PEER_MODEL: Code = ("benchmarks/cp_sat.py", "benchmarks/cp_sat_model.py")


def stands(machine: str, code: Code) -> bool:
    """`machine` is a row's own account of where it was measured, which names the commit."""
    commit = re.search(r"commit ([0-9a-f]+)(,|$)", machine)
    return commit is not None and is_unchanged(commit[1], code)


@cache
def is_unchanged(commit: str, code: Code) -> bool:
    """Whether these files are now as that commit has them. False if git does not know it."""
    command = ["git", "diff", "--quiet", commit, "--", *code]
    return subprocess.run(command, cwd=ROOT, capture_output=True).returncode == 0
