"""Published results on the benchmark, for tables only."""

import csv
from functools import cache
from pathlib import Path

from parallel_roster.formats.instances.nottingham import Benchmark

RESULTS = {
    "ejection_chain_10min": "ejection chain",
    "gurobi_10min": "Gurobi",
    "ip_vns_10min": "IP and VNS",
    "fix_and_optimise_10min": "fix and optimise",
    "pejcinovic_stanic_10h": "Pejčinović and Stanić",
}
SOURCES = (
    "Best known costs are from schedulingbenchmarks.org, November 2026. The published results "
    "come from other hardware. The first four ran for ten minutes, and are taken from the table "
    "at github.com/ORProjects/NRP, which quotes Curtois and Qu (2014) for the ejection chain and "
    "Gurobi, and Rahimian et al. (2017) for IP and VNS. Pejčinović and Stanić (2016) ran for ten "
    "hours. Stronger later methods exist, and set the best known costs."
)


def published(benchmark: Benchmark | None) -> dict[str, int]:
    """Those of RESULTS that exist for the instance, and the site's `lower_bound`."""
    return {} if benchmark is None else _table()[benchmark.number]


@cache
def _table() -> dict[int, dict[str, int]]:
    with Path(__file__).with_name("published.csv").open(encoding="utf-8") as file:
        rows = [
            {key: int(cell) for key, cell in row.items() if cell} for row in csv.DictReader(file)
        ]
    return {row.pop("instance"): row for row in rows}
