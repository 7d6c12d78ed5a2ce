"""The plot of cost and lower bound against time."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from parallel_roster.checkpoint.file import Checkpoint
from parallel_roster.formats.instances.nottingham import recognise
from parallel_roster.reports.figures import add_legend, new_figure
from parallel_roster.reports.units import counted
from parallel_roster.solver.state.stopping import gap

_LINE_STYLES = ("-", "--", "-.", ":")  # so that the runs can be told apart without colour


def draw_convergence(runs: Sequence[Checkpoint]) -> Figure:
    """Plots the best cost against time, with a curve for each run."""
    figure, axes = new_figure()
    for index, run in enumerate(runs):
        state, best = run.state, run.state.best.score
        # The cost of a roster that misses hard rules by more is not comparable.
        alike = [(at.seconds, at.cost) for at in state.milestones if at.shortfall == best.shortfall]
        seconds, costs = zip(*alike, (state.seconds, best.total), strict=True)
        label = (
            f"{run.instance.name}, {state.settings.method}, seed {state.settings.seed}, "
            f"{counted(run.ranks, 'rank')}: {best}"
        )
        style = _LINE_STYLES[index % len(_LINE_STYLES)]
        (line,) = axes.step(seconds, costs, where="post", linestyle=style, label=label)
        if not best.shortfall and (bound := state.bound.value):
            points = [point for point in state.bound.history if point.cost > 0]
            axes.step(
                [*(point.seconds for point in points), state.seconds],
                [*(point.cost for point in points), bound],
                where="post",
                color=line.get_color(),
                linestyle=style,
                linewidth=0.8,
                marker="^",
                label=f"its lower bound: {bound:,}, a gap of {gap(state.best.cost, bound):.2%}",
            )
    for benchmark in sorted({found for run in runs if (found := recognise(run.instance))}):
        label = f"best known on instance {benchmark.number}: {benchmark.best_known:,}"
        axes.axhline(benchmark.best_known, color="grey", linewidth=0.8, label=label)

    replanning = any(run.instance.change_penalty for run in runs)
    positive = all(run.state.best.cost > 0 for run in runs)
    axes.set(xscale="log", yscale="log" if positive else "symlog")
    axes.set(xlabel="search time (s)", ylabel="cost" + " and change penalty" * replanning)
    if positive:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5, 7)))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
        axis.set_minor_formatter(NullFormatter())
    add_legend(axes)
    return figure
