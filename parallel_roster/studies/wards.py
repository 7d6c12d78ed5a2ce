"""Real wards in `.ros`, and their best known costs, for tables and for ending a bench's run."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from parallel_roster.studies.tables import read_csv

WARDS_SOURCE = (
    "The best known costs are from schedulingbenchmarks.org, or from the `published.csv` of the "
    "wards' folder. None is published for these versions of ERRVH, MER and CHILD, which have the "
    "lowest that we have seen."
)
LISTING = "published.csv"
_DIGITS = 12  # of a fingerprint


def wards_in(folder: Path) -> dict[str, int | None]:
    """Each `.ros` file of the folder, with the cost that its LISTING gives for that name."""
    rows = read_csv(folder / LISTING, ("instance", "best_known"))
    listed = {row.cells["instance"].casefold(): row.whole("best_known") for row in rows}
    files = sorted(path for path in folder.iterdir() if path.suffix.lower() == ".ros")
    return {str(path): listed.get(path.stem.casefold()) for path in files}


class WardCosts:
    """The costs that come with the package, and then those that were `listed`, by fingerprint."""

    def __init__(self, listed: Mapping[str, int] | None = None) -> None:
        self._costs = _built_in() | {key[:_DIGITS]: cost for key, cost in (listed or {}).items()}

    def of(self, fingerprint: str) -> int | None:
        """The best known cost of the ward with this content, whatever its name."""
        return self._costs.get(fingerprint[:_DIGITS])


@cache
def _built_in() -> dict[str, int]:
    rows = read_csv(Path(__file__).with_suffix(".csv"), ("fingerprint", "best_known"))
    return {row.cells["fingerprint"]: row.whole("best_known") for row in rows}
