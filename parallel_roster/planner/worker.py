"""A solve in a process of its own, so that the page stays quick and can stop it.

It reads its task from stdin, and stops when that is closed, as it also is if the server dies. Each
line on stdout is a JSON object, and the last has `is_done`.
"""

import json
import os
import pickle
import re
import sys
import threading
import time
import warnings

from parallel_roster.problem.errors import RosterError
from parallel_roster.problem.mending.facts import with_past_as_fact
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.scores import Score
from parallel_roster.solver.state.stopping import gap

NEWS_SECONDS = 0.25

_COMPILED = re.compile(r"Compiled (\d+) of (\d+)")


def _tell(**news: object) -> None:
    print(json.dumps(news), flush=True)


class _Teller:
    """A job's reporter."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._next = seconds, 0.0
        self._roster: RosterArray | None = None
        self._told: Score | None = None

    def say(self, message: str) -> None:
        if "ompil" in message:
            counts = _COMPILED.match(message)
            _tell(phase="preparing", done=int(counts[1]) / int(counts[2]) if counts else 0)

    def warn(self, message: str) -> None:
        _tell(warning=message)

    def see(self, roster: RosterArray) -> None:
        self._roster = roster

    def update(self, seconds: float, sweeps: int, best: Score | None, bound: int | None) -> None:
        if best is None or self._roster is None or time.monotonic() < self._next:
            return
        rows = {"rows": self._roster.tolist()} if best != self._told else {}
        _tell(phase="planning", done=seconds / self._seconds, gap=gap(best.total, bound), **rows)
        self._told, self._next = best, time.monotonic() + NEWS_SECONDS


def main() -> None:
    """Solves the instance that is sent, for so many seconds."""
    from parallel_roster.job.launch import Job, run
    from parallel_roster.parallel.communicator import Solo
    from parallel_roster.solver.state.settings import Settings
    from parallel_roster.solver.state.stopping import Limits

    instance, seconds, seed = pickle.load(sys.stdin.buffer)
    # Unbuffered, as Python could not shut down while a thread holds a buffer's lock.
    listener = threading.Thread(target=os.read, args=(sys.stdin.fileno(), 1), daemon=True)
    listener.start()
    teller = _Teller(seconds)
    warnings.showwarning = lambda message, *_, **__: teller.warn(str(message))
    try:
        instance = with_past_as_fact(instance)
        job = Job(instance, Settings(seed=seed), Limits(seconds), None, seconds, see=teller.see)
        state = run(job, Solo(), teller, lambda: not listener.is_alive()).checkpoint.state
    except RosterError as error:
        _tell(is_done=True, error=str(error) if listener.is_alive() else None)
    else:
        share = gap(state.best.score.total, state.lower_bound)
        _tell(is_done=True, rows=state.best.roster.tolist(), gap=share)


if __name__ == "__main__":
    try:
        main()
    except BrokenPipeError:  # the server has gone
        os._exit(1)
