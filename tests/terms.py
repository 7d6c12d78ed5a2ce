"""States or changes an instance in the benchmark's terms, such as a person with their limits."""

from collections import namedtuple
from dataclasses import replace

from parallel_roster.problem.instance import Employee, Instance, Shift
from parallel_roster.problem.terms import Contract, Terms, terms_of, with_terms

# An employee with their contract, and a shift with the shifts that may not follow it.
Person = namedtuple("Person", ["name", *Contract._fields, *Employee._fields[1:]], defaults=[()] * 7)
Person.carried_into = Employee.carried_into  # so that it serves as one; rules ignore its limits
ShiftType = namedtuple(
    "ShiftType",
    ["name", "minutes", "not_followed_by", *Shift._fields[2:]],
    defaults=[(), *Shift._field_defaults.values()],
)


def in_terms(days, shifts, employees, cover=(), on_requests=(), off_requests=(), **others):
    """An instance of `Person`s, and of `Shift`s or `ShiftType`s. Any `rules` are stated ones."""
    bans = tuple(getattr(shift, "not_followed_by", ()) for shift in shifts)
    terms = Terms(bans, _parts(Contract, employees), cover, on_requests, off_requests)
    frame = Instance(days, _parts(Shift, shifts), _parts(Employee, employees), **others)
    return with_terms(frame, terms)


def people(instance):
    """Its employees, each as a `Person`."""
    both = zip(instance.employees, terms_of(instance).contracts, strict=True)
    return tuple(Person(**person._asdict(), **contract._asdict()) for person, contract in both)


def shift_types(instance):
    """Its shifts, each as a `ShiftType`."""
    both = zip(instance.shifts, terms_of(instance).not_followed_by, strict=True)
    return tuple(ShiftType(**shift._asdict(), not_followed_by=bans) for shift, bans in both)


def restated(instance, **changes):
    """`replace` with the arguments of `in_terms`. A bare employee or shift keeps its terms."""
    terms = terms_of(instance)._asdict()
    if any(isinstance(person, Person) for person in changes.get("employees", ())):
        terms["contracts"] = _parts(Contract, changes["employees"])
        changes["employees"] = _parts(Employee, changes["employees"])
    if any(isinstance(shift, ShiftType) for shift in changes.get("shifts", ())):
        terms["not_followed_by"] = tuple(shift.not_followed_by for shift in changes["shifts"])
        changes["shifts"] = _parts(Shift, changes["shifts"])
    terms |= {key: changes.pop(key) for key in terms.keys() & changes.keys()}
    return with_terms(replace(instance, **changes), Terms(**terms))


def _parts(kind, wholes):
    return tuple(kind._make(getattr(whole, key) for key in kind._fields) for whole in wholes)
