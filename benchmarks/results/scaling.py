"""The scaling studies, on one and two real ranks and on simulated ones."""

import subprocess

from benchmarks.results.commits import SEARCH, stands
from benchmarks.results.places import MPIRUN, PUBLISHED, SCRATCH, SOLVER
from parallel_roster.formats.common.files import write_file
from parallel_roster.formats.instances.library import load_instance
from parallel_roster.formats.instances.reading import format_instance
from parallel_roster.studies.generate import with_more_staff
from parallel_roster.studies.scale_runs import ScaleRun, read_runs, write_runs

FOLDER = PUBLISHED / "scaling"
THOUSAND = "--staff 1000 --days 182 --shifts 8 --lengths 480,600,720"
HOSPITALS = 6  # copies of its staff


def standing_runs() -> list[ScaleRun]:
    """The runs that are of the code in hand."""
    return [run for run in read_runs(FOLDER / "runs.csv") if stands(run.machine, SEARCH)]


def measure_scaling() -> None:
    """`scale` itself goes on from the runs that it finds, and writes the tables and plots."""
    for folder in (FOLDER, SCRATCH):
        folder.mkdir(exist_ok=True)
    write_runs(FOLDER / "runs.csv", standing_runs())
    thousand, hospitals = SCRATCH / "thousand.txt", SCRATCH / "hospitals.json"
    if not thousand.exists():
        subprocess.run([*SOLVER, "generate", thousand, *THOUSAND.split()], check=True)
    instance = with_more_staff(load_instance("hospital"), HOSPITALS)
    write_file(hospitals, format_instance(instance, hospitals))
    for source, options in (
        ("instance24", "--studies target --target 1% --project 2,32,64"),
        ("instance24", "--studies strong --sweeps 200 --batch 32 --project 32"),
        (str(thousand), "--studies strong --sweeps 150 --batch 96 --project 32"),
        (str(hospitals), "--studies strong --sweeps 150 --batch 96 --project 32"),
    ):
        command = [*SOLVER, "scale", source, *options.split(), "--launcher", MPIRUN]
        subprocess.run([*command, "--to", str(FOLDER)], check=True)
