"""For a tool that reports each edit: a `Solver` whose rows and columns are found by the tool's own objects."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from formalsimplex.adapters.resolving import Resolver
from formalsimplex.adapters.running import with_conflict_renamed
from formalsimplex.base.arrays import Reals
from formalsimplex.io.names import Namer
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.result import Result

Terms: TypeAlias = Iterable[tuple[Any, float]]  # A tool's variables, each with its coefficient.


class Roster:
    """A tool's variables or constraints in the solver's order. They go by identity, since their `==` builds a relation.

    It only grows. A removal makes a new roster, so that an answer can keep the one that it was found with.
    """

    def __init__(self, owners: Iterable[Any] = (), names: Iterable[str] = ()) -> None:
        self.owners, self._names = list(owners), list(names)
        self._positions = {id(owner): k for k, owner in enumerate(self.owners)}
        self._namer = Namer(self._names)

    def new_names(self, owners: Sequence[Any]) -> list[str]:
        return [self._namer.new(owner.name) for owner in owners]

    def extend(self, owners: Sequence[Any], names: list[str]) -> None:
        self._positions.update((id(owner), k) for k, owner in enumerate(owners, len(self.owners)))
        self.owners += owners
        self._names += names

    def without(self, positions: Iterable[int]) -> Roster:
        kept = sorted(set(range(len(self.owners))).difference(positions))
        return Roster((self.owners[k] for k in kept), (self._names[k] for k in kept))

    def positions(self, owners: Iterable[Any]) -> list[int]:
        return [self._positions[id(owner)] for owner in owners]

    def pick(self, vector: Reals, owner: Any) -> float | None:
        """The owner's entry in the vector, or None if the owner was added after the solve that gave it."""
        position = self._positions.get(id(owner), len(vector))
        return float(vector[position]) if position < len(vector) else None

    def pick_all(self, vector: Reals, present: Roster) -> list[float | None]:
        """The same for each member of the present roster, which is this one unless a member has been removed."""
        if present is not self:
            return [self.pick(vector, owner) for owner in present.owners]
        return [*vector.tolist(), *[None] * (len(self.owners) - len(vector))]

    def present_names(self) -> dict[str, str]:
        """What the tool now calls each one, under the solver's name for it."""
        return {name: owner.name for name, owner in zip(self._names, self.owners, strict=True)}


class MirroredAnswer(NamedTuple):
    result: Result
    columns: Roster
    rows: Roster


class Mirror(Resolver):
    """Bounds come as pairs, in which None is no bound."""

    def __init__(self) -> None:
        super().__init__()
        self.columns, self.rows = Roster(), Roster()

    def add_columns(self, variables: Sequence[Any], bounds: Iterable[Sequence[Any]]) -> None:
        if variables:
            empty = Matrix.from_entries((len(self.rows.owners), len(variables)), [], [], [])
            names = self.columns.new_names(variables)
            self.solver.add_columns(empty, 0, *_sides(bounds), names)
            self.columns.extend(variables, names)

    def add_rows(self, constraints: Sequence[Any], terms: Iterable[Terms], bounds: Iterable[Sequence[Any]]) -> None:
        if constraints:
            entries = [(i, *term) for i, own in enumerate(terms) for term in own]
            rows, variables, values = zip(*entries, strict=True) if entries else ((), (), ())
            shape = len(constraints), len(self.columns.owners)
            matrix = Matrix.from_entries(shape, rows, self.columns.positions(variables), values)
            names = self.rows.new_names(constraints)
            self.solver.add_rows(matrix, *_sides(bounds), names)
            self.rows.extend(constraints, names)

    def remove_columns(self, variables: Sequence[Any]) -> None:
        if positions := self.columns.positions(variables):
            self.solver.remove_columns(positions)
            self.columns = self.columns.without(positions)

    def remove_rows(self, constraints: Sequence[Any]) -> None:
        if positions := self.rows.positions(constraints):
            self.solver.remove_rows(positions)
            self.rows = self.rows.without(positions)

    def set_bounds(self, variables: Sequence[Any], bounds: Iterable[Sequence[Any]]) -> None:
        if variables:
            self.solver.set_bounds(self.columns.positions(variables), *_sides(bounds))

    def set_row_bounds(self, constraints: Sequence[Any], bounds: Iterable[Sequence[Any]]) -> None:
        if constraints:
            self.solver.set_row_bounds(self.rows.positions(constraints), *_sides(bounds))

    def set_costs(self, terms: Terms) -> None:
        if listed := list(terms):
            variables, values = zip(*listed, strict=True)
            self.solver.set_costs(self.columns.positions(variables), values)

    def clear_costs(self) -> None:
        self.solver.set_costs(np.arange(len(self.columns.owners)), 0.0)

    def set_terms(self, constraint: Any, terms: Terms) -> None:
        if listed := list(terms):
            variables, values = zip(*listed, strict=True)
            self.solver.set_coefficients(self.rows.positions([constraint]), self.columns.positions(variables), values)

    def answer(self, choices: dict[str, Any]) -> MirroredAnswer:
        result = self.solve(choices)
        if result.conflict is not None:
            names = {"row": self.rows.present_names(), "column": self.columns.present_names()}
            result = with_conflict_renamed(result, lambda member: names[member.kind][member.name])
        return MirroredAnswer(result, self.columns, self.rows)


def _sides(bounds: Iterable[Sequence[Any]]) -> tuple[list[float], list[float]]:
    pairs = list(bounds)
    return (
        [-np.inf if lower is None else float(lower) for lower, _ in pairs],
        [np.inf if upper is None else float(upper) for _, upper in pairs],
    )
