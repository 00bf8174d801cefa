"""`fsimplex convert`: write a model in another format."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import click

from formalsimplex.analysis.dual_model import dual_model
from formalsimplex.analysis.equation_form import equation_form
from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli import flags, terminal
from formalsimplex.io.formats import FORMATS, READERS, WRITTEN_FORMATS
from formalsimplex.io.reading import read_quietly
from formalsimplex.io.writing import write_quietly

if TYPE_CHECKING:
    from formalsimplex.analysis import presolved_model as presolving
else:
    presolving = lazy_module("formalsimplex.analysis.presolved_model")


@click.command("convert")
@click.argument("source", metavar="IN", type=flags.FILE)
@click.argument("target", metavar="OUT", type=flags.FILE)
@click.option("--to", type=click.Choice(WRITTEN_FORMATS), help="The format of OUT. Default: from its name.")
@click.option("--dual", is_flag=True, help="Write the dual model, which has the same optimum.")
@click.option("--presolve", is_flag=True, help="Write what presolve leaves of the model, which has the same optimum.")
@click.option("--standard-form", is_flag=True, help="Write equations with named slacks, in variables of at least 0.")
@click.option("--format", type=click.Choice(FORMATS), help="The format of IN. Default: from the content.")
@click.option("--reader", type=click.Choice(READERS), help="Read IN through PuLP, or directly.")
@click.option("--maximize", is_flag=True, help="Take IN as a maximum, whatever it says.")
@click.option("--minimize", is_flag=True, help="Take IN as a minimum, whatever it says.")
@click.option("--relax", is_flag=True, help="Write integer variables as continuous ones.")
def command(
    source: str,
    target: str,
    to: str | None,
    dual: bool,
    presolve: bool,
    standard_form: bool,
    maximize: bool,
    minimize: bool,
    **reading: Any,
) -> None:
    """Convert to MPS, LP, a table or PuLP JSON, or write the dual.

    Numbers keep their full precision, and integer variables stay integer. Whatever the new format cannot hold as it
    is, such as a name, is changed with a warning. `-` is standard input or output, and an OUT that ends in .gz, .bz2
    or .xz is compressed. --presolve, --dual and --standard-form apply in that order.

    \b
    Examples:
      fsimplex convert model.mps.gz model.lp
      fsimplex convert model.lp - --to mps
      fsimplex convert --dual model.lp dual.lp
      fsimplex convert --standard-form model.lp - --to lp
    """
    sense, to = flags.chosen_sense(maximize, minimize), flags.output_format(target, to)
    if target != flags.STANDARD_STREAM and os.path.isfile(target):
        flags.check_outputs([("OUT", target)], [source])
    try:
        flags.check_writable(target)
        model = read_quietly(source, sense=sense, keep_integers=not (dual or presolve), **reading)
        terminal.warn(*model.origin.warnings)
        model, presolve_notices = presolving.presolved_model(model) if presolve else (model, [])
        model = dual_model(model) if dual else model
        model, form_notices = equation_form(model) if standard_form else (model, [])
        terminal.warn(*presolve_notices, *form_notices, *write_quietly(model, target, format=to))
    except ValueError as problem:
        terminal.fail(problem)
