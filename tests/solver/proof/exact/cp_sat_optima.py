"""Prints CP-SAT's optima of some problems. OR-Tools and highspy cannot share a process."""

import json
import sys

from tests.solver.proof.exact.problems import problem
from tests.studies.cp_sat_agreement import solved

if __name__ == "__main__":
    seeds, size = json.loads(sys.argv[1])
    print(json.dumps([solved(problem(seed, **size)[0])[0] for seed in seeds]))
