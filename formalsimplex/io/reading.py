"""Read a model: from bytes to text, through the parser of its format and the chosen reader."""

from __future__ import annotations

import os

from formalsimplex.io.decoding import Source, load_text
from formalsimplex.io.draft import Draft
from formalsimplex.io.errors import ReadError, and_more, quoted, warn_caller
from formalsimplex.io.formats import FORMATS, READERS, check_choice, detect_format
from formalsimplex.io.text import Text
from formalsimplex.model import Model, Sense

READER_VARIABLE = "FSIMPLEX_READER"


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
    reader = reader or _default_reader(text.file)
    draft = _parse(text, format or detect_format(text), sense is not None)
    model = draft._replace(sense=sense or draft.sense).to_model()
    if model.integer.any() and relax:
        return model.replace(integer=False, origin=model.origin._replace(relaxed=True))
    if model.integer.any() and not keep_integers:
        first = draft.integers.source.argmin()
        name = quoted(draft.column_names[draft.integers.column[first]])
        raise draft.numerals.text.error(
            draft.integers.source[first],
            f"{name} is an integer variable{and_more(model.integer.sum())}, and only linear programs are solved: "
            "give --relax (relax=True in Python) for the LP relaxation",
        )
    return model


def _default_reader(file: str) -> str:
    reader = os.environ.get(READER_VARIABLE) or "auto"
    if reader not in READERS:
        raise ReadError(file, None, f"{READER_VARIABLE} must be one of {', '.join(READERS)}, not {reader!r}")
    return reader


def _parse(text: Text, format: str, sense_is_given: bool) -> Draft:
    """Each parser is imported when it is needed, so that a command starts quickly."""
    if format.endswith("mps"):
        from formalsimplex.io.mps import parse_mps

        return parse_mps(text, None if format == "mps" else format == "fixed-mps", sense_is_given)
    from formalsimplex.io.lp import parse_lp

    return parse_lp(text)
