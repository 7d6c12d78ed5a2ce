"""What all plots share."""

import io
import warnings

from matplotlib.axes import Axes
from matplotlib.figure import Figure


def new_figure() -> tuple[Figure, Axes]:
    """Empty axes in the size and style that all our plots share."""
    figure = Figure(figsize=(7.5, 5), layout="constrained")
    axes = figure.subplots()
    axes.grid(alpha=0.3)
    return figure, axes


def add_legend(axes: Axes) -> None:
    """Labels hold users' names, in which a first underscore or a dollar must mean nothing."""
    blanks = [" "] * len(axes.lines)  # older versions drop a label that begins with an underscore
    legend = axes.figure.legend(axes.lines, blanks, loc="outside lower center", frameon=False)
    for text, line in zip(legend.get_texts(), axes.lines, strict=True):
        text.set_text(str(line.get_label()))
        text.set_parse_math(False)


def image(figure: Figure, file_format: str) -> bytes:
    """The content of an image file, such as a "png" or an "svg"."""
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # in a name; a box stands for it
        figure.savefig(content, format=file_format, dpi=130)
    return content.getvalue()
