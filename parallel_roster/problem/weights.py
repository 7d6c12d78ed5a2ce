"""An instance's soft weights, and the same instance with others in their place."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.pay import Pay

_KEYS = "cost", "under", "over"


def weights_of(instance: Instance) -> Counter[int]:
    """Each weight above 0, with the number of times that rules or the change penalty give it."""
    given = [getattr(rule, key, None) for rule in instance.rules for key in _KEYS]
    return Counter(filter(None, [*given, instance.change_penalty]))


def with_weights(instance: Instance, mapping: Mapping[int, int]) -> Instance:
    """The same rules in the same order. A weight that the mapping lacks stays as it is."""

    def weighed(rule: Rule) -> Rule:
        if isinstance(rule, Pay):  # whose cost follows from its rate
            cost = mapping.get(rule.cost or 0, rule.cost)
            return rule if cost in (None, rule.cost) else replace(rule, rate=cost or 0)
        new: dict[str, Any] = {key: mapping[n] for key, n in _weights(rule).items() if n in mapping}
        return replace(rule, **new) if new else rule

    penalty = mapping.get(instance.change_penalty, instance.change_penalty)
    return replace(instance, rules=tuple(map(weighed, instance.rules)), change_penalty=penalty)


def _weights(rule: Rule) -> dict[str, int]:
    return {key: n for key in _KEYS if (n := getattr(rule, key, None))}
