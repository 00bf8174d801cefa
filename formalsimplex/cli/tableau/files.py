"""Whole tableaux as CSV and Markdown, row by row. A user's name stays text in each."""

from __future__ import annotations

import csv
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import IO

from formalsimplex.cli.tableau.words import Heading, Spell, column_headings, legend, row_headings
from formalsimplex.cli.terminal import csv_text, in_full, number, printable
from formalsimplex.textbook.sheet import Sheet
from formalsimplex.textbook.story import OBJECTIVE, Scene


class Document(ABC):
    """A file of tableaux: either the final one alone, or the legend and then every step."""

    def __init__(self, stream: IO[str]) -> None:
        self._stream = stream

    @abstractmethod
    def legend(self, sheet: Sheet) -> None: ...

    @abstractmethod
    def tableau(self, scene: Scene) -> None: ...

    @abstractmethod
    def paragraph(self, words: str, *, title: bool = False) -> None: ...

    def scene(self, scene: Scene) -> None:
        for sentence in scene.lead:
            self.paragraph(sentence)
        self.paragraph(scene.title, title=True)
        self.tableau(scene)
        for sentence in scene.remarks:
            self.paragraph(sentence)

    def only_scene(self, scene: Scene, answer: Sequence[str]) -> None:
        self.scene(scene)
        self.answer(answer)

    def answer(self, sentences: Sequence[str]) -> None:
        self.paragraph("Answer", title=True)
        for sentence in sentences:
            self.paragraph(sentence)

    def finish(self) -> None:  # noqa: B027  Only some formats have a last line.
        pass


class Csv(Document):
    """Headings come first, as spreadsheets and data frames expect, and numbers have their full precision.

    Programs find the last row by its label `objective`. So where the corner is something else, the table's first cell
    says so, which is otherwise empty.
    """

    def legend(self, sheet: Sheet) -> None:
        self._write([["label", "meaning", "bounds"]])
        self._write([f"y{label}", csv_text(meaning), csv_text(bounds)] for label, meaning, bounds in legend(sheet))

    def paragraph(self, words: str, *, title: bool = False) -> None:
        self._write([[], [csv_text(words)]] if title else [[csv_text(words)]])

    def only_scene(self, scene: Scene, answer: Sequence[str]) -> None:
        """Write one tableau as a bare table, with a note on the answer unless the corner is the minimum itself."""
        speaks_for_itself = scene.corner == OBJECTIVE and scene.is_optimal
        note = "" if speaks_for_itself else f"{answer[0]} The corner is {scene.corner}."
        self._write(self._lines(scene, note, in_story=False))

    def tableau(self, scene: Scene) -> None:
        note = "" if scene.corner == OBJECTIVE else f"The corner is {scene.corner}."
        self._write(self._lines(scene, note, in_story=True))

    def _write(self, lines: Iterable[list[str]]) -> None:
        csv.writer(self._stream, lineterminator="\n").writerows(lines)

    def _lines(self, scene: Scene, note: str, in_story: bool) -> Iterator[list[str]]:
        def called(head: Heading) -> str:
            return csv_text(f"y{head.label} ({head.name})" if in_story else head.name)

        rows, columns = row_headings(scene, scene.sheet.rows), column_headings(scene, scene.sheet.columns)
        lines, blank = _spelled_rows(scene, in_full), ["", ""] * in_story
        yield [csv_text(note), *map(called, columns), "value", *["bounds", "ratio"] * in_story]
        for head, line in zip(rows, lines, strict=False):
            yield [called(head), *line, *[csv_text(head.note), _ratio(head, in_full)] * in_story]
        yield ["objective", *next(lines), *blank]
        if any(head.note for head in columns):
            yield ["bounds", *(csv_text(head.note) for head in columns), "", *blank]
        if scene.ratios_below:
            yield ["ratio", *(_ratio(head, in_full) for head in columns), "", *blank]


class Markdown(Document):
    """The paper's layout, with the pivot in bold."""

    def legend(self, sheet: Sheet) -> None:
        self.paragraph("Variables", title=True)
        lines = (
            [f"y{label}", markdown_text(meaning), markdown_text(bounds)] for label, meaning, bounds in legend(sheet)
        )
        self._table(["label", "meaning", "bounds"], ["---"] * 3, lines)

    def paragraph(self, words: str, *, title: bool = False) -> None:
        self._stream.write(f"{'## ' if title else ''}{markdown_text(words)}\n\n")

    def tableau(self, scene: Scene) -> None:
        columns = column_headings(scene, scene.sheet.columns)
        beside = ["ratio"] if scene.ratios and not scene.ratios_below else []
        head = [*map(_in_markdown, columns), "value", "basic", *beside]
        alignment = ["--:"] * (len(columns) + 1) + ["---"] + ["--:"] * len(beside)
        self._table(head, alignment, self._lines(scene, columns, len(beside)))

    def _lines(self, scene: Scene, columns: list[Heading], beside: int) -> Iterator[list[str]]:
        sheet, lines = scene.sheet, _spelled_rows(scene, number)
        for variable, head, line in zip(sheet.rows, row_headings(scene, sheet.rows), lines, strict=False):
            if scene.pivot is not None and scene.pivot[0] == variable:
                place = sheet.columns.index(scene.pivot[1])
                line[place] = f"**\\[{line[place]}\\]**"
            yield [*line, _in_markdown(head), *[_ratio(head, number)] * beside]
        yield [*next(lines), scene.corner.removeprefix("the "), *[""] * beside]
        if scene.ratios_below:
            yield [*(_ratio(head, number) for head in columns), "", "ratio"]

    def _table(self, head: list[str], alignment: list[str], lines: Iterable[list[str]]) -> None:
        for part in ([head, alignment], lines):
            self._stream.writelines(f"| {' | '.join(line)} |\n" for line in part)
        self._stream.write("\n")


def _spelled_rows(scene: Scene, spell: Spell) -> Iterator[list[str]]:
    return ([spell(entry) if entry else "0" for entry in row] for row in scene.sheet.whole_rows())


def _ratio(head: Heading, spell: Spell) -> str:
    return "" if head.ratio is None else spell(head.ratio)


def _in_markdown(head: Heading) -> str:
    return markdown_text(f"y{head.label} ({head.name}) {head.note}".rstrip())


def markdown_text(words: str) -> str:
    """Escape Markdown's own signs, those of tables and mathematics, and what would start a link or an emoji."""
    return re.sub(r"[\\`*_\[\]<>|~&$#@]|:(?=\S)|(?<=www)\.", r"\\\g<0>", printable(words))
