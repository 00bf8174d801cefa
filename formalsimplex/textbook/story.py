"""Tell an engine's steps as the tableaux of a hand calculation, with a sentence on each.

The formal method is told as the paper's Algorithm 1: the primal tableau, its formal, the pivots on that, and the
formal of the last. Every tableau is drawn from the engine's own position, and every pivot is the engine's choice.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from math import inf
from typing import NamedTuple

from formalsimplex.base.basis_status import ABOVE, AT_LOWER, AT_UPPER, BELOW
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result, Status
from formalsimplex.textbook.position import Number, Step
from formalsimplex.textbook.sheet import Sheet
from formalsimplex.textbook.sheets import final_sheet, has_tableau, model_sheet

OBJECTIVE = "the objective"
_PRIMAL_PHASE_1 = (
    "Phase 1: a basic variable is outside its bounds. The last row now prices the sum of the distances to the broken "
    "bounds, and the corner is that sum."
)
_DUAL_PHASE_1 = (
    "Phase 1: the basis is not dual feasible. Every finite bound becomes 0 and every infinite one -1 or 1, so each "
    "nonbasic variable has a bound that suits its price. The corner is 0 exactly when the basis is dual feasible."
)
_HANDOVER = "Phase 1 left the dual infeasible, so the model is infeasible or unbounded. The primal method says which."
_RECHECK = "That verdict is checked from the same basis, with no perturbation or with finer tolerances."


class Scene(NamedTuple):
    """A tableau to show. `chosen` and `blocker` are those of its step, and `ratios` are those of the ratio test."""

    title: str
    sheet: Sheet
    lead: tuple[str, ...] = ()  # Sentences before the tableau,
    remarks: tuple[str, ...] = ()  # and after it.
    chosen: int | None = None
    blocker: int | None = None
    ratios: Mapping[int, Number] | None = None
    phase_1_of: str | None = None  # The method whose phase 1 has put the model's own costs or bounds aside.
    is_optimal: bool = False  # It is the final tableau of an optimal result.
    focus: tuple[int, ...] = ()  # Variables that a window should hold, though they are not about to move.

    def laid_out(self, layout: str) -> Scene:
        """The same scene with a "condensed" or a "full" tableau."""
        sheet = self.sheet
        return self._replace(sheet=Sheet(sheet.model, sheet.position, sheet.formal, full=layout == "full"))

    @property
    def corner(self) -> str:
        """What the corner holds. A primal tableau has what is minimised there, and its formal the negative."""
        if self.phase_1_of == "primal":
            return "the infeasibility"
        if self.phase_1_of is not None:
            return "the dual infeasibility" if self.sheet.formal else "minus the dual infeasibility"
        is_negated = (self.sheet.model.sense == "maximize") != self.sheet.formal
        return f"minus {OBJECTIVE}" if is_negated else OBJECTIVE

    @property
    def pivot(self) -> tuple[int, int] | None:
        """The variables of the pivot's row and column."""
        if self.chosen is None or self.blocker is None or self.chosen == self.blocker:
            return None
        return (self.chosen, self.blocker) if self.ratios_below else (self.blocker, self.chosen)

    @property
    def ratios_below(self) -> bool:
        """Whether the ratios go under the columns, as they do when the dual method has chosen a row."""
        return self.chosen is not None and self.sheet.has_row(self.chosen)


def final_scene(result: Result) -> Scene:
    title = "Final tableau" if result.status == Status.OPTIMAL else "Last tableau"
    title += " (the formal of the formal)" if "formal" in (result._first_method, result.method) else ""
    scene = Scene(title, final_sheet(result), is_optimal=result.status == Status.OPTIMAL)
    return scene._replace(remarks=(f"A row's name stands for its slack. The corner is {scene.corner}.",))


class Story:
    """`spell` writes a number for a sentence."""

    def __init__(self, model: Model, spell: Callable[[Number], str]) -> None:
        self._model, self._spell = model, spell
        self._stage: tuple[str, int] | None = None
        self._iterations = 0
        self._has_verdict = False
        self._said: set[str] = set()

    def scenes(self, step: Step) -> Iterator[Scene]:
        lead: tuple[str, ...] = ()
        sheet = Sheet(self._model, step.position, formal=step.method == "formal")
        phase_1_of = step.method if step.phase == 1 else None
        if self._stage is None and step.phase == 1:
            yield Scene("Primal tableau", model_sheet(self._model, step.position))
        if self._stage != (step.method, step.phase) or self._has_verdict:
            lead = tuple(self._introduction(step))
            if sheet.formal:
                primal = Sheet(self._model, step.position)
                yield Scene(self._title("Primal tableau", step), primal, lead, phase_1_of=phase_1_of)
                lead = () if self._stage else (self._on_the_formal(),)
        title = self._title("Formal tableau" if sheet.formal else "Primal tableau", step)
        ratios = None if step.chosen is None else step.position.ratios(step.chosen)
        remarks = tuple(filter(None, ("" if step.remark in self._said else step.remark, self._outcome(step, sheet))))
        self._said.add(step.remark)
        self._stage = step.method, step.phase
        self._iterations += step.blocker is not None
        self._has_verdict = step.blocker is None and (step.phase == 2 or _is_outside_bounds(step))
        yield Scene(title, sheet, lead, remarks, step.chosen, step.blocker, ratios, phase_1_of)

    def closing(self, result: Result) -> Iterator[Scene]:
        """The model's own last tableau, unless it has just been shown."""
        is_shown = self._has_verdict and self._stage in (("primal", 2), ("dual", 2))
        if has_tableau(result) and not is_shown:
            yield final_scene(result)

    def _title(self, kind: str, step: Step) -> str:
        count = self._iterations
        after = f" after {count:,} iteration{'' if count == 1 else 's'}" if count else ""
        return kind + after + (", phase 1" if step.phase == 1 else "")

    def _on_the_formal(self) -> str:
        rows, total = self._model.rows, self._model.rows + self._model.columns
        return (
            f"The formal is the negated transpose. Labels move on by {rows} modulo {total}, "
            "and each y is the price of the variable named with it."
        )

    def _introduction(self, step: Step) -> Iterator[str]:
        if self._has_verdict:
            yield _RECHECK
        elif self._stage is not None and self._stage[0] != step.method:
            yield _HANDOVER if self._stage[1] == 1 and step.method == "primal" else _RECHECK
        if step.phase == 1:
            yield _PRIMAL_PHASE_1 if step.method == "primal" else _DUAL_PHASE_1
            return
        if self._stage == (step.method, 1) and not self._has_verdict:
            yield f"Phase 2: the model's own {'objective returns' if step.method == 'primal' else 'bounds return'}."
        position = step.position
        boxed = (variable for variable in position.columns if 0 < position.reach(variable) < inf)
        if step.method != "primal" and next(boxed, None) is not None:
            yield "Each nonbasic variable with two bounds stands at the one that its price favours."

    def _outcome(self, step: Step, sheet: Sheet) -> str:
        if step.chosen is None:
            return _ending(step)
        chosen = sheet.called(step.chosen)
        if step.blocker is None:
            return _unbounded_edge(step.method, chosen)
        primal = Sheet(self._model, step.position)
        entering, leaving = sorted((step.chosen, step.blocker), key=step.position.is_basic)
        word, bound = primal.standing(leaving, step.position.landing(step.chosen, step.blocker))
        goal = f"its {word} bound {self._spell(bound)}" if word != "fixed" else f"its fixed value {self._spell(bound)}"
        if entering == leaving:
            return f"{chosen} reaches {goal} before any row stops it: a bound flip, with no pivot."
        enters = f"{primal.called(entering)} enters{_direction(primal, entering)}"
        leaves = f"{primal.called(leaving)} leaves" + (f" at {goal}" if bound != 0 or word == "upper" else "")
        if step.method == "formal":
            own = f"y{sheet.label(step.chosen)} enters and y{sheet.label(step.blocker)} leaves."
            return f"{own} In the primal tableau, {leaves} and {enters}."
        return f"{enters} and {leaves}." if step.method == "primal" else f"{leaves} and {enters}."


def _direction(sheet: Sheet, entering: int) -> str:
    is_at_bound = sheet.position.statuses[entering] in (AT_LOWER, AT_UPPER)
    return " from its upper bound" if is_at_bound and sheet.standing(entering)[0] == "upper" else ""


def _is_outside_bounds(step: Step) -> bool:
    return any(step.position.statuses[variable] in (BELOW, ABOVE) for variable in step.position.rows)


def _ending(step: Step) -> str:
    if step.phase == 2:
        reason = "every basic variable is within its bounds" if step.method == "dual" else "no column can improve it"
        return f"This tableau is optimal: {reason}."
    if step.method != "primal":
        return "Phase 1 is at its optimum."
    if _is_outside_bounds(step):
        return "No column can lower the sum any further, so the model is infeasible."
    return "Every basic variable is within its bounds, so phase 1 is over."


def _unbounded_edge(method: str, chosen: str) -> str:
    if method == "dual":
        return f"No column can bring {chosen} toward its bounds, so the model is infeasible."
    if method == "formal":
        return f"No row stops {chosen}: the formal tableau is unbounded, so the model is infeasible."
    return f"No row stops {chosen}, so the model is unbounded."
