"""The command that judges a roster, a lower bound, or both."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from parallel_roster.cli.checkpoints import load_run_of
from parallel_roster.cli.context import EXIT_FAILED_CHECK, FILE, json_option, on_first_rank, show
from parallel_roster.cli.replanning import Replanning, replanning_options
from parallel_roster.problem.errors import InputError
from parallel_roster.solver.state.stopping import gap

if TYPE_CHECKING:
    from parallel_roster.problem.instance import Instance
    from parallel_roster.problem.scores import Score


@click.command()
@click.argument("instance")
@click.argument("roster", type=FILE, required=False)
@click.option("--bound", type=FILE, metavar="CHECKPOINT", help="Verify this run's lower bound.")
@json_option
@replanning_options
@on_first_rank
def check(
    instance: str, roster: Path | None, bound: Path | None, as_json: bool, replanning: Replanning
) -> int:
    """List the rules that a roster breaks, and its cost."""
    if not (roster or bound):
        raise InputError("give a ROSTER to check, or --bound, or both")
    from parallel_roster.reports.verdict import bound_line

    problem = replanning.load(instance)
    facts, lines = _judge_roster(problem, roster) if roster else ({"instance": problem.name}, [])
    passed = facts.get("feasible", True)
    if bound:
        proven, priced, claimed = _verify_bound(problem, bound)
        share = gap(facts["total"], proven) if facts.get("feasible") else None
        claimed_cost = None if claimed.shortfall else claimed.total
        facts |= {"lower_bound": proven, "claimed_bound": claimed_cost, "gap": share}
        facts["claim_verified"] = (0, proven) >= claimed
        lines.append(bound_line(facts, problem))
        claim = "a shortfall" if claimed.shortfall else f"{claimed.total:,}"
        if proven < priced:
            lines.append(f"The run claims {claim}, which its prices do not prove.")
            passed = False
        elif not facts["claim_verified"]:
            lines.append(
                f"That much is verified, from the run's prices. The run claims {claim}: the rest "
                "comes from its exact search, which leaves nothing to check."
            )
    show(facts, lines, as_json)
    return 0 if passed else EXIT_FAILED_CHECK


def _judge_roster(problem: "Instance", roster: Path) -> tuple[dict[str, Any], list[str]]:
    from parallel_roster.formats.rosters import read_roster
    from parallel_roster.problem.validator import Violation
    from parallel_roster.reports.units import counted
    from parallel_roster.reports.verdict import cost_lines, proof_lines, verdict_facts

    facts = verdict_facts(problem, read_roster(roster, problem))
    violations = [Violation(**found).describe(problem.day_name) for found in facts["violations"]]
    broken = f"Not feasible: {counted(len(violations), 'broken rule')}."
    closing = broken if violations else "Every hard rule is kept."
    return facts, [*violations, *cost_lines(facts, problem), *proof_lines(facts), closing]


def _verify_bound(problem: "Instance", path: Path) -> tuple[int, int, "Score"]:
    """The bound that the stored prices prove, the one claimed for them, and the whole claim."""
    from parallel_roster.solver.proof.appraiser import proven_bound

    bound = load_run_of(problem, path).state.bound
    if bound.proof is None:
        raise InputError(f"{path}: holds no lower bound yet; let the run go on")
    return proven_bound(problem, bound.proof), bound.priced or 0, bound.score
