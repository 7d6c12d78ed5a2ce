"""Where the measurements find their data, and where they put what they make."""

import os
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
PUBLISHED = ROOT / "docs/results"
IMAGES = ROOT / "docs/images"
SCRATCH = ROOT / "results"  # rosters and checkpoints, which git ignores
DATA_VARIABLE = "PARALLEL_ROSTER_TEST_DATA"

SOLVER = [sys.executable, "-m", "parallel_roster"]
MPIRUN = str(Path(sys.executable).with_name("mpirun"))


def data_folder(name: str) -> Path:
    """One of the sets that this repository may not hold. It ends the program if that is absent."""
    folder = Path(os.environ.get(DATA_VARIABLE, ""), name).absolute()
    if not folder.is_dir():
        sys.exit(f"Set {DATA_VARIABLE} to a folder that holds {name}/. See README.md.")
    return folder


def find_instances_in_data() -> None:
    """Lets this process and its children name those instances as a user would."""
    if data := os.environ.get(DATA_VARIABLE):
        folders = (str(Path(data, name).absolute()) for name in ("nottingham", "inrc2"))
        os.environ["PARALLEL_ROSTER_INSTANCES"] = os.pathsep.join(folders)
