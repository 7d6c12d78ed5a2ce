"""Writes checkpoints on a thread of its own, so that the search need not wait for the disk."""

import sys
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self

from parallel_roster.checkpoint.file import Checkpoint
from parallel_roster.checkpoint.store import CheckpointStore

# The search needs the interpreter for a moment in each round, and every other rank waits for it.
# Python would let the writing thread keep it for 5 ms at a time.
SWITCH_SECONDS = 5e-5


class Saver:
    """One write at a time. Leaving its `with` block waits for the one that is under way."""

    def __init__(self, store: CheckpointStore) -> None:
        self._store, self._thread = store, ThreadPoolExecutor(max_workers=1)
        self._write: Future[None] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._thread.shutdown()

    def is_free(self) -> bool:
        """Whether the latest write has ended. If a fault ended it, that is raised here."""
        if self._write and self._write.done():
            self._write.result()
            self._write = None
        return self._write is None

    def begin(self, checkpoint: Checkpoint) -> None:
        """Returns at once. Nothing in the checkpoint may change afterwards."""
        self._write = self._thread.submit(self._save_politely, checkpoint)

    def save_last(self, checkpoint: Checkpoint) -> None:
        """Returns when it is on the disk, or has failed twice."""
        if self._write:
            self._write.result()
        if not self._store.save(checkpoint):
            self._store.save(checkpoint)  # there is no later chance, and the folder may be back

    def _save_politely(self, checkpoint: Checkpoint) -> None:
        usual = sys.getswitchinterval()
        sys.setswitchinterval(SWITCH_SECONDS)
        try:
            self._store.save(checkpoint)
        finally:
            sys.setswitchinterval(usual)
