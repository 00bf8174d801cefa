"""Read a model: from bytes to text, through the parser of its format and the chosen reader."""

from __future__ import annotations

import os

from formalsimplex.io.decoding import Source, load_text
from formalsimplex.io.errors import ReadError, and_more, quoted, warn_caller
from formalsimplex.io.formats import (
    FORMATS,
    READERS,
    check_choice,
    detect_format,
    lp_dialect,
    refuse_comment_above_json,
)
from formalsimplex.io.parsing.parsed_model import ParsedModel
from formalsimplex.io.text import Text
from formalsimplex.model.model import Model, Sense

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
    """Read an MPS, LP or PuLP JSON model from a path, an open file or "-" for standard input.

    `format` is found from the content unless given. `reader` is "auto", "pulp" or "direct". `sense` overrides the
    file's. A model with integer variables is refused unless `relax` asks for its LP relaxation.
    A file that cannot be used raises `ReadError`. Warnings are issued, and kept in `model.origin.warnings`.
    """
    model = read_quietly(source, format=format, reader=reader, sense=sense, relax=relax)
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
        text, model, integer_at = _read_text(text, format, sense is not None)
    except ReadError:
        _refuse_colour_codes(text)
        raise
    if model.integer.any() and not (relax or keep_integers):
        raise text.error(integer_at, _integer_refusal(model))
    if format != "json":
        model = _through_reader(model, text, format, reader or _default_reader(text.file))
    if relax and model.integer.any():
        model = model.replace(integer=False, origin=model.origin._replace(relaxed=True))
    return model if sense in (None, model.sense) else model.replace(sense=sense)


def _read_text(text: Text, format: str, sense_is_given: bool) -> tuple[Text, Model, int]:
    """The text as it was parsed, the model, and where its first integer variable is named."""
    if format == "json":
        refuse_comment_above_json(text)
        return text, *_read_json(text)
    if not format.endswith("mps"):
        from formalsimplex.io.lp_text.pasted import plain_text

        text = plain_text(text)
    elif (position := text.data.find(COLOUR_CODE)) >= 0:
        text.warn(position, f"{COLOUR_CODES}, and are read as parts of names")
    parsed = _parse(text, lp_dialect(text) if format == "lp" else format, sense_is_given)
    return parsed.numerals.text, parsed.to_model(), parsed.first_integer()


def _refuse_colour_codes(text: Text) -> None:
    if (position := text.data.find(COLOUR_CODE)) >= 0:
        raise text.error(position, f"{COLOUR_CODES}: save it again with colours turned off") from None


def _default_reader(file: str) -> str:
    reader = os.environ.get(READER_VARIABLE) or "auto"
    if reader not in READERS:
        raise ReadError(file, None, f"{READER_VARIABLE} must be one of {', '.join(READERS)}, not {reader!r}")
    return reader


# Each parser, and above all PuLP, is imported only when it is needed, so that a command starts quickly.


def _parse(text: Text, format: str, sense_is_given: bool) -> ParsedModel:
    if format == "cplex-lp":
        from formalsimplex.io.cplex_lp.parser import parse_lp

        return parse_lp(text)
    if format == "lp-solve":
        from formalsimplex.io.lp_solve.parser import parse_lp_solve

        return parse_lp_solve(text)
    from formalsimplex.io.mps.parser import parse_mps

    return parse_mps(text, None if format == "mps" else format == "fixed-mps", sense_is_given)


def _read_json(text: Text) -> tuple[Model, int]:
    """The model, and where its first integer variable is named."""
    from formalsimplex.io.pulp.json_reader import position_of, read_json

    model = read_json(text)
    return model, position_of(text, model.column_names[model.integer.argmax()]) if model.integer.any() else -1


def _through_reader(direct: Model, text: Text, format: str, reader: str) -> Model:
    if reader == "direct" or (reader == "auto" and len(text.data) > MAX_BYTES_FOR_PULP):
        return direct
    from formalsimplex.io.pulp.reader import through_pulp

    return through_pulp(direct, text.data if format.endswith("mps") else None, asked_by_name=reader == "pulp")


def _integer_refusal(model: Model) -> str:
    name = quoted(model.column_names[model.integer.argmax()])
    return (
        f"{name} is an integer variable{and_more(model.integer.sum())}, and only linear programs are solved: "
        "give --relax (relax=True in Python) for the LP relaxation"
    )
