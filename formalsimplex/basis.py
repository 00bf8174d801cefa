"""A basis under the user's names, so that it can start the solve of a changed model."""

from __future__ import annotations

from formalsimplex.arrays import Flags
from formalsimplex.model import Model


class Basis:
    """The place (see places.py) of each column and row."""

    def __init__(self, model: Model, places: Flags) -> None:
        self._model, self._places = model, places

    def places_in(self, model: Model) -> tuple[Flags, tuple[str, ...]]:
        """A place for each variable of `model`, and notices. The engine repairs a wrong count or a singular basis."""
        if (model.column_names, model.row_names) != (self._model.column_names, self._model.row_names):
            raise ValueError("the basis belongs to another model")
        return self._places.copy(), ()
