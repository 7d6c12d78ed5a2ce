"""The doctor's findings in words."""

from typing import Any

from parallel_roster.reports.units import counted
from parallel_roster.system.processes import MPI_LAUNCHER


def diagnosis_lines(facts: dict[str, Any]) -> list[str]:
    """What `doctor` prints about the installation and the ranks."""
    rows = [
        ("MPI library", facts["library"] or "none found, so only one rank can run"),
        ("versions", ", ".join(f"{name} {number}" for name, number in facts["versions"].items())),
        ("ranks", f"{facts['ranks']} on {counted(facts['cores'], 'core')}"),
    ]
    if (seconds := facts["round_trip_seconds"]) is not None:
        rows.append(("round trip", f"{seconds * 1e6:,.0f} microseconds, from each rank to all"))
    for host, ranks in facts["hosts"].items():
        cache = facts["kernel_cache"][host]
        rows += [
            ("host", f"{host}: {counted(ranks, 'rank')}"),
            ("  kernel cache", cache["folder"] or "nowhere is writable; set NUMBA_CACHE_DIR"),
            ("  compiled", ", ".join(cache["compiled"]) or "nothing yet"),
        ]
    lines = [f"{label:<16}{value}" for label, value in rows]
    if facts["ranks"] > facts["cores"]:
        lines.append("There are more ranks than cores. That works, but it is slower than fewer.")
    if facts["ranks"] == 1:
        lines.append(
            f"To test a launcher, run: {MPI_LAUNCHER} -n 2 python -m parallel_roster doctor"
        )
    return lines
