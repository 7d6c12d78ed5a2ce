"""Reads from an employee's rules their *contract*: the limits that the benchmark knows."""

from typing import NamedTuple

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.plain import folded
from parallel_roster.problem.rules.base import RowRule, Rule


class Contract(NamedTuple):
    """One person's hard limits. `caps` holds the most that they may work of each shift."""

    caps: tuple[int, ...]
    max_minutes: int
    min_minutes: int
    max_run: int
    min_run: int
    min_off: int
    max_weekends: int
    days_off: tuple[int, ...]


class Contracts(NamedTuple):
    """All that the benchmark's hard rules can say of an instance, and what they cannot."""

    not_followed_by: tuple[tuple[int, ...], ...]  # by shift; it holds for everyone
    of: tuple[Contract, ...]  # by employee
    # By employee: their other rules, but for pins and frozen days. Soft wishes may be among them.
    others: tuple[tuple[RowRule, ...], ...]


def contracts_of(instance: Instance) -> Contracts:
    """A row keeps an employee's rules if and only if it keeps these, and their fixed cells."""
    if Contracts not in instance.worked_out:
        plain = folded(instance, named=True)
        instance.worked_out[Contracts] = Contracts(
            tuple(shift.not_followed_by for shift in plain.shifts),
            tuple(Contract._make(employee[1:9]) for employee in plain.employees),
            tuple(tuple(plain.stated_rules(employee)) for employee in plain.employees),
        )
    contracts: Contracts = instance.worked_out[Contracts]
    return contracts


def beyond_benchmark(instance: Instance) -> tuple[Rule, ...]:
    """The rules that are no case of the benchmark's: of a contract, of cover or of a request."""
    return folded(instance, named=True).rules
