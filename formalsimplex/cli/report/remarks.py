"""What to know before relying on an optimum: that its point, or its duals, may not be the only ones."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from formalsimplex.cli.solution import ShownSolution, degenerate, free_to_enter
from formalsimplex.cli.verdict import called
from formalsimplex.model.result import Result


def remarks_on_optimum(result: Result, solution: ShownSolution) -> Iterator[str]:
    """Yield remarks on whether the point and the duals are unique.

    They say "may", since at a degenerate vertex a variable may be free to enter and yet unable to move.
    """
    if len(result._priorities) > 1:
        yield "The prices are those of the first objective, and the point is that of the last."
        return
    if result.basis is None:
        yield "This point has no basis, and need not be a vertex. A value that is shown at a bound may only be near it."
    if result.optima is None and len(idle := free_to_enter(result, solution)):
        yield f"Other optima may exist: {_subject(result, idle)} nonbasic with price 0. --optima 10 decides it."
    if len(stuck := degenerate(solution)):
        yield (
            f"The optimum is degenerate: {_subject(result, stuck)} basic, but at a bound. "
            "So the shadow prices may not be unique, and may hold in one direction only."
        )


def _subject(result: Result, variables: NDArray[np.intp]) -> str:
    first = called(result.model, int(variables[0]))
    return f"{first} and {len(variables) - 1:,} more are" if len(variables) > 1 else f"{first} is"
