"""The paper's Figure 1, and performance profiles, as images. matplotlib is optional, and imported only here."""

from __future__ import annotations

import math
import os
import warnings
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import cycle
from typing import TYPE_CHECKING, Any

from formalsimplex.base.lazy import lazy_module
from formalsimplex.comparison.experiment import SHORT_NAMES
from formalsimplex.comparison.race import Conditions
from formalsimplex.comparison.racers import Racer
from formalsimplex.comparison.standings import QUANTITIES, Standing, costs_by_run, ratios_to_best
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
LEGEND_INCHES, INCHES_A_RUN = 2.0, 0.3
DASHES = ("solid", "dashed", "dotted", "dashdot")
MARGIN = 1.05  # A profile's axis ends at this power of the largest ratio.
DOTS_AN_INCH = 120
# Names stay text, not TeX, and the same figures give the same file.
STYLE = {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "fsimplex", "savefig.dpi": DOTS_AN_INCH}


def check_path(path: str, formats: Sequence[str] = FORMATS) -> str:
    """Return the image format that the name asks for."""
    ending = os.path.splitext(path)[1].lower().removeprefix(".")
    if ending not in formats:
        raise ValueError(f"{path}: a plot's name must end in .{', .'.join(formats[:-1])} or .{formats[-1]}")
    return ending


def plot_format(path: str, formats: Sequence[str] = FORMATS, flag: str = "--plot") -> str:
    """As `check_path`, but also raise ValueError if no plot can be drawn."""
    ending = check_path(path, formats)
    if not find_spec("matplotlib"):
        raise ValueError(f"{flag} needs matplotlib: pip install matplotlib")
    return ending


def profile_format(path: str) -> str:
    return plot_format(path, (*FORMATS, "pdf"), "--profile")


@contextmanager
def _two_panels(path: str, ending: str, width: float, height: float = HEIGHT_INCHES) -> Iterator[Any]:
    """Yield a figure with two panels of this width side by side, and then save it."""
    with matplotlib.rc_context(STYLE), warnings.catch_warnings(), atomic_write(path, binary=True) as stream:
        warnings.simplefilter("ignore", UserWarning)  # Of a glyph that the font lacks, or a panel with no points.
        figure = figures.Figure(figsize=(2 * width, height), layout="constrained")
        for panel in figure.subplots(1, 2):
            panel.spines[["top", "right"]].set_visible(False)
            panel.grid(axis="y", alpha=0.3)
        yield figure
        figure.savefig(stream, format=ending, metadata={"CreationDate" if ending == "pdf" else "Date": None})


def _legend(racers: Sequence[Racer]) -> list[str]:
    """Return the words for each run. They go to `legend` itself, which would skip a line's label that starts with _."""
    named = (
        racer.label if racer.label != SHORT_NAMES.get(racer.run) else f"{racer.label} ({racer.run})" for racer in racers
    )
    return list(map(_drawable, named))


def _drawable(words: str) -> str:
    return "".join(sign if sign.isprintable() else "?" for sign in words)


def write_plot(table: Sequence[Standing], racers: Sequence[Racer], path: str) -> None:
    """Draw iterations times seconds twice: on the paper's linear scale, and on a logarithmic one to show ratios."""
    width = min(max(PANEL_INCHES, INCHES_A_LABEL * len(table)), WIDEST_PANEL_INCHES)
    with _two_panels(path, plot_format(path), width) as figure:
        figure.suptitle("Iterations \N{MULTIPLICATION SIGN} CPU time")
        for panel, scale in zip(figure.axes, ("linear", "log"), strict=True):
            _draw_products(panel, table, racers, scale)
        figure.axes[0].legend(figure.axes[0].lines, _legend(racers), frameon=False)


def _draw_products(panel: Any, table: Sequence[Standing], racers: Sequence[Racer], scale: str) -> None:
    """A line on which a run has no verdict has no point for it."""
    of_files = any(isinstance(line.source, str) for line in table)
    panel.set_yscale(scale)
    for racer, marker in zip(racers, cycle("os^Dv"), strict=False):
        means = (line.mean(racer.label) for line in table)
        products = [mean.product if mean and not mean.is_lower_bound else math.nan for mean in means]
        panel.plot(products, marker=marker, linestyle="none" if of_files else "solid")
    panel.set_xticks(range(len(table)), [_drawable(line.label) for line in table], rotation=90 * of_files)
    panel.set_xlabel("model" if of_files else "rows x columns")
    panel.set_ylabel(f"iterations \N{MULTIPLICATION SIGN} seconds, {scale} scale")
    panel.yaxis.set_major_formatter("{x:g}")
    panel.tick_params(axis="y", which="minor", labelleft=False)


def write_profile(table: Sequence[Standing], conditions: Conditions, path: str) -> None:
    """Draw the performance profiles of iterations and of time. A rule has one colour, and a method one kind of line."""
    racers, by_run = conditions.racers, costs_by_run(table, conditions)
    height = max(HEIGHT_INCHES, INCHES_A_RUN * len(racers))
    with _two_panels(path, profile_format(path), PANEL_INCHES + LEGEND_INCHES / 2, height) as figure:
        for panel, quantity, title in zip(figure.axes, QUANTITIES, ("Iterations", "CPU time"), strict=True):
            _draw_profile(panel, list(ratios_to_best(by_run, quantity).values()), _styles(racers))
            panel.set_title(title)
        figure.axes[0].set_ylabel("share of the solves")
        figure.legend(figure.axes[0].lines, _legend(racers), frameon=False, loc="outside right center")


def _styles(racers: Sequence[Racer]) -> list[dict[str, str]]:
    methods = list(dict.fromkeys(racer.method for racer in racers))
    rules = [racer.run.partition(":")[2] or racer.run for racer in racers]
    if len({racer.run for racer in racers}) < len(racers):  # Two objects of one class would look alike.
        rules = [racer.label for racer in racers]
    colours = list(dict.fromkeys(rules))
    return [
        {"color": f"C{colours.index(rule)}", "linestyle": DASHES[methods.index(racer.method) % len(DASHES)]}
        for racer, rule in zip(racers, rules, strict=True)
    ]


def _draw_profile(panel: Any, ratios: Sequence[Sequence[float]], styles: Sequence[dict[str, str]]) -> None:
    """Draw, for each factor, the share of its solves in which a run is within that factor of the best."""
    finite = [sorted(ratio for ratio in own if ratio < math.inf) for own in ratios]
    end = max([2.0, *(own[-1] for own in finite if own)]) ** MARGIN
    for own, steps, style in zip(ratios, finite, styles, strict=True):
        factors = [1.0, *steps, end]
        shares = [bisect_right(steps, factor) / max(len(own), 1) for factor in factors]
        panel.step(factors, shares, where="post", **style)
    panel.set_xscale("log", base=2)
    panel.set(xlim=(1, end), ylim=(0, 1.02), xlabel="within this factor of the best run")
    panel.xaxis.set_major_formatter("{x:g}")
    panel.yaxis.set_major_formatter("{x:.0%}")
