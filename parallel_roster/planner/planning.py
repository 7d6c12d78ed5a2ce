"""Starts a solve for the page, and follows what it tells."""

import json
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

from parallel_roster.planner.view import Json
from parallel_roster.problem.instance import Instance

_WORKER = "parallel_roster.planner.worker"
_FAULT = "Planning ended with a fault. The window in which the page was started says more."


class Planning:
    """`on_news` is called from another thread, with each piece of news. The last `is_done`."""

    def __init__(
        self, instance: Instance, seconds: float, seed: int, on_news: Callable[[Json], None]
    ) -> None:
        # It must import this very package, from wherever this process found it.
        path = os.pathsep.join(map(os.path.abspath, sys.path))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", _WORKER],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": path},
        )
        self._sent = threading.Event()
        task = pickle.dumps((instance, seconds, seed))
        threading.Thread(target=self._follow, args=(task, on_news), daemon=True).start()

    def stop(self) -> None:
        """The solve ends within a moment, with the best that it has."""
        threading.Thread(target=self._hang_up, daemon=True).start()

    def _hang_up(self) -> None:
        self._sent.wait()
        assert self._process.stdin is not None
        with suppress(OSError):
            self._process.stdin.close()

    def _follow(self, task: bytes, on_news: Callable[[Json], None]) -> None:
        process, last = self._process, {"is_done": True, "error": _FAULT}
        assert process.stdin is not None
        assert process.stdout is not None
        with suppress(OSError):
            process.stdin.write(task)
            process.stdin.flush()
        self._sent.set()
        try:
            for line in (line for line in process.stdout if line.endswith(b"\n")):
                if (news := json.loads(line)).get("is_done"):
                    last = news
                    break
                on_news(news)
        finally:
            self._hang_up()
            on_news(last)
            process.wait()
            process.stdout.close()
