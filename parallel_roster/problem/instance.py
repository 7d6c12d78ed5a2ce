"""An instance of the rostering problem, as the rest of the package and its users see it."""

import hashlib
from datetime import date
from functools import cached_property

from parallel_roster.problem.core import OFF, SATURDAY, Employee, Pin, Problem, Shift
from parallel_roster.problem.stored_instance import instance_from_json, instance_to_json

__all__ = ["OFF", "SATURDAY", "Employee", "Instance", "Pin", "Shift"]


class Instance(Problem):
    """A `Problem` that can be stored. That takes every kind of rule, so it stands above them."""

    @cached_property
    def as_json(self) -> str:
        """The content as a checkpoint stores it, without labels."""
        return instance_to_json(self)

    @property
    def fingerprint(self) -> str:
        """A hash of the content: the same however the file was named or saved."""
        return hashlib.sha256(self.as_json.encode()).hexdigest()

    @classmethod
    def from_json(cls, text: str, name: str, start: date | None = None) -> "Instance":
        """The instance whose `as_json` this is. The first weekday follows from `start`."""
        return instance_from_json(cls, text, name, start)
