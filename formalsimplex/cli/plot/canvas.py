"""A figure that becomes a file, and the words on it."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from formalsimplex.cli import terminal
from formalsimplex.cli.plot.fonts import lend_fonts
from formalsimplex.cli.terminal import printable
from formalsimplex.comparison.plot import STYLE, plot_format
from formalsimplex.io.atomic import atomic_write

OWN_STYLE = {"font.size": 11, "savefig.dpi": 150, "axes.spines.top": False, "axes.spines.right": False}


@contextmanager
def figure_at(path: str, inches: tuple[float, float], warn: Callable[[str], None] = terminal.warn) -> Iterator[Any]:
    """Yield a figure, and save it at `path` if the block ends well. The user's matplotlib settings are ignored."""
    with matplotlib.style.context(["default", STYLE, OWN_STYLE]), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # One for each glyph that the fonts lack. Ours says it once.
        figure = Figure(figsize=inches, layout="constrained")
        yield figure
        missing = lend_fonts(figure)
        with atomic_write(path, binary=True) as stream:
            legends = [axes.get_legend() for axes in figure.axes if axes.get_legend()]
            artists = [*figure.get_default_bbox_extra_artists(), *legends]
            figure.savefig(
                stream,
                format=plot_format(path),
                metadata={"Date": None},
                bbox_inches="tight",
                bbox_extra_artists=artists,
            )
    if missing and plot_format(path) == "png":  # An SVG keeps its text, which the viewer's fonts draw.
        warn(f"{path} shows boxes for {label(missing, 12)}, which no installed font has: install one, or write .svg")


def label(words: str, longest: int) -> str:
    """A user's words, short enough for their place."""
    words = printable(words)
    return words if len(words) <= longest else words[: longest - 1] + "\N{HORIZONTAL ELLIPSIS}"
