"""Measures the parts that are named, or all of them. The last, `pages`, writes them up.

Each figure is saved as it comes, so the same command goes on after an interruption. A figure is
measured again once the code that it measured has changed.
"""

import argparse
import sys
from collections.abc import Callable
from functools import partial

from benchmarks.results.commits import PACKAGE, PEER_MODEL, is_unchanged
from benchmarks.results.pages import write_pages
from benchmarks.results.pictures import picture_report
from benchmarks.results.places import find_instances_in_data
from benchmarks.results.scaling import measure_scaling
from benchmarks.results.solves import SETS, measure_ours, measure_peer
from benchmarks.results.timings import measure_timings
from parallel_roster.problem.errors import RosterError

PARTS: dict[str, Callable[[], None]] = {
    **{name: partial(measure_ours, chosen) for name, chosen in SETS.items()},
    **{f"{name}-peer": partial(measure_peer, chosen) for name, chosen in SETS.items()},
    "scaling": measure_scaling,
    "timings": measure_timings,
    "picture": picture_report,
    "pages": write_pages,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.results", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parts = parser.parse_args().parts or PARTS
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"unknown part {unknown[0]!r}; choose from {', '.join(PARTS)}")
    if not is_unchanged("HEAD", PACKAGE + PEER_MODEL):
        sys.exit("Commit the code first: each figure names the commit that it measured.")
    find_instances_in_data()
    try:
        for part in parts:
            PARTS[part]()
    except RosterError as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main()
