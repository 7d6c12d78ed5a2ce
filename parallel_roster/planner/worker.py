"""A solve in a process of its own, so that the page stays quick and can stop it.

It reads its task from stdin, and stops when that is closed, as it also is if the server dies. Each
line on stdout is a JSON object, and the last has `is_done`.
"""

import io
import json
import os
import pickle
import re
import signal
import sys
import threading
import time
import warnings

from parallel_roster.problem.errors import (
    InfeasibleError,
    OutOfTimeError,
    RosterError,
    UnfinishedError,
)
from parallel_roster.problem.mending.facts import with_past_as_fact
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.scores import Score
from parallel_roster.solver.state.stopping import gap

NEWS_SECONDS = 0.25
CELLS_A_SECOND = 20_000  # that are sent at most; the server stores and judges about 50,000

_COMPILED = re.compile(r"Compiled (\d+) of (\d+)")
_WAY_OUT = "Take one of these away, or in the workbook make a must 'high'. Then try again."
_TOO_SHORT = "The time ended before there was a first roster. Give it longer, beside Plan."


def _tell(**news: object) -> None:
    try:
        print(json.dumps(news), flush=True)
    except OSError:  # Windows has another error for it
        raise BrokenPipeError from None


class Teller:
    """A job's reporter. `done` is the share of its phase that is over, if that is known."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._next_news, self._next_roster = seconds, 0.0, 0.0
        self._roster: RosterArray | None = None
        self._told: Score | None = None

    def say(self, message: str) -> None:
        """Passes on only how far compiling is."""
        if "compil" in message.lower():
            counts = _COMPILED.match(message)
            _tell(phase="preparing", done=int(counts[1]) / int(counts[2]) if counts else None)

    def warn(self, message: str) -> None:
        """Passes it on."""
        _tell(warning=message)

    def see(self, roster: RosterArray) -> None:
        """Takes the best roster, which the next update is about."""
        self._roster = roster

    def update(self, seconds: float, sweeps: int, best: Score | None, bound: int | None) -> None:
        """Tells the gap a few times a second, and the roster if it has become better."""
        if best is None or self._roster is None or (now := time.monotonic()) < self._next_news:
            return
        news: dict[str, object] = {"done": seconds / self._seconds, "gap": gap(best.total, bound)}
        if best != self._told and now >= self._next_roster:
            news["rows"] = self._roster.tolist()
            self._told, self._next_roster = best, now + self._roster.size / CELLS_A_SECOND
        _tell(phase="planning", **news)
        self._next_news = now + NEWS_SECONDS


def main() -> None:
    """Solves the instance that is sent, for so many seconds."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C ends the server, and so closes stdin
    instance, seconds, seed = pickle.load(sys.stdin.buffer)

    from parallel_roster.job.launch import Job, run
    from parallel_roster.parallel.communicator import Solo
    from parallel_roster.solver.state.settings import Settings
    from parallel_roster.solver.state.stopping import Limits

    # On Windows, loading a library can wait for a pending read of stdin, so that reads a copy.
    listener = threading.Thread(target=_own_stdin().read, args=(1,), daemon=True)
    listener.start()
    teller = Teller(seconds)
    warnings.showwarning = lambda message, *_, **__: teller.warn(str(message))
    try:
        instance = with_past_as_fact(instance)
        job = Job(instance, Settings(seed=seed), Limits(seconds), None, seconds, see=teller.see)
        state = run(job, Solo(), teller, lambda: not listener.is_alive()).checkpoint.state
    except OutOfTimeError:
        _tell(is_done=True, error=_TOO_SHORT)
    except UnfinishedError:  # it was stopped before it had a roster
        _tell(is_done=True)
    except InfeasibleError as error:
        _tell(is_done=True, error=f"{error}\n{_WAY_OUT}")
    except RosterError as error:
        _tell(is_done=True, error=str(error))
    else:
        share = gap(state.best.score.total, state.lower_bound)
        _tell(is_done=True, rows=state.best.roster.tolist(), gap=share)


def _own_stdin() -> io.FileIO:
    """Unbuffered, as Python could not shut down while a thread holds a buffer's lock."""
    own = io.FileIO(os.dup(sys.stdin.fileno()))
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    return own


if __name__ == "__main__":
    try:
        main()
    except (BrokenPipeError, EOFError, pickle.UnpicklingError):  # the server has gone
        os._exit(1)
