"""The command that compares two rosters."""

from pathlib import Path

import click

from parallel_roster.cli.context import FILE, json_option, on_first_rank, show


@click.command()
@click.argument("old", type=FILE)
@click.argument("new", type=FILE)
@click.option("--instance", metavar="INSTANCE", help="Read both as its rosters, and compare costs.")
@json_option
@on_first_rank
def diff(old: Path, new: Path, instance: str | None, as_json: bool) -> None:
    """List the cells in which two rosters differ."""
    from parallel_roster.formats.instances.library import load_instance
    from parallel_roster.formats.rosters import read_roster
    from parallel_roster.formats.rosters.comparison import compare
    from parallel_roster.formats.rosters.reading import read_any_roster
    from parallel_roster.problem import validator
    from parallel_roster.problem.mending import replanning
    from parallel_roster.problem.mending.facts import as_it_stands
    from parallel_roster.reports.changes import change_lines
    from parallel_roster.reports.units import counted

    verdicts = {}
    if instance:
        problem = load_instance(instance)
        rosters = {old: read_roster(old, problem), new: read_roster(new, problem)}
        changes = list(replanning.changes(problem, rosters[old], rosters[new]))
        verdicts = {
            path: validator.check(as_it_stands(problem, roster), roster)
            for path, roster in rosters.items()
        }
        lines = change_lines(changes, problem.day_name)
    else:
        horizon, changes = compare(read_any_roster(old), read_any_roster(new))
        lines = change_lines(changes, horizon.day_name)
    for path, verdict in verdicts.items():
        broken = counted(len(verdict.violations), "broken rule")
        lines.append(f"{path}: cost {verdict.cost:,}, {broken}.")
    before, after = (verdicts[path].rule_costs if verdicts else {} for path in (old, new))
    if verdicts and problem.stated:
        costs = ((name, before.get(name, 0), after.get(name, 0)) for name in before | after)
        lines += (f"  {name}: {was:,} -> {now:,}" for name, was, now in costs if was != now)
    facts = {
        "changes": [change._asdict() for change in changes],
        "old_cost": verdicts[old].cost if verdicts else None,
        "new_cost": verdicts[new].cost if verdicts else None,
        "old_rule_costs": before if verdicts else None,
        "new_rule_costs": after if verdicts else None,
    }
    show(facts, lines, as_json)
