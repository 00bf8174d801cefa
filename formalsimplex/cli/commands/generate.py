"""`fsimplex generate`: write a seeded model of a family."""

from __future__ import annotations

import click

from formalsimplex.cli import flags, terminal
from formalsimplex.comparison import families
from formalsimplex.io.formats import WRITTEN_FORMATS
from formalsimplex.io.writing import write_quietly
from formalsimplex.model.model import Model

DEFAULT_SIZES = {"paper": "50x75", "klee-minty": "10", "transport": "10x15"}


@click.command("generate")
@click.argument("family", metavar="FAMILY", type=click.Choice(list(DEFAULT_SIZES)))
@click.argument("out", type=flags.FILE)
@click.option("--size", metavar="SIZE", help="MxN, or N for klee-minty.")
@click.option(
    "--seed", type=flags.COUNT, default=0, metavar="N", help="The same seed gives the same model. Default: 0."
)
@click.option("--to", type=click.Choice(WRITTEN_FORMATS), help="The format of OUT. Default: from its name.")
def command(family: str, out: str, size: str | None, seed: int, to: str | None) -> None:
    """Write a seeded model of a family.

    OUT ends in .mps, .lp or .json, or is - for standard output.

    \b
    FAMILY      SIZE              Default
    paper       rows x columns    50x75    the random dense models of the paper's experiment
    klee-minty  dimensions        10       the cube on which Dantzig's rule visits every vertex
    transport   sources x sinks   10x15    a sparse network

    \b
    Examples:
      fsimplex generate paper dense.mps --size 400x600 --seed 3
      fsimplex generate klee-minty cube.lp --size 5
    """
    to = flags.output_format(out, to)
    try:
        model = _build(family, DEFAULT_SIZES[family] if size is None else size, seed)
    except (ValueError, click.BadParameter) as problem:
        raise click.BadParameter(str(problem), param_hint="'--size'") from None
    try:
        flags.check_writable(out)
        terminal.warn(*write_quietly(model, out, format=to))
    except ValueError as problem:
        terminal.fail(problem)


def _build(family: str, size: str, seed: int) -> Model:
    if family == "klee-minty":
        return families.klee_minty(flags.POSITIVE_COUNT(size))
    first, second = flags.Size().convert(size, None, None)
    return families.paper(first, second, seed) if family == "paper" else families.transport(first, second, seed)
