"""Turns the signals of users and schedulers into a flag that the run reads between legs."""

import signal
from types import FrameType


class StopRequest:
    def __init__(self) -> None:
        self.made = False

    def listen(self) -> None:
        """Installs the handlers. Call it again after MPI starts, as MPICH takes SIGUSR1."""
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1):
            signal.signal(number, self._handle)

    def _handle(self, number: int, _frame: FrameType | None) -> None:
        self.made = True
        if number == signal.SIGINT:
            signal.signal(signal.SIGINT, signal.SIG_DFL)  # a second Ctrl-C ends it at once
