"""Starts a solve for a desk, and stores each better roster that it finds as a proposal."""

import json
import os
import pickle
import secrets
import subprocess
import sys
import threading
from contextlib import suppress

import numpy as np

from parallel_roster.planner.desk import Desk
from parallel_roster.planner.store import OutdatedError
from parallel_roster.planner.view.wording import solver_words
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.mending.replanning import with_pins, with_plan
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.rule_keys import Json

CHANGE_COST = 10  # of each cell that mending changes, where a missing person costs 100

_WORKER = "parallel_roster.planner.worker"
_FAULT = "Planning ended with a fault. The window in which the page was started may say more."
_OVERTAKEN = "The roster was changed elsewhere at the same moment."


class Planning:
    """A solve around the pins. Mending charges for each change. It keeps `desk.progress` current.

    A plan becomes the roster at once, unless one has been published, or anything changed meanwhile.
    """

    def __init__(self, desk: Desk, seconds: float, is_mending: bool) -> None:
        self._desk, self._book, self._is_mending = desk, desk.marks.book, is_mending
        self._expected: str | None = desk.version  # None once something else has changed it
        instance, roster = with_pins(desk.marks.instance, desk.marks.pins), desk.marks.roster
        if (first := desk.first_open_day) or is_mending or (roster != OFF).any():
            instance = with_plan(instance, roster, CHANGE_COST * is_mending, first)
        seed = desk.store.revision  # so that planning again is another try
        self._task = pickle.dumps((instance, seconds, seed))

    def start(self) -> None:
        """Returns at once. Setting `desk.stopping` ends the solve, with the best that it has."""
        # It must import this very package, from wherever this process found it.
        path = os.pathsep.join(map(os.path.abspath, sys.path))
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", _WORKER],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": path},
        )
        self._desk.stopping = stopping = threading.Event()
        self._desk.progress = {"id": secrets.token_hex(8), "is_mending": self._is_mending}
        self._desk.progress |= {"phase": "starting", "warnings": []}
        for work in (self._send, self._follow):
            threading.Thread(target=work, args=(process, stopping), daemon=True).start()

    def _send(self, process: "subprocess.Popen[bytes]", stopping: threading.Event) -> None:
        assert process.stdin is not None
        with suppress(OSError), process.stdin:
            process.stdin.write(self._task)
            process.stdin.flush()
            stopping.wait()

    def _follow(self, process: "subprocess.Popen[bytes]", stopping: threading.Event) -> None:
        assert process.stdout is not None
        last = {"is_done": True, "error": _FAULT}
        try:
            for line in (line for line in process.stdout if line.endswith(b"\n")):
                if (news := json.loads(line)).get("is_done"):
                    last = news
                    break
                self._hear(news)
        finally:
            self._hear(last | {"was_stopped": stopping.is_set()})
            stopping.set()
            process.stdout.close()
            process.wait()

    def _hear(self, news: Json) -> None:
        desk, instance = self._desk, self._book.plain
        with desk.lock:
            if warning := solver_words(instance, news.pop("warning", "")):
                desk.progress["warnings"].append(warning)
            if news.get("error"):
                news["error"] = solver_words(instance, news["error"])
            rows = news.pop("rows", None)
            desk.progress |= news
            try:
                if rows is not None:
                    self._propose(np.array(rows, np.int16), bool(news.get("is_done")))
            except (InputError, OutdatedError) as error:
                desk.progress["error"] = str(error) or _OVERTAKEN
                desk.stopping.set()

    def _propose(self, roster: RosterArray, is_finished: bool) -> None:
        desk = self._desk
        desk.refresh()
        is_undisturbed = desk.version == self._expected
        note = {"is_mending": self._is_mending, "is_finished": is_finished}
        desk.step("", {}, proposal=note | {"shifts": self._book.shifts(roster)})
        self._expected = desk.version if is_undisturbed else None
        if is_finished and is_undisturbed:
            is_same = desk.progress["is_same"] = bool((roster == desk.marks.roster).all())
            if is_same or not (self._is_mending or desk.store.published(most=1)):
                desk.settle(is_accepted=True)
