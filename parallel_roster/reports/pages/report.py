"""The report: one HTML page, with no script and nothing to fetch."""

import base64
import statistics
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from parallel_roster import __version__
from parallel_roster.problem.fairness.hours import hour_accounts
from parallel_roster.problem.fairness.standing import comparisons
from parallel_roster.problem.screening.shortage import impossible_cover
from parallel_roster.reports import style
from parallel_roster.reports.charges import rule_accounts
from parallel_roster.reports.contracts import contract_hours, contract_weekends
from parallel_roster.reports.findings import Findings, Load
from parallel_roster.reports.pages.environment import page_templates
from parallel_roster.reports.pages.grid import blocks
from parallel_roster.reports.pages.hourly import hourly_charts
from parallel_roster.reports.units import counted, figure, signed_hours
from parallel_roster.reports.verdict import bound_line, cost_parts
from parallel_roster.reports.wages import in_cents
from parallel_roster.solver.state.stopping import gap

if TYPE_CHECKING:
    from parallel_roster.checkpoint.file import Checkpoint


class Spread(NamedTuple):
    """One figure, such as the median, of each column of the staff's table."""

    name: str
    hours: float
    weekends: float
    counts: list[float]
    share_met: float | None


def format_page(findings: Findings, run: "Checkpoint | None") -> bytes:
    """The HTML report as one file. Given the run, it also tells of the search."""
    templates = page_templates()
    templates.filters.update(figure=figure, counted=counted, money=lambda n: f"{in_cents(n):,.2f}")
    templates.filters["signed_hours"] = signed_hours
    instance, verdict = findings.instance, findings.verdict
    charts = [*hourly_charts(instance, findings.rows)]
    page = templates.get_template("report.html").render(
        **findings._asdict(),
        blocks=blocks(findings),
        charts=charts,
        colours=style.shift_colours(instance),
        style=style,
        costs=cost_parts(instance, verdict.costs._asdict(), verdict.rule_costs),
        accounts=rule_accounts(instance, verdict, findings.charges) if instance.stated else [],
        impossible=impossible_cover(instance) if verdict.shortfall else [],
        hour_accounts=hour_accounts(instance, findings.rows),
        comparisons=comparisons(instance, findings.rows),
        contract_hours=contract_hours,
        contract_weekends=contract_weekends,
        missing_hours=sum(chart.missing_hours for chart in charts),
        missing=sum(
            max(0, -staffing.surplus) for row in findings.cover for staffing in row.by_day.values()
        ),
        wishes=sum(load.wishes for load in findings.loads),
        spreads={spread.name: spread for spread in _spreads(findings.loads)},
        bound=run and _bound(findings, run),
        plot=run and _plot(run),
        version=__version__,
    )
    return page.encode(errors="replace")


def _spreads(loads: list[Load]) -> list[Spread]:
    measures: dict[str, Callable[[Sequence[float]], float]] = {
        "least": min,
        "median": statistics.median,
        "most": max,
        "spread": lambda values: max(values) - min(values),
    }
    shares = [load.share_met for load in loads if load.share_met is not None]
    by_shift = list(zip(*(load.counts for load in loads), strict=True))
    return [
        Spread(
            name,
            measure([load.hours for load in loads]),
            measure([load.weekends for load in loads]),
            [measure(counts) for counts in by_shift],
            measure(shares) if shares else None,
        )
        for name, measure in measures.items()
    ]


def _bound(findings: Findings, run: "Checkpoint") -> str:
    bound, verdict = run.state.bound.value, findings.verdict
    if verdict.shortfall or run.state.bound.score.shortfall:
        return ""
    share = gap(verdict.total, bound) if verdict.feasible else None
    return bound_line({"lower_bound": bound, "gap": share}, findings.instance)


def _plot(run: "Checkpoint") -> str:
    """As the address of an image, in which users' names can be nothing but text."""
    from parallel_roster.reports.convergence import draw_convergence
    from parallel_roster.reports.figures import image

    content = base64.b64encode(image(draw_convergence([run]), "svg")).decode()
    return f"data:image/svg+xml;base64,{content}"
