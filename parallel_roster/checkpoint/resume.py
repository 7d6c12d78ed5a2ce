"""Decides whether a checkpoint belongs to the run that was asked for."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from parallel_roster.checkpoint.file import Checkpoint
from parallel_roster.checkpoint.schema import stored_settings
from parallel_roster.formats.instances.shown_times import as_stored, shown_times, with_shown_times
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.wording import listed
from parallel_roster.problem.stored_instance import with_run_limits
from parallel_roster.problem.terms import contract_of, terms_of
from parallel_roster.solver.state.layout import choose_layout
from parallel_roster.solver.state.search_state import Bound, SearchState
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits, Stop

_PARTS: dict[str, Callable[[Instance], object]] = {
    "horizon": lambda instance: instance.days,
    "first weekday": lambda instance: instance.first_weekday,
    "time zone": lambda instance: (instance.time_zone, instance.clock_changes),
    "shifts": lambda instance: (instance.shifts, terms_of(instance).not_followed_by),
    "staff": lambda instance: [
        (e._replace(groups=()), contract_of(instance, e)) for e in instance.employees
    ],
    "groups": lambda instance: {e.name: e.groups for e in instance.employees if e.groups},
    "ward": lambda instance: instance.ward,
    "accepted breaches": lambda instance: (instance.accepted, instance.waives_past),
    "shares": lambda instance: instance.fits_shares,
    "cover": lambda instance: terms_of(instance).cover,
    "on-requests": lambda instance: terms_of(instance).on_requests,
    "off-requests": lambda instance: terms_of(instance).off_requests,
}
_OPTIONS: dict[str, Callable[[Instance], object]] = {
    "--start": lambda instance: [e.planned for e in instance.employees if e.planned],
    "--change-penalty": lambda instance: instance.change_penalty,
    "--freeze-before": lambda instance: instance.frozen_days,
    "--pin": lambda instance: {e.name: e.pins for e in instance.employees if e.pins},
    "--history": lambda instance: {e.name: e.history for e in instance.employees if e.history},
}


def differences(one: Instance, other: Instance) -> str:
    """The parts and options in which two instances differ."""
    first, second = (with_run_limits(as_stored(instance).bare()) for instance in (one, other))
    parts = [word for word, of in _PARTS.items() if of(first) != of(second)]
    if one.stated != other.stated:
        changed = sorted({rule.label for rule in {*one.stated} ^ {*other.stated}})
        parts.append(f"rules ({listed(changed) or 'their order or number'})")
    options = [name for name, of in _OPTIONS.items() if of(one) != of(other)]
    return ", ".join(parts + options) or "limits on days in a row"


def with_limits_lifted(checkpoint: Checkpoint, instance: Instance) -> Checkpoint:
    """Carries over a run that had the horizon's length where `instance` has no limit on runs.

    After a history that number could bite. The rosters stay valid without it, but what was proved
    with it no longer holds. Any other checkpoint only gains the times that `instance` shows.
    """
    stored = checkpoint.instance.as_json
    if stored == instance.as_json and (times := shown_times(instance)):
        return replace(checkpoint, instance=with_shown_times(checkpoint.instance, times))
    if stored == instance.as_json or stored != with_run_limits(instance).as_json:
        return checkpoint
    is_proved = checkpoint.stop in (Stop.OPTIMAL, Stop.GAP, Stop.CONVERGED)
    state = replace(checkpoint.state, bound=Bound())
    stop = None if is_proved else checkpoint.stop
    return replace(checkpoint, instance=instance, state=state, stop=stop)


def conflicts(checkpoint: Checkpoint, instance: Instance, settings: Settings) -> Iterator[str]:
    """Each way in which the checkpoint is of another run."""
    stored = checkpoint.instance
    if stored.as_json != instance.as_json:
        yield f"its instance ({stored.name}) differs in its {differences(stored, instance)}"
    layout = {"batch": checkpoint.state.layout.batch, "teams": checkpoint.state.layout.teams}
    theirs = stored_settings(checkpoint.state.settings) | layout
    for name, ours in stored_settings(settings).items():
        left_open = ours is None and name in layout
        if ours != theirs[name] and not left_open:
            yield f"it has --{name.replace('_', '-')} {_shown(theirs[name])}, not {_shown(ours)}"


def state_to_resume(
    checkpoint: Checkpoint, settings: Settings, limits: Limits, cores: int
) -> SearchState:
    """The stored state, laid out for today's ranks unless that would spoil a repeatable run."""
    state = checkpoint.state
    if limits.sweeps is not None:
        return state
    chosen = replace(
        settings,
        batch=settings.batch or state.settings.batch,
        teams=settings.teams or state.settings.teams,
    )
    layout = choose_layout(checkpoint.instance, chosen, limits, cores)
    return replace(state, settings=chosen, layout=layout)


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(value)
    return "unset" if value is None else str(value)
