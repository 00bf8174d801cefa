"""What a running solve tells of itself."""

from __future__ import annotations

from typing import NamedTuple

PROGRESS_SECONDS = 0.2  # Between two calls of `on_progress`.


class Progress(NamedTuple):
    """Where a running solve stands. In phase 1 the objective is the infeasibility that is left."""

    method: str
    phase: int
    iterations: int
    objective: float
    seconds: float
