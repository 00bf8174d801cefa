"""The names of the formats and readers, and which format a file is in."""

from __future__ import annotations

import io
import os
import re

from formalsimplex.io.text import Text

FORMATS = ("mps", "fixed-mps", "free-mps", "lp", "cplex-lp", "lp-solve", "textbook", "table", "json")
WRITTEN_FORMATS = tuple(format for format in FORMATS if format not in ("lp-solve", "textbook"))
READERS = ("auto", "pulp", "direct")
FORMAT_OF_SUFFIX = {".lp": "lp", ".json": "json", ".csv": "table"} | dict.fromkeys(
    (".mps", ".fmps", ".freemps", ".qps"), "mps"
)
PACKER_OF_SUFFIX = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
MPS_OPENINGS = (b"NAME", b"ROWS", b"OBJSENSE", b"OBJSENS", b"OBJNAME")
MPS_ROWS = rb"(?im)^rows[ \t]*+$"
INEQUALITY = rb"[<>]|\xe2\x89[\xa4\xa5]"
LONGEST_OPENING = 20
SENSE_WITHOUT_COLON = rb"(?i)\s*+m(?:ax|in)[a-z]*+(?!\s*:)"
CPLEX_HEADER = rb"(?im)^[ \t]*+(?:subject\s+to|end\s*+\Z)"
COMMENTED_JSON = rb"(?s)(?:\s*+(?:(?://|[#!%*\\])[^\n]*+|/\*(?:(?!\*/).)*+\*/))++\s*+\{"
STATEMENT_THEN_RELATION = rb"[^;<>=]*+;[^<>=]*+[<>=]"


def check_choice(argument: str, given: str, choices: tuple[str, ...]) -> None:
    if given not in choices:
        raise ValueError(f"{argument} must be one of {', '.join(choices)}, not {given!r}")


def split_suffixes(file: str) -> tuple[str | None, str | None]:
    """The format and the packer that a file's name tells: ("mps", "gzip") for `a.mps.gz`."""
    stem, suffix = os.path.splitext(file.lower())
    packer = PACKER_OF_SUFFIX.get(suffix)
    return FORMAT_OF_SUFFIX.get(os.path.splitext(stem)[1] if packer else suffix), packer


def detect_format(text: Text) -> str:
    """Detect the format from the content, or where that is unclear from the file's name.

    "lp" stands for all that people type, among which `dialects` chooses.
    """
    word = _first_word(text.data)
    if word.startswith(b"{") or re.match(COMMENTED_JSON, text.data):
        return "json"
    if word.lower().startswith((b"max", b"min", b"\\", b"/*", b"//")):
        return "lp"
    named = "mps" if word.upper() in MPS_OPENINGS else split_suffixes(text.file)[0]
    if named in ("mps", "json") and not re.search(MPS_ROWS, text.data) and re.search(INEQUALITY, text.data):
        return "lp"  # A title or a table's first cell may be "Name".
    return named if named in ("mps", "json") else "lp"


def refuse_comment_above_json(text: Text) -> None:
    if re.match(COMMENTED_JSON, text.data):
        raise text.error(
            len(text.data) - len(text.data.lstrip()), "JSON has no comments: remove what stands before the first {"
        )


def lp_dialect(text: Text) -> str:
    """Tell CPLEX's format, which opens with a backslash or a bare sense, from lp_solve's, which has semicolons."""
    word = _first_word(text.data)
    if word.startswith((b"/*", b"//")):
        return "lp-solve"
    if word.startswith(b"\\") or re.match(SENSE_WITHOUT_COLON, text.data):
        return "cplex-lp"
    if word.lower().startswith((b"max", b"min")):
        return "lp-solve" if b";" in text.data and not re.search(CPLEX_HEADER, text.data) else "cplex-lp"
    return "lp-solve" if re.match(STATEMENT_THEN_RELATION, text.data) else "cplex-lp"


def _first_word(data: bytes) -> bytes:
    """The first word after blank lines, MPS comments, and lines that other languages take for comments."""
    for line in io.BytesIO(data):
        words = line.lstrip()
        if words and not words.startswith((b"*", b"#", b"!", b"%")):
            return words[:LONGEST_OPENING].split()[0]
    return b""


def format_to_write(path: str, given: str | None) -> str:
    format = given or split_suffixes(path)[0]
    if format is None:
        raise ValueError(f"the name {path!r} does not tell the format: end it in .mps, .lp, .csv or .json")
    check_choice("format", format, WRITTEN_FORMATS)
    return format
