"""The paper's Figure 1 as an image. matplotlib is optional, and imported only here."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Sequence
from importlib.util import find_spec
from itertools import cycle
from typing import TYPE_CHECKING, Any

from formalsimplex.base.lazy import lazy_module
from formalsimplex.comparison.experiment import SHORT_NAMES
from formalsimplex.comparison.standings import Mean, Standing
from formalsimplex.io.atomic import atomic_write

if TYPE_CHECKING:
    import matplotlib
    from matplotlib import figure as figures
else:
    matplotlib = lazy_module("matplotlib")
    figures = lazy_module("matplotlib.figure")

FORMATS = ("png", "svg")
HEIGHT_INCHES = 4.2
PANEL_INCHES = 5.0
INCHES_A_LABEL = 0.14
WIDEST_PANEL_INCHES = 30.0
DOTS_AN_INCH = 120
# Names stay text, not TeX, and the same figures give the same file.
STYLE = {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "fsimplex", "savefig.dpi": DOTS_AN_INCH}


def check_path(path: str) -> str:
    """Return the image format that the name asks for."""
    ending = os.path.splitext(path)[1].lower().removeprefix(".")
    if ending not in FORMATS:
        raise ValueError(f"{path}: a plot's name must end in .png or .svg")
    return ending


def plot_format(path: str) -> str:
    """As `check_path`, but also raise ValueError if no plot can be drawn."""
    ending = check_path(path)
    if not find_spec("matplotlib"):
        raise ValueError("--plot needs matplotlib: pip install matplotlib")
    return ending


def write_plot(table: Sequence[Standing], runs: Sequence[str], path: str) -> None:
    """Draw iterations times seconds twice: on the paper's linear scale, and on a logarithmic one to show ratios."""
    with matplotlib.rc_context(STYLE), warnings.catch_warnings(), atomic_write(path, binary=True) as stream:
        warnings.simplefilter("ignore", UserWarning)  # Of a glyph that the font lacks, or a panel with no points.
        width = min(max(PANEL_INCHES, INCHES_A_LABEL * len(table)), WIDEST_PANEL_INCHES)
        figure = figures.Figure(figsize=(2 * width, HEIGHT_INCHES), layout="constrained")
        figure.suptitle("Iterations \N{MULTIPLICATION SIGN} CPU time")
        for panel, scale in zip(figure.subplots(1, 2), ("linear", "log"), strict=True):
            _draw(panel, table, runs, scale)
        figure.axes[0].legend(frameon=False)
        figure.savefig(stream, format=plot_format(path), metadata={"Date": None})


def _draw(panel: Any, table: Sequence[Standing], runs: Sequence[str], scale: str) -> None:
    of_files = any(isinstance(line.source, str) for line in table)
    panel.set_yscale(scale)
    for run, marker in zip(runs, cycle("os^Dv"), strict=False):
        products = [mean.product if isinstance(mean := line.means[run], Mean) else math.nan for line in table]
        label = f"{SHORT_NAMES[run]} ({run})" if run in SHORT_NAMES else run
        panel.plot(products, marker=marker, linestyle="none" if of_files else "solid", label=label)
    panel.set_xticks(range(len(table)), [line.label for line in table], rotation=90 * of_files)
    panel.set_xlabel("model" if of_files else "rows x columns")
    panel.set_ylabel(f"iterations \N{MULTIPLICATION SIGN} seconds, {scale} scale")
    panel.yaxis.set_major_formatter("{x:g}")
    panel.tick_params(axis="y", which="minor", labelleft=False)
    panel.spines[["top", "right"]].set_visible(False)
    panel.grid(axis="y", alpha=0.3)
