"""What a running solve tells of itself, and the words for it."""

from __future__ import annotations

from typing import NamedTuple

from formalsimplex.model.result_parts import Stage

PROGRESS_SECONDS = 0.2  # Between two calls of `on_progress`.
_LOOPS = ("formal", "primal", "dual")


class Progress(NamedTuple):
    """Where a running solve stands. `method` names a loop or a stage, and what that cannot tell is None.

    In phase 1 the objective is the infeasibility that is left. The barrier and the first-order method count their own
    iterations, and give relative infeasibilities. The loop gives sums of them, in the units of the scaled model. The
    search for a conflict has its trials as iterations, and its members as objective.
    """

    method: str
    phase: int
    iterations: int
    objective: float | None
    seconds: float
    dual_objective: float | None = None
    primal_infeasibility: float | None = None
    dual_infeasibility: float | None = None

    def __str__(self) -> str:
        where = f"{self.method} phase {self.phase}" if self.method in _LOOPS else self.method
        if self.method == "conflict":
            return f"{self.seconds:.1f} s, {where}: {self.iterations:,} trials, {self.objective or 0:,.0f} members left"
        measures = (
            ("infeasibility" if self.phase == 1 else "objective", self.objective, ".10g"),
            ("dual objective", self.dual_objective, ".10g"),
            ("primal infeasibility", self.primal_infeasibility, ".2g"),
            ("dual infeasibility", self.dual_infeasibility, ".2g"),
        )
        told = [f"{name} {value:{form}}" for name, value, form in measures if value is not None]
        details = f", iteration {self.iterations:,}: {', '.join(told)}" if told else ""
        return f"{self.seconds:.1f} s, {where}{details}"


def stage_in_words(stage: Stage) -> str:
    counts = [(stage.rows, "row"), (stage.columns, "column")]
    counts += [(stage.iterations, "iteration")] if stage.iterations else []
    sizes = ", ".join(f"{count:,} {noun}{'' if count == 1 else 's'}" for count, noun in counts)
    return f"{stage.name} took {stage.seconds:.3f} s: {sizes}{'' if stage.kept else ', given up'}"
