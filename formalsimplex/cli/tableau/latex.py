"""Whole tableaux as a LaTeX document that pdflatex compiles with its standard packages.

A wide tableau is cut into blocks of columns, which repeat the last column, and a long block into tables that each fit
a page. They are plain tables, so one run of the compiler lines them up. One block is held at a time.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from textwrap import wrap
from typing import IO, NamedTuple

from formalsimplex.cli.tableau.files import Document
from formalsimplex.cli.tableau.words import Heading, brief, column_headings, legend, row_headings
from formalsimplex.cli.terminal import printable
from formalsimplex.textbook.position import Number
from formalsimplex.textbook.sheet import Sheet, check_size
from formalsimplex.textbook.story import Scene

PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\renewcommand{\arraystretch}{1.4}
\setlength{\parindent}{0pt}
\setlength{\parskip}{2ex}
\begin{document}
"""
PAGE_WIDTH = 135  # Widths are counted in digits.
PAGE_ROWS = 20  # This leaves room for a title, the headings and the last row.
COLUMN_GAP = 3
WIDEST_CELL = 30  # A longer name or fraction is folded.

_ESCAPES = {sign: f"\\{sign}" for sign in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # After the end of a row, a bracket or a star would be read as its argument.
    "]": "{]}",
    "*": "{*}",
    "`": "{`}",
    '"': r'\texttt{"}',
}
_ACCENTED = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"  # What the standard fonts have beyond ASCII.


class Cell(NamedTuple):
    code: str = ""
    width: int = 0
    height: int = 1


Strip = list[Cell]  # One column: its name, label and note, its entries, its entry in the last row, and its ratio.
HEAD_LINES = 3


class Latex(Document):
    def __init__(self, stream: IO[str]) -> None:
        super().__init__(stream)
        stream.write(PREAMBLE)

    def finish(self) -> None:
        self._stream.write("\\end{document}\n")

    def legend(self, sheet: Sheet) -> None:
        self.paragraph("Variables", title=True)
        wide = PAGE_WIDTH // 2
        self._tables(
            "lll", ([_label(y), _words(meaning, wide), _words(bounds)] for y, meaning, bounds in legend(sheet))
        )

    def paragraph(self, words: str, *, title: bool = False) -> None:
        code = r"\allowbreak{}".join(map(latex_text, re.split(rf"(?<=\S{{{WIDEST_CELL}}})(?=\S)", words)))
        self._stream.write(f"\\subsection*{{{code}}}\n" if title else f"{{\\raggedright {code}\\par}}\n\n")

    def tableau(self, scene: Scene) -> None:
        check_size(len(scene.sheet.rows), len(scene.sheet.columns))
        beside, block = _margin(scene), list[Strip]()
        room = page = PAGE_WIDTH - sum(map(_width, beside))
        for variable, head in zip(scene.sheet.columns, column_headings(scene, scene.sheet.columns), strict=True):
            strip = _column(scene, variable, head)
            if block and _width(strip) > room:
                self._block(block, beside)
                block, room = [], page
            block.append(strip)
            room -= _width(strip)
        self._block(block, beside)

    def _block(self, block: list[Strip], beside: list[Strip]) -> None:
        *lines, last_row, ratios = zip(*block, *beside, strict=True)
        rule = f"\\cline{{1-{len(block) + 1}}}\n"
        head, foot = "".join(map(_line, lines[:HEAD_LINES])) + rule, rule + _line(last_row) + _line(ratios)
        self._tables("r" * len(block) + "|r|lllr", lines[HEAD_LINES:], head, foot)

    def _tables(self, alignment: str, rows: Iterable[Sequence[Cell]], head: str = "", foot: str = "") -> None:
        """Write the rows as one table a page. Each has the head, and the last one the foot."""
        opening, closing = f"\\begin{{tabular}}{{{alignment}}}\n{head}", "\\end{tabular}\n\n"
        self._stream.write(opening)
        filled = 0
        for row in rows:
            height = max(cell.height for cell in row)
            if filled and filled + height > PAGE_ROWS:
                self._stream.write(closing + opening)
                filled = 0
            self._stream.write(_line(row))
            filled += height
        self._stream.write(foot + closing)


def _column(scene: Scene, variable: int, head: Heading) -> Strip:
    sheet, entries = scene.sheet, scene.sheet.column(variable)
    cells = {row: _number(entry) for row, entry in entries.items()}
    if scene.pivot is not None and scene.pivot[1] == variable:
        pivot = cells[scene.pivot[0]]
        cells[scene.pivot[0]] = pivot._replace(code=f"\\fbox{{{pivot.code}}}")
    zero = _number(0)
    body = (cells.get(row, zero) for row in sheet.rows)
    return [
        _words(head.name),
        _label(head.label),
        _words(head.note),
        *body,
        _number(sheet.foot(variable)),
        _ratio(head),
    ]


def _margin(scene: Scene) -> list[Strip]:
    """The last column, and what stands beside the rows."""
    sheet, heads = scene.sheet, row_headings(scene, scene.sheet.rows)
    above, below, word = [Cell()] * HEAD_LINES, [Cell()] * 2, _words("ratio" if scene.ratios else "")
    over, under = (Cell(), word) if scene.ratios_below else (word, Cell())
    return [
        [*above, *(_number(sheet.margin(row)) for row in sheet.rows), _number(sheet.corner), Cell()],
        [*above, *(_label(head.label) for head in heads), Cell(), under],
        [*above, *(_words(head.name) for head in heads), _words(scene.corner.removeprefix("the ")), Cell()],
        [*above, *(_words(head.note) for head in heads), *below],
        [Cell(), over, Cell(), *map(_ratio, heads), *below],
    ]


def _width(strip: Strip) -> int:
    return max(cell.width for cell in strip) + COLUMN_GAP


def _line(cells: Iterable[Cell]) -> str:
    codes = [cell.code for cell in cells]
    return " & ".join(codes) + " \\\\\n" if any(codes) else ""


def _label(label: int) -> Cell:
    return Cell(f"$y_{{{label}}}$", len(f"y{label}"))


def _ratio(head: Heading) -> Cell:
    return Cell() if head.ratio is None else _number(head.ratio)


def _number(value: Number) -> Cell:
    spelled = brief(value)
    width = max(map(len, spelled.split("/")))
    if width > WIDEST_CELL:
        return _words(spelled)
    code = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", spelled)
    code = re.sub(r"e\+?(-?)0*(\d+)", r"\\cdot10^{\1\2}", code)
    return Cell(f"${code}$", width)


def _words(words: str, widest: int = WIDEST_CELL) -> Cell:
    parts = wrap(_typable(words), widest, break_on_hyphens=False)
    if len(parts) <= 1:
        return Cell(latex_text(words), sum(map(len, parts)))
    return Cell("\\shortstack[l]{" + "\\\\".join(map(latex_text, parts)) + "}", widest, len(parts))


def _typable(words: str) -> str:
    """Replace each character that the standard fonts lack, and that would stop LaTeX, by its code point."""
    return "".join(sign if sign.isascii() or sign in _ACCENTED else f"<U+{ord(sign):04X}>" for sign in printable(words))


def latex_text(words: str) -> str:
    """The words as LaTeX that prints them as they are."""
    return "".join(_ESCAPES.get(sign, sign) for sign in _typable(words)).replace("--", "-{}-")
