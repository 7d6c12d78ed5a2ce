"""Turns the signals of users and schedulers into a flag that the run reads between legs."""

import os
import signal
import time
from types import FrameType

from parallel_roster.system.processes import STOP_SIGNALS

STOP_FILE_VARIABLE = "PARALLEL_ROSTER_STOP_FILE"
_LOOK_SECONDS = 0.5  # between looks for that file, which may be on a busy file server


class StopRequest:
    """Made by a signal or, since not every launcher passes signals on, by creating `file`."""

    def __init__(self, file: str | None = None) -> None:
        self._made, self._file, self._next_look = False, file, 0.0

    @property
    def made(self) -> bool:
        """Whether the run has been asked to save and stop."""
        if self._file and time.monotonic() >= self._next_look:
            self._next_look = time.monotonic() + _LOOK_SECONDS
            if os.path.exists(self._file):
                self._made = True
        return self._made

    def listen(self) -> None:
        """Installs the handlers. Call it again after MPI starts, as MPICH takes SIGUSR1."""
        for number in STOP_SIGNALS:
            signal.signal(number, self._handle)

    def _handle(self, number: int, _frame: FrameType | None) -> None:
        self._made = True
        if number == signal.SIGINT:
            signal.signal(signal.SIGINT, signal.SIG_DFL)  # a second Ctrl-C ends it at once
