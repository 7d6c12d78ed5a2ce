"""One workbook as the page works on it: its latest state, its marks, and any solve under way."""

import hashlib
import threading
import time
from collections import Counter
from datetime import datetime
from pathlib import Path

import numpy as np

from parallel_roster.planner import store
from parallel_roster.planner.book import LEAVE_KINDS, Book
from parallel_roster.planner.planning import Planning
from parallel_roster.planner.store import OutdatedError, Shifts, Spot, Store
from parallel_roster.planner.view import Json, Judge, frame_of
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.mending.replanning import with_pins, with_plan
from parallel_roster.problem.roster import FREE, RosterArray

CHANGE_COST = 10  # of each cell that mending changes, where a missing person costs 100
SAVE_SECONDS = 1.0  # between two saves of a solve's best roster

_MARK_WORDS = {
    store.SHIFT: "shifts",
    store.PIN: "pins",
    store.LEAVE: "days of leave",
    store.WISH: "wishes",
}


class Desk:
    """Callers hold the `lock`. A *proposal* is a solve's roster that has not been accepted yet."""

    def __init__(self, path: Path, lock: "threading.RLock") -> None:
        self.path, self.store, self._lock = path, Store(path), lock
        self._book: Book | None = None
        self._mistakes: list[str] = []
        self._saved, self._revision = "", -1  # of the workbook and of the store, as last read
        self.marks: dict[Spot, str] = {}  # those that apply
        self._lapsed: list[str] = []
        self._judge: Judge | None = None
        self._frames = 0
        self._planning: Planning | None = None
        self._progress: Json = {}  # of the latest solve
        self._news, self._next_save, self._runs = 0, 0.0, time.time_ns()

    def refresh(self) -> None:
        """Reads the workbook and the store again, if they have changed."""
        try:
            facts = self.path.stat()
            saved = hashlib.sha256(f"{facts.st_mtime_ns} {facts.st_size}".encode()).hexdigest()[:12]
        except OSError:  # as for a moment, while a spreadsheet saves it
            saved = "missing"
        revision = self.store.revision
        if saved != self._saved:
            self._saved, self._revision, self._mistakes = saved, -1, []
            try:
                self._book = Book(self.path)
            except InputError as error:
                self._mistakes = [line.strip() for line in str(error).splitlines()]
        if revision != self._revision and self._book:
            self._read_marks(self._book)
        self._revision = revision

    @property
    def version(self) -> str:
        """A change must name the one that it was made on."""
        return f"{self._saved}-{self._revision}"

    @property
    def tag(self) -> str:
        """It differs whenever there is anything new to show."""
        return f"{self.version}-{self._runs}-{self._news}"

    @property
    def book(self) -> Book:
        """The workbook as it is saved now."""
        if self._mistakes or self._book is None:
            raise InputError("The workbook has mistakes. Mend them, and save it.")
        return self._book

    @property
    def instance(self) -> Instance:
        """With the page's leave, wishes and accepted breaches."""
        return self.book.instance(self.marks)

    @property
    def roster(self) -> RosterArray:
        """As it is stored."""
        return self.book.roster(self._shifts())

    @property
    def pins(self) -> RosterArray:
        """FREE but for the pinned cells."""
        roster, pins = self.roster, np.full_like(self.roster, FREE)
        for layer, person, date in self.marks:
            if layer == store.PIN:
                place = self.book.plain.index_of[person], self.book.day_of[date]
                pins[place] = roster[place]
        return pins

    @property
    def first_open_day(self) -> int:
        """Planning and swaps leave the days before it as they are."""
        return self.book.day_of.get(self.store.note("first_open_date"), 0)

    def state(self, known_frame: str = "") -> Json:
        """All that the page shows. The frame is left out if the page has it."""
        state: Json = {"tag": self.tag, "version": self.version, "mistakes": self._mistakes}
        if (book := self._book) is None:
            return state
        if self._judge is None or self._judge.instance is not book.instance(self.marks):
            self._judge, self._frames = Judge(book.instance(self.marks)), self._frames + 1
        if (frame := f"{self._runs}-{self._frames}") != known_frame:
            state["frame"] = frame_of(self._judge.instance) | {
                "id": frame,
                "leave_kinds": LEAVE_KINDS,
            }
        shown = stored = book.roster(self._shifts())
        if (proposal := self.store.note("proposal")) is not None:
            shown = book.roster(proposal["shifts"])
        published = self.store.published()
        before = stored if proposal else book.roster(published[0].shifts) if published else shown
        if proposal and not proposal["is_mending"] and (stored == OFF).all():
            before = shown  # in a first plan, everything is new
        undo, redo = self.store.next_steps()
        places = (
            (s, book.plain.index_of.get(s.person), book.day_of[s.date])
            for s in self.marks
            if s.layer != store.SHIFT
        )
        return (
            state
            | self._judge.view(shown.tolist())
            | {
                "warnings": book.warnings,
                "lapsed": self._lapsed,
                "marks": [(spot.layer, person, day) for spot, person, day in places],
                "changes": [
                    (*at, int(before[tuple(at)])) for at in np.argwhere(before != shown).tolist()
                ],
                "published": {"number": published[0].number, "at": published[0].at}
                if published
                else None,
                "proposal": proposal and {"is_mending": proposal["is_mending"]},
                "planning": self._progress
                | {"is_running": self._planning is not None, "rows": None},
                "first_open_day": book.day_of.get(self.store.note("first_open_date"), 0),
                "undo": undo,
                "redo": redo,
            }
        )

    def revision_for(self, version: str, with_proposal: bool = False) -> int:
        """The store's, if a change that was made on this version may go ahead."""
        if version != self.version:
            raise OutdatedError
        if self._planning:
            raise InputError("Planning is under way. Stop it first, or wait for it.")
        if self.book and not with_proposal and self.store.note("proposal"):
            raise InputError("First use the proposed roster, or discard it.")
        return self._revision

    def publish(self, revision: int) -> None:
        """Fixes the roster as a version, against which later changes are marked."""
        self.store.publish(revision, datetime.now().strftime("%Y-%m-%d %H:%M"), self._shifts())

    def settle(self, revision: int, is_accepted: bool) -> None:
        """Makes the proposal the roster, as one step, or discards it."""
        proposal, changes = self.store.note("proposal"), {}
        if proposal and is_accepted:
            changes = self.changes_to(self.book.roster(proposal["shifts"]))
        words = "mending" if proposal and proposal["is_mending"] else "planning"
        self.store.step(revision, words, changes, proposal=None)

    def changes_to(self, roster: RosterArray) -> dict[Spot, str | None]:
        """The marks that would make this the stored roster."""
        instance, dates = self.book.plain, self.book.dates
        return {
            Spot(store.SHIFT, instance.employees[person].name, dates[day]): instance.shift_name(
                roster[person, day]
            )
            for person, day in np.argwhere(roster != self.roster).tolist()
        }

    def plan(self, seconds: float, is_mending: bool) -> None:
        """Starts a solve around the pins. Mending charges for each change."""
        instance, roster, book = with_pins(self.instance, self.pins), self.roster, self.book
        if is_mending or self.first_open_day or (roster != OFF).any():
            instance = with_plan(instance, roster, CHANGE_COST * is_mending, self.first_open_day)
        self._progress = {"phase": "starting", "done": 0, "warnings": [], "is_mending": is_mending}
        self._progress["run"] = self.tag
        self._news, self._next_save, saved = self._news + 1, 0.0, self._saved
        # Another seed each time, so that planning again is another try.
        self._planning = Planning(
            instance, seconds, self._revision, lambda news: self._hear(news, book, saved)
        )

    def stop(self) -> None:
        """Ends the solve that is under way, if there is one."""
        if self._planning:
            self._planning.stop()

    def _hear(self, news: Json, book: Book, saved: str) -> None:
        with self._lock:
            progress, is_done = self._progress, news.get("is_done", False)
            progress["warnings"] += [news.pop("warning")] if "warning" in news else []
            progress |= news
            self._news += 1
            if is_done:
                self._planning = None
            if "rows" in progress and (is_done or time.monotonic() >= self._next_save):
                self._next_save = time.monotonic() + SAVE_SECONDS
                shifts = book.shifts(np.array(progress.pop("rows"), np.int16))
                try:
                    self._propose(shifts, is_final=is_done and not news.get("error"), saved=saved)
                except (InputError, OutdatedError) as error:
                    progress["error"] = str(error) or "The roster was changed elsewhere."
            progress["version"] = f"{self._saved}-{self.store.revision}"

    def _propose(self, shifts: Shifts, is_final: bool, saved: str) -> None:
        """A finished plan is used at once, unless the workbook has been saved meanwhile."""
        proposal = {"shifts": shifts, "is_mending": self._progress["is_mending"]}
        self.store.step(self.store.revision, "", {}, proposal=proposal)
        self.refresh()
        if is_final and not proposal["is_mending"] and saved == self._saved:
            self.settle(self._revision, is_accepted=True)

    def _shifts(self) -> Shifts:
        shifts: Shifts = {}
        for (layer, person, date), value in self.marks.items():
            if layer == store.SHIFT:
                shifts.setdefault(person, {})[date] = value
        return shifts

    def _read_marks(self, book: Book) -> None:
        """Those that do not apply stay in the store, in case the workbook changes back."""
        self.marks, lapsed = {}, Counter[tuple[str, str]]()
        for spot, value in self.store.marks().items():
            if (reason := book.misfit(spot, value)) is None:
                self.marks[spot] = value
            else:
                lapsed[reason, _MARK_WORDS.get(spot.layer, "accepted breaches")] += 1
        self._lapsed = [
            f"{n:,} of the {what} no longer count: {why}." for (why, what), n in lapsed.items()
        ]
