"""An automaton's way along one row, kept so that a change costs only the days that it affects."""

from collections.abc import Hashable, Iterator, Sequence

from parallel_roster.problem.rules.forms import Automaton
from parallel_roster.problem.trimming.line_counts import Changes


class Reading:
    """The state before each day, and what each day has `found`."""

    def __init__(self, automaton: Automaton, history: Sequence[int], row: Sequence[int]) -> None:
        self._step, state = automaton.step, automaton.start
        for day, cell in enumerate(history, -len(history)):
            state, _ = self._step(automaton.phase(day), state, cell)
        self._phases = [*map(automaton.phase, range(len(row)))]
        self._states, self.found = [state], list[int]()
        for phase, cell in zip(self._phases, row, strict=True):
            state, found = self._step(phase, state, cell)
            self._states.append(state)
            self.found.append(found)

    def rises(self, row: Sequence[int], changes: Changes) -> dict[int, int]:
        """By day, how much more it would find, where that is not 0."""
        again = self._again(row, changes)
        return {day: n - self.found[day] for day, _, n in again if n != self.found[day]}

    def apply(self, row: Sequence[int], changes: Changes) -> None:
        """Reads the row as it is with the changes."""
        for day, state, found in [*self._again(row, changes)]:
            self._states[day + 1], self.found[day] = state, found

    def _again(self, row: Sequence[int], changes: Changes) -> Iterator[tuple[int, Hashable, int]]:
        """From each change, until the state is what it was."""
        day = -1
        for first in sorted(changes):
            if first <= day:
                continue
            state = self._states[first]
            for day in range(first, len(row)):
                state, found = self._step(self._phases[day], state, changes.get(day, row[day]))
                yield day, state, found
                if state == self._states[day + 1]:
                    break
