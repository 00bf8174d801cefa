"""Read a model: from bytes to text, through the parser of its format and the chosen reader."""

from __future__ import annotations

import io
import os
import textwrap
from collections.abc import Callable
from typing import TYPE_CHECKING

from formalsimplex.base.lazy import lazy_module
from formalsimplex.io.decoding import Source, load_text
from formalsimplex.io.errors import ReadError, and_more, quoted, warn_caller
from formalsimplex.io.formats import (
    FORMATS,
    READERS,
    check_choice,
    detect_format,
    refuse_comment_above_json,
)
from formalsimplex.io.parsing.parsed_model import ParsedModel
from formalsimplex.io.text import Text
from formalsimplex.model.model import Model, Sense, relaxed, unfixed_integers

if TYPE_CHECKING:
    from formalsimplex.io import dialects
    from formalsimplex.io.mps import parser as mps_parser
    from formalsimplex.io.pulp import json_reader
    from formalsimplex.io.pulp import reader as pulp_reader
else:
    dialects = lazy_module("formalsimplex.io.dialects")
    mps_parser = lazy_module("formalsimplex.io.mps.parser")
    json_reader = lazy_module("formalsimplex.io.pulp.json_reader")
    pulp_reader = lazy_module("formalsimplex.io.pulp.reader")

READER_VARIABLE = "FSIMPLEX_READER"
COLOUR_CODE, COLOUR_CODES = b"\x1b[", "a terminal's colour codes are in this file"
MAX_BYTES_FOR_PULP = 250_000  # PuLP takes about a quarter of a second a megabyte.


def read(
    source: Source,
    *,
    format: str | None = None,
    reader: str | None = None,
    sense: Sense | None = None,
    relax: bool = False,
) -> Model:
    """Read a `Model` from MPS, LP, typed algebra, a table of coefficients or PuLP JSON, compressed or not.

    A file that cannot be used raises `ReadError`. Warnings are issued, and kept in `model.origin.warnings`.

    `source`: A path, an open file, or "-" for standard input.
    `format`: "mps", "fixed-mps", "free-mps", "lp", "cplex-lp", "lp-solve", "textbook", "table" or "json". By default
        the content tells.
    `reader`: "pulp" reads through PuLP, "direct" does not, and "auto" does up to 250 kB. The default is the
        environment's FSIMPLEX_READER, or "auto".
    `sense`: "minimize" or "maximize", whatever the file says.
    `relax`: Read the LP relaxation. Otherwise integer variables that their bounds do not fix are refused.
    """
    model = read_quietly(source, format=format, reader=reader, sense=sense, relax=relax)
    warn_caller(model.origin.warnings)
    return model


def parse(
    text: str, *, format: str | None = None, reader: str | None = None, sense: Sense | None = None, relax: bool = False
) -> Model:
    """Read a `Model` from the string `text`, in any format, indented or not.

    `format`, `reader`, `sense` and `relax`, the errors and the warnings are as in `read`.
    """
    if not isinstance(text, str):
        raise TypeError(f"parse takes the model's text as a string, not {type(text).__name__}: read takes a file")
    if any(command in text for command in ("\begin{", "\text{", "\frac{")):  # As Python's escapes leave them.
        raise ReadError("<string>", None, 'Python has taken the backslashes of this LaTeX: write the string as r"..."')
    stream = io.StringIO(textwrap.dedent(text))
    stream.name = "<string>"
    model = read_quietly(stream, format=format, reader=reader, sense=sense, relax=relax)
    warn_caller(model.origin.warnings)
    return model


def read_quietly(
    source: Source,
    *,
    format: str | None = None,
    reader: str | None = None,
    sense: Sense | None = None,
    relax: bool = False,
    keep_integers: bool = False,
) -> Model:
    """`read` for the commands, which print `model.origin.warnings` themselves."""
    check_choice("format", format or FORMATS[0], FORMATS)
    check_choice("reader", reader or READERS[0], READERS)
    check_choice("sense", sense or "minimize", ("minimize", "maximize"))
    text = load_text(source)
    try:
        format = format or detect_format(text)
        text, model, integer_at = _read_text(text, format, sense)
    except ReadError:
        _refuse_colour_codes(text)
        raise
    if model.integer.any() and not (relax or keep_integers):
        if len(unfixed := unfixed_integers(model)):
            raise text.error(integer_at(unfixed[0]), _integer_refusal(model.column_names[unfixed[0]], len(unfixed)))
        model = model.replace(integer=False)
    if format != "json":
        model = _through_reader(model, text, format, reader or _default_reader(text.file))
    model = relaxed(model) if relax else model
    return model if sense in (None, model.sense) else model.replace(sense=sense)


def _read_text(text: Text, format: str, sense: Sense | None) -> tuple[Text, Model, Callable[[int], int]]:
    """Parse the text. Return it as it was parsed, the model, and a map from a column to its integer declaration."""
    if format == "json":
        refuse_comment_above_json(text)
        model = json_reader.read_json(text)
        return text, model, lambda column: json_reader.position_of(text, model.column_names[column])
    parsed = _parse(text, format, sense)
    return parsed.numerals.text, parsed.to_model(), parsed.declared_integer_at


def _refuse_colour_codes(text: Text) -> None:
    if (position := text.data.find(COLOUR_CODE)) >= 0:
        raise text.error(position, f"{COLOUR_CODES}: save it again with colours turned off") from None


def _default_reader(file: str) -> str:
    reader = os.environ.get(READER_VARIABLE) or "auto"
    if reader not in READERS:
        raise ReadError(file, None, f"{READER_VARIABLE} must be one of {', '.join(READERS)}, not {reader!r}")
    return reader


def _parse(text: Text, format: str, sense: Sense | None) -> ParsedModel:
    if not format.endswith("mps"):
        return dialects.parse_any(text, sense) if format == "lp" else dialects.parse_named(text, format, sense)
    if (position := text.data.find(COLOUR_CODE)) >= 0:
        text.warn(position, f"{COLOUR_CODES}, and are read as parts of names")
    return mps_parser.parse_mps(text, None if format == "mps" else format == "fixed-mps", sense is not None)


def _through_reader(direct: Model, text: Text, format: str, reader: str) -> Model:
    if reader == "pulp" and direct.objectives:
        text.warn(-1, "PuLP has only one objective, so this model is read without it")
        return direct.replace(origin=direct.origin._replace(warnings=text.warnings()))
    if reader == "direct" or direct.objectives or (reader == "auto" and len(text.data) > MAX_BYTES_FOR_PULP):
        return direct
    return pulp_reader.through_pulp(
        direct, text.data if format.endswith("mps") else None, asked_by_name=reader == "pulp"
    )


def _integer_refusal(name: str, count: int) -> str:
    return (
        f"{quoted(name)} is an integer variable{and_more(count)}, and only linear programs are solved: give --relax "
        "(relax=True in Python) for the LP relaxation, or use another solver for an answer in whole numbers"
    )
