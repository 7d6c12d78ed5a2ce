"""A checkpoint on disk: the latest generation, and the one before it to fall back on."""

import glob
import itertools
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from parallel_roster.checkpoint.file import Checkpoint, DamagedError, from_bytes, to_bytes
from parallel_roster.formats.common.files import why_refused, write_atomically
from parallel_roster.problem.errors import InputError
from parallel_roster.system.files import patiently


class CheckpointStore:
    """A run's checkpoint on disk, and the one before it in case the latest is damaged."""

    def __init__(self, path: Path, warn: Callable[[str], None]) -> None:
        self.path, self._warn = path, warn
        self._previous = _previous(path)
        self._latest_is_damaged = False
        self._failing = False

    def exists(self) -> bool:
        """Whether either of the two files is there."""
        return self.path.exists() or self._previous.exists()

    def load(self) -> Checkpoint:
        """The newest sound generation. No file is changed."""
        try:
            return _read(self.path)
        except DamagedError as damage:
            if not self._previous.exists():
                raise
            try:
                checkpoint = _read(self._previous)
            except DamagedError:
                raise DamagedError(f"{damage}; nor is {self._previous} sound") from None
            self._warn(f"{damage}; using the generation before, {self._previous}")
            self._latest_is_damaged = True
            return checkpoint

    def save(self, checkpoint: Checkpoint) -> bool:
        """Writes a new generation. A failure leaves the old ones as they are, and warns once."""
        if not checkpoint.scores_as_stated():  # two such writes would leave nothing to load
            raise ValueError(f"{self.path}: refusing to save a roster that fails the validator")
        # A damaged file must not push out the one sound generation.
        keep_old_as = None if self._latest_is_damaged else self._previous
        try:
            write_atomically(self.path, to_bytes(checkpoint), keep_old_as)
        except OSError as error:
            if not self._failing:
                cause = why_refused(self.path, error)
                self._warn(f"{self.path}: the checkpoint could not be written: {cause}")
            self._failing = True
            with suppress(OSError):  # if the folder has gone, the next try will have one
                self.path.parent.mkdir(parents=True, exist_ok=True)
            return False
        if self._failing:
            self._warn(f"{self.path}: checkpoints are being written again")
        self._failing = self._latest_is_damaged = False
        return True

    def set_aside(self) -> Path:
        """Renames both generations to the first free name like `run.old1.h5`, and returns it."""
        names = (self.path.with_stem(f"{self.path.stem}.old{n}") for n in itertools.count(1))
        aside = next(name for name in names if not (name.exists() or _previous(name).exists()))
        try:
            for source, target in ((self._previous, _previous(aside)), (self.path, aside)):
                with suppress(FileNotFoundError):
                    patiently(partial(source.rename, target))
        except OSError as error:
            cause = why_refused(source, error)
            raise InputError(f"{self.path}: cannot be set aside: {cause}") from None
        return aside

    def remove_partial_writes(self) -> None:
        """Clears away what a killed job left. Only the holder of the claim may call this."""
        for leftover in self.path.parent.glob(f"{glob.escape(self.path.name)}.[0-9]*.tmp"):
            with suppress(OSError):
                leftover.unlink()


def _previous(path: Path) -> Path:
    return Path(f"{path}.prev")


def _read(path: Path) -> Checkpoint:
    try:
        content = patiently(path.read_bytes)  # a running job may be replacing it
    except PermissionError as error:
        raise InputError(f"{path}: cannot be read: {why_refused(path, error)}") from None
    except OSError as error:
        raise DamagedError(f"{path}: cannot be read: {error.strerror}") from None
    return from_bytes(content, str(path))
