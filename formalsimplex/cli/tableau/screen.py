"""A tableau on the screen: a window that holds the pivot, in the paper's layout, and a line that says what was cut."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.text import Text

from formalsimplex.cli.tableau.words import BRIEF_DIGITS, Heading, brief, column_headings, row_headings
from formalsimplex.cli.tables import GAP
from formalsimplex.cli.terminal import heading, printable, text
from formalsimplex.textbook.position import Number
from formalsimplex.textbook.story import Scene

MAX_ROWS = 40
WRITE_IT = "--write-tableau FILE writes all of it."
NARROWEST_COLUMN = len(GAP + "y1")
CELLS_ACROSS = 6  # Where room is short, no name or fraction takes more than this share of the width,
NARROWEST_CELL = 12  # but each may take as much as a float does.
SHORTEST_NAME = 7
_ROUNDING = Context(prec=BRIEF_DIGITS, Emax=MAX_EMAX, Emin=MIN_EMIN)


class Strip(NamedTuple):
    """One column of text, with a cell for every line of the window. Words stand to the left, and numbers do not."""

    cells: list[str]
    style: str = ""
    to_left: bool = False

    @property
    def width(self) -> int:
        return max(map(cell_len, self.cells))


def print_scene(screen: Console, scene: Scene, height: int = MAX_ROWS, if_cut: str = WRITE_IT) -> None:
    """Print a window of at most `height` rows, with the scene's words. `if_cut` says how to see what it leaves out."""
    for sentence in scene.lead:
        screen.print()
        screen.print(text(sentence))
    heading(screen, scene.title)
    window = window_on(scene, screen.width, height)
    screen.print(window.drawn(), soft_wrap=True)
    if not window.is_whole:
        screen.print(text(f"{window.cuts()} {if_cut}", "dim"))
    for sentence in scene.remarks:
        screen.print(text(sentence))


def window_on(scene: Scene, width: int, height: int = MAX_ROWS) -> Window:
    """Choose the part of a tableau to show. Names are cut short if that lets all columns fit with every digit."""
    share = max(width // CELLS_ACROSS, NARROWEST_CELL)
    if len(scene.sheet.columns) * NARROWEST_COLUMN < width:
        for longest_name in (width, share, SHORTEST_NAME):
            if (window := Window(scene, width, height, longest_name, width)).has_every_column:
                return window
    return Window(scene, width, height, share, share)


class Window:
    """Its lines are the names, the labels and the notes of the columns, then the rows, the last row and the ratios."""

    _HEAD_LINES = 3

    def __init__(self, scene: Scene, width: int, height: int, longest_name: int, longest_number: int) -> None:
        self._scene, self._longest_name, self._longest_number = scene, longest_name, longest_number
        sheet, involved = scene.sheet, (scene.chosen, scene.blocker, *scene.focus)
        top = max(_first_among(sheet.rows, involved) + 1 - height, 0)
        self._rows = range(top, min(top + height, len(sheet.rows)))

        nonbasic = [each for each in involved if each is not None and not sheet.has_row(each)]
        anchor, reach = _first_among(sheet.columns, nonbasic), width // NARROWEST_COLUMN
        near = range(max(anchor - reach, 0), min(anchor + reach + 1, len(sheet.columns)))
        rows, columns = [sheet.rows[i] for i in self._rows], [sheet.columns[j] for j in near]
        *entries, margin = zip(*sheet.block(rows, columns), strict=True)
        strips = list(map(self._column, column_headings(scene, columns), entries))
        self._pivot = None
        if scene.pivot is not None:
            self._pivot = self._HEAD_LINES + rows.index(scene.pivot[0]), anchor
            cells = strips[anchor - near.start].cells
            cells[self._pivot[0]] = f"[{cells[self._pivot[0]]}]"

        self._beside = self._margin(row_headings(scene, rows), margin)
        room = width - sum(strip.width + len(GAP) for strip in self._beside)
        kept = _widest_run([strip.width + len(GAP) for strip in strips], anchor - near.start, room)
        self._columns, self._strips = near[kept], strips[kept]
        self.has_every_column = len(self._columns) == len(sheet.columns) and self._body_width() <= room

    @property
    def is_whole(self) -> bool:
        return not self._cut_lines() and not self._is_rounded()

    def cuts(self) -> str:
        said = [f"Showing {' and '.join(self._cut_lines())}."] if self._cut_lines() else []
        said += ["A fraction marked ~ is rounded."] if self._is_rounded() else []
        return " ".join(said)

    def drawn(self) -> Text:
        strips = [(strip, strip.width) for strip in self._strips + self._beside]
        last_row = self._HEAD_LINES + len(self._rows)
        lines = []
        for line in range(last_row + 2):
            if line == last_row:
                lines.append(self._rule())
            if any(strip.cells[line] for strip, _ in strips):
                lines.append(self._line(line, strips))
        return Text("\n").join(lines)

    def _line(self, line: int, strips: list[tuple[Strip, int]]) -> Text:
        drawn = Text()
        for place, (strip, width) in enumerate(strips):
            cell = strip.cells[line]
            padding = " " * (width - cell_len(cell))
            style = strip.style if line >= self._HEAD_LINES else ("dim", "cyan", "yellow")[line]
            drawn.append(GAP if strip.to_left else GAP + padding)
            drawn.append(cell, "bold reverse" if (line, place + self._columns.start) == self._pivot else style)
            drawn.append(padding if strip.to_left else "")
        drawn.rstrip()
        return drawn

    def _rule(self) -> Text:
        return Text(f"{GAP}{'-' * self._body_width()}+{'-' * (len(GAP) + self._beside[1].width)}", "dim")

    def _body_width(self) -> int:
        return sum(strip.width + len(GAP) for strip in self._strips)

    def _column(self, head: Heading, entries: Sequence[Number]) -> Strip:
        ratio = "" if head.ratio is None else self._cell(head.ratio)
        return Strip([self._name(head), f"y{head.label}", self._note(head), *map(self._cell, entries), ratio])

    def _margin(self, heads: list[Heading], entries: Sequence[Number]) -> list[Strip]:
        """The bar, the last column, and what stands beside the rows."""
        above, below = [""] * self._HEAD_LINES, ["", ""]
        under = "ratio" if self._scene.ratios_below and self._scene.ratios else ""
        ratios = ["" if head.ratio is None else self._cell(head.ratio) for head in heads]
        strips = [
            Strip([*above, *["|"] * len(entries), ""], "dim"),
            Strip([*above, *map(self._cell, entries), ""]),
            Strip([*above, *(f"y{head.label}" for head in heads), "", under], "cyan", True),
            Strip([*above, *map(self._name, heads), *below], "dim", True),
            Strip([*above, *map(self._note, heads), *below], "yellow", True),
            Strip(["", "ratio" if any(ratios) else "", "", *ratios, *below], "green"),
        ]
        return [strip for strip in strips if strip.width]

    def _cell(self, value: Number) -> str:
        spelled = brief(value)
        if isinstance(value, float) or len(spelled) <= self._longest_number:
            return spelled
        return f"~{_ROUNDING.divide(value.numerator, value.denominator):g}"

    def _name(self, head: Heading) -> str:
        return _shortened(head.name, self._longest_name)

    def _note(self, head: Heading) -> str:
        return _shortened(head.note, 2 * self._longest_number + len(GAP))

    def _cut_lines(self) -> list[str]:
        sheet = self._scene.sheet
        parts = (("rows", self._rows, len(sheet.rows)), ("columns", self._columns, len(sheet.columns)))
        return [
            f"{kind} {part.start + 1:,} to {part.stop:,} of {size:,}" for kind, part, size in parts if len(part) < size
        ]

    def _is_rounded(self) -> bool:
        numbers = (strip for strip in self._strips + self._beside if not strip.to_left)
        return any("~" in cell for strip in numbers for cell in strip.cells[self._HEAD_LINES :])


def _shortened(words: str, longest: int) -> str:
    words = printable(words)
    return words if cell_len(words) <= longest else set_cell_size(words, longest - len("...")) + "..."


def _first_among(variables: Sequence[int], wanted: Sequence[int | None]) -> int:
    """The place of the first variable that is wanted, or 0."""
    return next((variables.index(variable) for variable in wanted if variable in variables), 0)


def _widest_run(widths: Sequence[int], anchor: int, room: int) -> slice:
    """As many columns as fit, starting as far left as they can. The anchor is among them even if it does not fit."""
    start, stop = anchor, anchor + 1
    while start > 0 and sum(widths[start - 1 : stop]) <= room:
        start -= 1
    while stop < len(widths) and sum(widths[start : stop + 1]) <= room:
        stop += 1
    return slice(start, stop)
