"""The stored marks as they apply to one saved state of the workbook."""

import json
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from parallel_roster.planner import store
from parallel_roster.planner.book import DAY_OFF, Book
from parallel_roster.planner.store import MarkChanges, Spot
from parallel_roster.problem.core import Acceptance
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.roster import FREE, RosterArray, empty_roster
from parallel_roster.problem.rules.wish import Wish


class Marks:
    """The shifts are in `roster`, and the other marks in `added`.

    One that does not apply has *lapsed*. It stays in the store, in case the workbook changes back.
    """

    def __init__(self, book: Book, stored: MarkChanges) -> None:
        self.book, self.roster = book, empty_roster(book.plain)
        self.added: dict[Spot, str] = {}
        self._misfits: dict[Spot, str] = {}
        self._unread: dict[Spot, str] = {}  # those that the instance could not take
        self._accepted: tuple[Instance, tuple[Acceptance, ...]] | None = None
        self.unwished = book.plain  # with the leave and the accepted breaches
        self.update(stored)

    @property
    def lapsed(self) -> dict[Spot, str]:
        """The reason for each."""
        return self._misfits | self._unread

    @property
    def wishes(self) -> list[Wish]:
        """They change no other rule, so they are judged apart, and nothing else anew."""
        own = sorted(mark for mark in self.added.items() if mark[0].layer == store.WISH)
        return [self.book.wish(*mark) for mark in own]

    @property
    def instance(self) -> Instance:
        """With all that the page has added, but for the pins."""
        return replace(self.unwished, rules=(*self.unwished.rules, *self.wishes))

    @property
    def pins(self) -> RosterArray:
        """FREE but for the pinned cells."""
        pins = np.full_like(self.roster, FREE)
        for place in (self.book.place(spot) for spot in self.added if spot.layer == store.PIN):
            pins[place] = self.roster[place]
        return pins

    def update(self, changes: MarkChanges) -> None:
        """Follows a change of the store."""
        book = self.book
        for spot, value in changes.items():
            self._misfits.pop(spot, None)
            self.added.pop(spot, None)
            if value is not None and (reason := self._misfit(spot, value)):
                self._misfits[spot], value = reason, None
            if spot.layer != store.SHIFT:
                self.added |= {} if value is None else {spot: value}
            elif spot.person in book.plain.index_of and spot.date in book.day_of:
                self.roster[book.place(spot)] = OFF if value is None else book.cell_of[value]
        self._make_instance()

    def changes_to(self, roster: RosterArray) -> dict[Spot, str | None]:
        """The marks that would make this the stored roster."""
        book = self.book
        return {
            book.spot(store.SHIFT, person, day): book.plain.shift_name(roster[person, day])
            for person, day in np.argwhere(roster != self.roster).tolist()
        }

    def with_pins_following(self, changes: MarkChanges) -> MarkChanges:
        """A pin names its cell's shift, so that it lapses if the workbook drops that shift."""
        following = {
            pin: DAY_OFF if value is None else value
            for spot, value in changes.items()
            if spot.layer == store.SHIFT and (pin := spot._replace(layer=store.PIN)) in self.added
        }
        return following | dict(changes)

    def _misfit(self, spot: Spot, value: str) -> str | None:
        book, is_cover = self.book, spot.layer == store.ACCEPTED and not spot.person
        if spot.person not in book.plain.index_of and not is_cover:
            return f"{spot.person} is no longer among the staff"
        if spot.date not in book.day_of:
            return "the period no longer has the day"
        if spot.layer in (store.SHIFT, store.PIN, store.WISH) and value not in book.cell_of:
            return f"there is no longer a shift {value}"
        return None

    def _make_instance(self) -> None:
        """It stays the same object while it means the same, so that what it has cached is kept."""
        self._unread = {}
        try:
            instance = self.book.with_leave(self.added)
        except InputError as error:
            spots = (spot for spot in self.added if spot.layer == store.LEAVE)
            instance, self._unread = self.book.plain, dict.fromkeys(spots, str(error))
        accepted = (*instance.accepted, *self._acceptances(instance))
        if not self._accepted or self._accepted[0] is not instance or self._accepted[1] != accepted:
            self._accepted, is_same = (instance, accepted), accepted == instance.accepted
            self.unwished = instance if is_same else replace(instance, accepted=accepted)

    def _acceptances(self, instance: Instance) -> Iterator[Acceptance]:
        spots = sorted(spot for spot in self.added if spot.layer == store.ACCEPTED)
        labels = {rule.label for rule in instance.rules} if spots else set()
        for spot in spots:
            place = instance.index_of.get(spot.person), self.book.day_of[spot.date]
            rules = json.loads(self.added[spot])
            yield from (Acceptance(rule, *place) for rule in rules if rule in labels)
            if labels.isdisjoint(rules):
                self._unread[spot] = "the rule is no longer there"
