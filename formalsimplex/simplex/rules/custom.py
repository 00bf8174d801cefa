"""The adapter that lets the compiled loop run a user's pivot rule. It takes the GIL for each call."""

from __future__ import annotations

from typing import Any

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.model.pivot_rule import PivotRule, blamed, checked_choice
from formalsimplex.simplex.rules.view import LiveView

if not cython.compiled:
    from formalsimplex.simplex.rules.base import Rule


class CustomRule(Rule):
    def __init__(self, user: PivotRule, *tableau_and_axes: Any) -> None:
        super().__init__(*tableau_and_axes)
        self.user = user

    def start(self) -> None:
        with blamed(f"{type(self.user).__name__}.start"):
            self.user.start(LiveView(self))

    def choose(self) -> int:
        with cython.gil:
            return self.ask_user()

    def ask_user(self) -> int:
        view = LiveView(self)
        return checked_choice(self.user, view) if view.eligible else -1

    def pivoted(self, r: int, s: int) -> None:
        with cython.gil:
            self.tell_user(r, s)

    def tell_user(self, r: int, s: int) -> None:
        with blamed(f"{type(self.user).__name__}.pivoted"):
            self.user.pivoted(LiveView(self), r, s)
