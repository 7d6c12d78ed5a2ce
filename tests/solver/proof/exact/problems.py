"""Small seeded instances of every family, each with a poor roster whose rows keep their rules."""

from parallel_roster.problem.mending.replanning import with_plan
from parallel_roster.problem.terms import terms_of
from tests.builders import rough_problem, with_random_demands
from tests.general import instance_of, ward_and_roster
from tests.mixed import mixed_problem
from tests.terms import restated

FAMILIES = 4


def problem(seed, staff, days, may_fall_short=True):
    """The family is the seed's remainder. Some are replans, with a price on changes."""
    if seed % FAMILIES == 0:
        instance, roster = rough_problem(seed, staff, days + 1, [480, 600])
        instance = with_random_demands(instance, seed, roster) if seed % 3 == 0 else instance
    elif seed % FAMILIES == 1:
        instance, roster = mixed_problem(seed, staff, days, may_fall_short=may_fall_short)
    else:
        document, roster = ward_and_roster(
            seed,
            staff,
            days,
            rules=10,
            feasible="rows" if may_fall_short else True,
            history=seed % 3 == 0,
            extras=seed % FAMILIES == 3,
        )
        instance = instance_of(document)
    if seed % 5 == 0 and seed % FAMILIES:
        instance = with_plan(instance, roster, change_penalty=2, frozen_days=1)
    return instance, roster


def reweighted(instance, factor):
    """A benchmark instance whose weights are all so many times as heavy."""
    on, off = (
        tuple(wish._replace(weight=wish.weight * factor) for wish in wishes)
        for wishes in (terms_of(instance).on_requests, terms_of(instance).off_requests)
    )
    cover = tuple(
        c._replace(under=c.under * factor, over=c.over * factor) for c in terms_of(instance).cover
    )
    return restated(instance, on_requests=on, off_requests=off, cover=cover)
