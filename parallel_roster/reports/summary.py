"""What a run has come to, for people and as JSON."""

from typing import Any

from parallel_roster.checkpoint.file import Checkpoint
from parallel_roster.checkpoint.schema import PHASE_WORDS
from parallel_roster.formats.instances.nottingham import recognise
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.scores import can_fall_short
from parallel_roster.reports.units import counted, duration
from parallel_roster.reports.verdict import (
    MOST_VIOLATIONS,
    bound_line,
    cost_lines,
    verdict_facts,
    violation_lines,
)
from parallel_roster.solver.state.stopping import Stop, gap
from parallel_roster.solver.state.tree import Phase, Tree

_AGAIN = "Run the same command again, without --fresh, to go on."
LEAST_SHORTFALL = "least_shortfall"
_WHY: dict[str, str] = {
    LEAST_SHORTFALL: "Stopped because no roster comes nearer to keeping the hard rules.",
    Stop.OPTIMAL: "Stopped because the cost has met the lower bound.",
    Stop.TIME_LIMIT: "Stopped at the time limit. Raise --time-limit to go on.",
    Stop.SWEEPS: "Stopped at the sweep limit. Raise --sweeps to go on.",
    Stop.STALLED: "Stopped because the search had stalled. Give a --time-limit to go on.",
    Stop.TARGET: "Stopped at the target cost.",
    Stop.GAP: "Stopped within the given gap.",
    Stop.CONVERGED: "Stopped because the bound had ceased to rise.",
    Stop.WALL_LIMIT: f"Unfinished: stopped before the wall limit. {_AGAIN}",
    Stop.SIGNAL: f"Unfinished: stopped by a signal. {_AGAIN}",
}


def falls_short(run: Checkpoint) -> bool:
    """Whether the run's best roster misses a hard rule between people."""
    return run.state.best.score.shortfall > 0


def stop_reason(run: Checkpoint) -> str | None:
    """Why the run stopped. A roster that misses a hard rule is never called optimal."""
    return LEAST_SHORTFALL if run.stop == Stop.OPTIMAL and falls_short(run) else run.stop


def run_facts(checkpoint: Checkpoint) -> dict[str, Any]:
    """The result of a run, under the JSON keys of `solve`."""
    state = checkpoint.state
    bound = state.lower_bound
    # Where cost is traded for shortfall, what a mutator saves says nothing.
    unknown = {"saved": None} if can_fall_short(checkpoint.instance) else {}
    return {
        **verdict_facts(checkpoint.instance, state.best.roster),
        "lower_bound": bound,
        "gap": gap(state.best.cost, bound),
        "bound_seconds": round(state.bound.seconds, 3),
        "exact_search": _exact_facts(state.bound.tree, state.best.score.packed),
        "stop_reason": stop_reason(checkpoint),
        "seconds": round(state.seconds, 3),
        "sweeps": state.sweeps,
        "ranks": checkpoint.ranks,
        "method": state.settings.method,
        "seed": state.settings.seed,
        **state.layout._asdict(),
        "mutators": {name: tally._asdict() | unknown for name, tally in state.tallies.items()},
    }


def _exact_facts(tree: Tree, best_score: int) -> dict[str, Any]:
    # The cycles may have found a roster since the last round, which closes nodes too.
    still_open = sum(max(node.bound, tree.root_bound) < best_score for node in tree.nodes)
    phase = Phase.CLOSED if tree.nodes and not still_open else tree.phase
    return {
        "phase": PHASE_WORDS.word(phase),
        "seconds": round(tree.seconds, 3),
        "solved_nodes": tree.solved,
        "open_nodes": still_open,
    }


def _exact_lines(facts: dict[str, Any]) -> list[str]:
    if facts["phase"] == PHASE_WORDS.word(Phase.UNBEGUN):
        return []
    if facts["phase"] == PHASE_WORDS.word(Phase.OUT_OF_REACH):
        return ["The instance is too large for the exact search, or its costs are too high."]
    took = duration(facts["seconds"])
    if not facts["solved_nodes"]:
        return [f"The exact search worked on the bound for {took}, without branching."]
    solved, left = counted(facts["solved_nodes"], "node"), facts["open_nodes"] or "none"
    return [f"The exact search solved {solved} in {took}, and left {left} open."]


def run_lines(facts: dict[str, Any], instance: Instance) -> list[str]:
    """The summary that `solve` prints: cost, bound, and what each mutator did."""
    lines = cost_lines(facts, instance)
    if facts["feasible"]:
        lines += [bound_line(facts, instance), ""]
    else:
        lines += [*violation_lines(facts, instance, MOST_VIOLATIONS), ""]
    if facts["mutators"]:
        lines.append(f"  {'mutator':<12}{'proposed':>12}{'accepted':>12}{'saved':>12}{'time':>14}")
        lines += (
            f"  {name:<12}{tally['proposed']:>12,}{tally['accepted']:>12,}"
            f"{'-' if tally['saved'] is None else format(tally['saved'], ','):>12}"
            f"{duration(tally['seconds']):>14}"
            for name, tally in facts["mutators"].items()
        )
        lines.append("")
    lines.append(
        f"{counted(facts['sweeps'], 'sweep')} in {duration(facts['seconds'])} on "
        f"{counted(facts['ranks'], 'rank')} ({facts['method']}, seed {facts['seed']}, "
        f"batch {facts['batch']}, {counted(facts['teams'], 'team')})."
    )
    lines += _exact_lines(facts["exact_search"])
    if facts["stop_reason"]:
        lines.append(_WHY[facts["stop_reason"]])
    return lines


def time_lines(times: list[dict[str, float]]) -> list[str]:
    """Each rank's seconds, by activity."""
    if not times:
        return []
    rows = [["rank", *times[0]]]
    rows += ([str(rank), *(f"{s:.2f} s" for s in time.values())] for rank, time in enumerate(times))
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    return ["", *("".join(map(str.rjust, row, widths)) for row in rows), ""]


def bound_facts(checkpoint: Checkpoint) -> dict[str, Any]:
    """The result of a run that sought only a lower bound, under the JSON keys of `bound`."""
    benchmark, bound = recognise(checkpoint.instance), checkpoint.state.bound
    return {
        "instance": checkpoint.instance.name,
        "lower_bound": bound.value,
        **({"bound_shows_shortfall": True} if bound.score.shortfall else {}),
        "best_known": None if benchmark is None else benchmark.best_known,
        "stop_reason": stop_reason(checkpoint),
        "seconds": round(checkpoint.state.seconds, 3),
        "ranks": checkpoint.ranks,
    }


def bound_lines(facts: dict[str, Any], instance: Instance) -> list[str]:
    """The summary that `bound` prints."""
    lines = [
        f"{facts['instance']}, {duration(facts['seconds'])} on {counted(facts['ranks'], 'rank')}."
    ]
    lines.append(bound_line(facts, instance))
    if facts["best_known"] is not None:
        lines.append(f"The best known cost is {facts['best_known']:,}.")
    return [*lines, _WHY[facts["stop_reason"]]]


def status_facts(checkpoint: Checkpoint, holder: str | None) -> dict[str, Any]:
    """`holder` is the process that is running the job, if one is."""
    return run_facts(checkpoint) | {
        "state": "running" if holder else "finished" if checkpoint.finished else "unfinished",
        "stop_reason": None if holder else stop_reason(checkpoint),
        "holder": holder,
        "written": checkpoint.written,
        "time_limit": checkpoint.limits.seconds,
        "sweep_limit": checkpoint.limits.sweeps,
        "versions": checkpoint.versions,
    }


def status_lines(facts: dict[str, Any], instance: Instance) -> list[str]:
    """The summary of a stored run, and whether a process is still at work on it."""
    lines = run_lines(facts, instance)
    if facts["holder"]:
        limit = (
            f", to a time limit of {duration(facts['time_limit'])}" if facts["time_limit"] else ""
        )
        lines.append(f"Running as {facts['holder']}{limit}.")
    elif not facts["stop_reason"]:
        lines.append(f"Unfinished: the job was killed. {_AGAIN}")
    return [*lines, f"The checkpoint was written at {facts['written']}."]
