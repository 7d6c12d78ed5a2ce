"""One workbook as the page works on it: its latest state, its marks, and any solve under way."""

import hashlib
import threading
from bisect import bisect_left
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from parallel_roster.formats.common.files import read_bytes
from parallel_roster.planner.book import Book
from parallel_roster.planner.marks import Marks
from parallel_roster.planner.store import MarkChanges, OutdatedError, Store
from parallel_roster.planner.view.judge import Judge
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.rule_keys import Json


class Proposal(NamedTuple):
    """A solve's roster that has not been accepted yet."""

    roster: RosterArray
    is_mending: bool
    is_finished: bool


class Desk:
    """Callers hold the `lock`, and `refresh` it first."""

    def __init__(self, path: Path, lock: "threading.RLock") -> None:
        self.path, self.store, self.lock = path, Store(path), lock
        self.mistakes: list[str] = []
        self.shown: Marks | None = None  # on the last state of the workbook that could be read
        self.progress: Json = {}  # of the latest solve
        self.stopping = threading.Event()  # is set to stop that
        self._stamp: object = None  # of the workbook's file
        self._content, self._revision = "", -1  # the workbook's hash; the store's
        self._judge: Judge | None = None

    def refresh(self) -> None:
        """Reads the workbook and the store again, if they have changed."""
        book, revision = self._new_book(), self.store.revision
        if book is None and revision != self._revision and self.shown:
            book = self.shown.book
        if book is not None:
            try:
                self.shown, self._judge = Marks(book, self.store.marks()), None
            except InputError:
                self._stamp, self._content = None, ""  # so that the book is not taken for shown
                raise
        self._revision = revision

    @property
    def version(self) -> str:
        """A change must name the one that it was made on."""
        return f"{self._content}-{self._revision}"

    @property
    def is_planning(self) -> bool:
        """Whether a solve is under way."""
        return bool(self.progress) and not self.progress.get("is_done")

    @property
    def marks(self) -> Marks:
        """On the workbook as it is saved now."""
        if self.mistakes or self.shown is None:
            raise InputError("The workbook has mistakes. Mend them, and save it.")
        return self.shown

    @property
    def judge(self) -> Judge:
        """That of the instance which is shown."""
        assert self.shown is not None
        if self._judge is None or self._judge.instance is not self.shown.unwished:
            self._judge = Judge(self.shown.unwished, earlier=self._judge)
        return self._judge

    @property
    def proposal(self) -> Proposal | None:
        """It is stored, so that it outlives a server that is killed in the middle of a solve."""
        if self.shown is None or (note := self.store.note("proposal")) is None:
            return None
        roster = self.shown.book.roster(note["shifts"])
        return Proposal(roster, note["is_mending"], note["is_finished"])

    @property
    def first_open_day(self) -> int:
        """Planning and swaps leave the days before it as they are.

        In a roster that has begun it is no earlier than today, unless the planner said so today.
        """
        if self.shown is None:
            return 0
        book, today = self.shown.book, date.today().isoformat()
        chosen = self.store.note("first_open") or {"date": "", "chosen_on": ""}
        day, past = book.day_of.get(chosen["date"], 0), bisect_left(book.dates, today)
        has_begun = past < len(book.dates) and (self.shown.roster[:, :past] != OFF).any()
        return max(day, past) if has_begun and chosen["chosen_on"] != today else day

    def admit(self, version: str, with_proposal: bool = False) -> None:
        """Raises unless a change that was made on this version may go ahead."""
        if version != self.version:
            raise OutdatedError
        if self.is_planning:
            raise InputError("Planning is under way. Stop it first, or wait for it.")
        if self.marks and not with_proposal and self.store.note("proposal"):
            raise InputError("First use the proposed roster, or discard it.")

    def step(self, words: str, changes: MarkChanges, **notes: object) -> None:
        """Stores a step that can be undone, and perhaps some notes, which cannot."""
        changes = self.shown.with_pins_following(changes) if self.shown else changes
        self.store.step(self._revision, words, changes, **notes)
        self._follow(changes)

    def retrace(self, back: bool) -> None:
        """Undoes a step, or redoes one."""
        self._follow(self.store.retrace(self._revision, back))

    def open_from(self, day: int) -> None:
        """Sets the first day that planning may change."""
        chosen = {"date": self.marks.book.dates[day], "chosen_on": date.today().isoformat()}
        self.step("", {}, first_open=chosen)

    def publish(self) -> None:
        """Fixes the roster as a version, against which later changes are marked."""
        now, marks = datetime.now().strftime("%Y-%m-%d %H:%M"), self.marks
        self.store.publish(self._revision, now, marks.book.shifts(marks.roster))
        self._follow({})

    def settle(self, is_accepted: bool) -> None:
        """Makes the proposal the roster, as one step, or discards it."""
        proposal = self.proposal
        changes = self.marks.changes_to(proposal.roster) if proposal and is_accepted else {}
        self.step(
            "mending" if proposal and proposal.is_mending else "planning", changes, proposal=None
        )

    def _follow(self, changes: MarkChanges) -> None:
        self._revision += 1
        if self.shown:
            self.shown.update(changes)

    def _new_book(self) -> Book | None:
        """The workbook, if it has been saved with another content and without mistakes."""
        try:
            facts = self.path.stat()
            if (stamp := (facts.st_mtime_ns, facts.st_size, facts.st_ino)) == self._stamp:
                return None
            content = read_bytes(self.path)
        except (OSError, InputError) as error:  # as for a moment, while a spreadsheet saves it
            cause = f"{self.path.name}: has been moved, renamed or deleted"
            self.mistakes = [str(error) if isinstance(error, InputError) else cause]
            self._stamp, self._content = None, "unread"
            return None
        self._stamp = stamp
        if (digest := hashlib.sha256(content).hexdigest()[:16]) == self._content:
            return None
        self._content, self.mistakes = digest, []
        try:
            return Book(self.path, content)
        except InputError as error:
            lines = [line.strip() for line in str(error).splitlines()]
            self.mistakes = lines[1:] or lines  # the first of several only counts them
            return None
