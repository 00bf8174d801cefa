"""The adapter that lets the compiled loop run a user's pivot rule. It takes the GIL for each call.

What every choice needs is worked out here, compiled, so that a rule pays only for what it reads of its view.
"""

from __future__ import annotations

import weakref
from time import process_time
from typing import Any

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

from formalsimplex.model.pivot_rule import PivotRule, asked, checked_choice, checked_tie_break, defines
from formalsimplex.simplex.rules.view import LiveView

if not cython.compiled:
    from formalsimplex.base.arrays import Reals
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.rules.base import Rule


class CustomRule(Rule):
    def __init__(self, user: PivotRule, *tableau_and_axes: Any) -> None:
        super().__init__(*tableau_and_axes)
        self.user, self.edge = user, Vector(self.rows.size)
        self.breaks_ties, self.hears_of_pivots = defines(user, "break_tie"), defines(user, "pivoted")

    def attach(self, side: Any) -> None:
        self.side, self.tally = weakref.proxy(side), side.loop.tally  # A cycle would keep the engine in memory.

    def timed(self, call: Any, arguments: tuple[Any, ...]) -> Any:
        if self.tally is None:
            return call(self.user, *arguments)
        started = process_time()
        answer = call(self.user, *arguments)
        self.tally.rule_seconds += process_time() - started
        return answer

    def start(self) -> None:
        self.timed(asked, ("start", LiveView(self)))

    def choose(self) -> int:
        for s in range(self.columns.size):
            if self.columns.violation(s) > self.tolerance:
                with cython.gil:
                    return self.ask_user()
        return -1

    def ask_user(self) -> int:
        return int(self.timed(checked_choice, (LiveView(self), self.is_eligible)))

    def break_tie(self, s: int, ties: dict[int, int]) -> int:
        if len(ties) == 1:
            return ties.popitem()[1]
        return ties[self.timed(checked_tie_break, (LiveView(self), s, _by_variable(list(ties), self.rows.variable)))]

    def pivoted(self, r: int, s: int) -> None:
        if self.hears_of_pivots:
            with cython.gil:
                self.tell_user(r, s)

    def tell_user(self, r: int, s: int) -> None:
        self.timed(asked, ("pivoted", LiveView(self), r, s))

    # ---- For the view ----

    def is_eligible(self, s: Any) -> bool:
        return bool(0 <= s < self.columns.size and self.columns.violation(s) > self.tolerance)

    def eligible(self) -> tuple[int, ...]:
        columns = [s for s in range(self.columns.size) if self.columns.violation(s) > self.tolerance]
        return _by_variable(columns, self.columns.variable)

    def gains(self) -> Reals:
        gains = np.empty(self.columns.size)
        out = gains
        for s in range(self.columns.size):
            gain = self.columns.violation(s)
            out[s] = gain if gain > self.tolerance else 0.0
        return gains

    def step(self, s: Any) -> float:
        self.tableau.column_vector(s, self.edge)
        return self.first_step(s, self.edge)


def _by_variable(positions: list[int], variable: Any) -> tuple[int, ...]:
    listed = np.array(positions, np.intp)
    return tuple(listed[np.asarray(variable).take(listed).argsort()].tolist())
