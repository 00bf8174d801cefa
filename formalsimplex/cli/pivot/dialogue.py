"""The dialogue of `fsimplex pivot`: it shows a tableau, and does what each line asks or says why it cannot."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from rich.console import Console

from formalsimplex.cli.pivot import sentences
from formalsimplex.cli.pivot.naming import variables_in
from formalsimplex.cli.report.answer import print_headline
from formalsimplex.cli.report.as_read import print_as_read
from formalsimplex.cli.tableau.screen import MAX_ROWS, print_scene
from formalsimplex.cli.tableau.steps import print_legend
from formalsimplex.cli.terminal import counted, text, warn
from formalsimplex.model.model import Model
from formalsimplex.model.result import Status
from formalsimplex.textbook.rational.by_hand import HandCalculation, Move
from formalsimplex.textbook.sheet import Sheet
from formalsimplex.textbook.story import Scene

USAGE = "Type a variable to enter, two to exchange, or formal, hint, undo or quit."
IF_CUT = "The others can be named too, and hint sees them all."
FRAME_LINES = 14  # Around a tableau's rows: the last move, the headings, the last row, the remarks and the prompt.
FEWEST_ROWS = 4


class Dialogue:
    def __init__(self, screen: Console, model: Model, layout: str) -> None:
        self._screen, self._model, self._layout = screen, model, layout
        self._work, self._is_formal, self._has_ended = HandCalculation(model), False, False

    def run(self, lines: Iterable[str], warnings: Iterable[str]) -> None:
        """Obey the lines until a verdict, `quit` or their end. The warnings follow the first tableau, to be in view."""
        print_as_read(self._screen, self._model)
        print_legend(self._screen, self._sheet)
        self._show()
        warn(*warnings)
        if self._has_ended:
            return
        self._say(USAGE)
        for line in lines:
            self._obey(line)
            if self._has_ended:
                return

    @property
    def _sheet(self) -> Sheet:
        return Sheet(self._model, self._work.vertex, self._is_formal)

    def _obey(self, line: str) -> None:
        match line.lower():
            case "quit" | "exit":
                self._has_ended = True
            case "formal":
                self._is_formal = not self._is_formal
                self._show()
            case "hint":
                hint = self._work.hint()
                self._say(sentences.on_hint(self._sheet, hint, self._work.ratio_test(hint.chosen)))
            case "undo" if len(self._work.history) == 1:
                self._say("There is nothing to undo.")
            case "undo":
                self._work.history.pop()
                self._show()
            case "" | "help" | "?":
                self._say(USAGE)
            case _:
                self._try(line)

    def _try(self, line: str) -> None:
        try:
            variables = variables_in(line, self._sheet)
            move = self._exchange(*variables) if len(variables) == 2 else self._ratio_test(variables[0])
        except ValueError as refusal:
            self._say(f"Refused: {refusal}.")
            return
        if move is not None:
            before = self._sheet
            self._say(sentences.on_move(before, move))
            self._work.take(move)
            self._show(before, move)

    def _exchange(self, first: int, second: int) -> Move:
        sheet, vertex = self._sheet, self._work.vertex
        if first == second:
            raise ValueError(f"{sheet.called(first)} cannot change places with itself")
        if sheet.has_row(first) == sheet.has_row(second):
            kind = "basic" if sheet.has_row(first) else "nonbasic"
            both = f"{sheet.called(first)} and {sheet.called(second)} are both {kind}"
            raise ValueError(f"{both}, and a pivot exchanges a basic variable with a nonbasic one")
        column, row = sorted((first, second), key=sheet.has_row)
        if row not in sheet.line(column):
            entry = f"the entry in the row of {sheet.called(row)} and the column of {sheet.called(column)}"
            raise ValueError(f"{entry} is zero, and a pivot divides its row by that entry")
        nonbasic, basic = sorted((first, second), key=vertex.is_basic)
        return self._work.exchange(nonbasic, basic)

    def _ratio_test(self, chosen: int) -> Move | None:
        """The move that the ratio test finds for this variable, or None if its line has proven a verdict."""
        sheet, vertex, called = self._sheet, self._work.vertex, self._sheet.called(chosen)
        if sheet.has_row(chosen) and not vertex.shortfall(chosen):
            raise ValueError(f"{called} is basic already, and within its bounds. To make it leave, name a partner too")
        if vertex.interval(chosen) == (-inf, inf):
            raise ValueError(f"{called} is fixed, so it cannot enter by a ratio test. Name a partner too")
        if status := self._work.proven_by(chosen):
            self._end(status, chosen)
            return None
        if (move := self._work.ratio_test(chosen)) is None:
            raise ValueError(f"the ratio test finds no partner for {called}. Name one too")
        if ratios := self._work.ratios(chosen):
            self._say(sentences.on_ratios(sheet, ratios))
        return move

    def _show(self, before: Sheet | None = None, move: Move | None = None) -> None:
        """Show the tableau, and end if it holds a verdict. After a move the window holds the variables that moved."""
        status, count = self._work.verdict(), len(self._work.history) - 1
        title = f"{'Formal' if self._is_formal else 'Primal'} tableau" + f" after {counted(count, 'move')}" * (
            count > 0
        )
        scene = Scene(title, self._sheet, focus=move[:2] if move else ())
        remarks = [f"The corner is {scene.corner}."] * (before is None)
        remarks += [] if status else sentences.on_standing(scene.sheet, before)
        self._print(scene._replace(remarks=tuple(remarks)))
        if status:
            self._end(status, next(filter(self._work.proven_by, range(len(self._work.vertex.statuses))), None))

    def _end(self, status: Status, witness: int | None) -> None:
        primal = Sheet(self._model, self._work.vertex)
        if self._is_formal:
            self._print(Scene("Primal tableau (the formal of the formal)", primal))
        meaning, *more = sentences.on_ending(primal, status, witness)
        self._screen.print()
        print_headline(self._screen, status, meaning)
        self._say(*more)
        self._has_ended = True

    def _print(self, scene: Scene) -> None:
        height = max(self._screen.height - FRAME_LINES, FEWEST_ROWS) if self._screen.is_terminal else MAX_ROWS
        print_scene(self._screen, scene.laid_out(self._layout), height, IF_CUT)

    def _say(self, *said: str) -> None:
        for sentence in said:
            self._screen.print(text(sentence))
