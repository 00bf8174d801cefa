"""`--steps`: every tableau of a solve, as it happens, on the screen, in a file and for JSON."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import TYPE_CHECKING, Any, Self

from formalsimplex.base.lazy import lazy_module
from formalsimplex.cli.tableau.files import Document
from formalsimplex.cli.tableau.output import NO_TABLEAU, answer_in_words, document_at, sheet_json
from formalsimplex.cli.tableau.words import brief, legend
from formalsimplex.cli.terminal import counted, text
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result
from formalsimplex.textbook.position import Step
from formalsimplex.textbook.sheet import MAX_ENTRIES, Sheet, TableauError
from formalsimplex.textbook.story import Scene, Story

if TYPE_CHECKING:
    from rich.console import Console

    from formalsimplex.cli import tables
    from formalsimplex.cli.tableau import screen as on_screen
else:
    on_screen = lazy_module("formalsimplex.cli.tableau.screen")
    tables = lazy_module("formalsimplex.cli.tables")

MAX_LEGEND_LINES = 60


class Follower:
    """Within a `with` block, give `hear` to the solve as its `on_step`, and the result to `finish`.

    `records` has the steps for JSON, if they are to be kept. Only `finish` replaces the file at `path`. A file that
    cannot be written does not stop the solve: it is given up, and `failure` says why.
    """

    def __init__(self, model: Model, layout: str, *, screen: Console | None, path: str | None, keep: bool) -> None:
        self._layout, self._screen, self._path, self._keep = layout, screen, path, keep
        self._story = Story(model, brief)
        self._told = self._entries = 0
        self._open_file = ExitStack()
        self._document: Document | None = None
        self.records: list[dict[str, Any]] = []
        self.failure: Exception | None = None

    def __enter__(self) -> Self:
        if self._path is not None:
            with self._guarding_file():
                self._document = self._open_file.enter_context(document_at(self._path))
        return self

    def __exit__(self, *ending: Any) -> None:
        self._open_file.__exit__(*ending)

    def hear(self, step: Step) -> None:
        self._tell(self._story.scenes(step))

    def finish(self, result: Result) -> None:
        self._tell(self._story.closing(result))
        if not self._told and self._screen is not None:
            self._screen.print(NO_TABLEAU)
        if self._document is not None:
            with self._guarding_file():
                if not self._told:
                    self._document.paragraph(NO_TABLEAU)
                self._document.answer(answer_in_words(result))
                self._open_file.close()

    @contextmanager
    def _guarding_file(self) -> Iterator[None]:
        """Catch a failure to write: discard the file and keep the cause in `failure`. Otherwise it stays open."""
        try:
            with self._open_file:
                yield
                self._open_file = self._open_file.pop_all()
        except (OSError, TableauError) as problem:
            self._document, self.failure = None, problem

    def _tell(self, scenes: Iterable[Scene]) -> None:
        for scene in (each.laid_out(self._layout) for each in scenes):
            self._told += 1
            self._entries += (len(scene.sheet.rows) + 1) * (len(scene.sheet.columns) + 1)
            if self._screen is not None:
                self._print(self._screen, scene)
            if self._document is not None:
                with self._guarding_file():
                    self._check_total_size()
                    if self._told == 1:
                        self._document.legend(scene.sheet)
                    self._document.scene(scene)
            if self._keep:
                self._check_total_size()
                self.records.append(_record(scene))

    def _check_total_size(self) -> None:
        if self._entries > MAX_ENTRIES:
            raise TableauError(
                f"the steps are too large to give whole: {self._told:,} tableaux with {self._entries:,} "
                f"entries in all pass the limit of {MAX_ENTRIES:,}; --iteration-limit keeps the first few"
            )

    def _print(self, screen: Console, scene: Scene) -> None:
        if self._told == 1:
            print_legend(screen, scene.sheet)
        on_screen.print_scene(screen, scene)


def print_legend(screen: Console, sheet: Sheet) -> None:
    screen.print(text("Variables", "bold"))
    lines = ((f"y{label}", meaning, bounds) for label, meaning, bounds in islice(legend(sheet), MAX_LEGEND_LINES))
    tables.print_rows(screen, ("label", "meaning", "bounds"), lines, labels=3)
    if (rest := sheet.model.rows + sheet.model.columns - MAX_LEGEND_LINES) > 0:
        screen.print(text(f"and {counted(rest, 'more variable')}: each tableau names those that it shows.", "dim"))


def _record(scene: Scene) -> dict[str, Any]:
    sheet, pivot = scene.sheet, None
    if scene.pivot is not None:
        pivot = {"row": sheet.rows.index(scene.pivot[0]), "column": sheet.columns.index(scene.pivot[1])}
    return {
        "title": scene.title,
        "formal": sheet.formal,
        **sheet_json(sheet),
        "pivot": pivot,
        "remarks": [*scene.lead, *scene.remarks],
    }
