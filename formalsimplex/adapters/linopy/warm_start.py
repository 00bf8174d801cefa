"""Carry the last basis of a linopy model, or of a PyPSA network, over to its next solve.

PyPSA builds a new model for each solve, and one more generator or one snapshot fewer shifts every later label. So the
basis is kept as linopy keeps the model: an array for each named variable and constraint, with its coordinates.
"""

from __future__ import annotations

import inspect
import weakref
from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Flags, Longs
from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.model.basis import Basis, own_statuses
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result


class Block(NamedTuple):
    """One named array of variables or constraints."""

    first_label: int
    shape: tuple[int, ...]
    axes: dict[Any, Any]  # The coordinates of each dimension, or None where it has none.

    def part_of(self, by_label: Flags) -> Flags:
        return by_label[self.first_label : self.first_label + int(np.prod(self.shape))].reshape(self.shape)


class Lines(NamedTuple):
    """The columns of a model, or its rows."""

    blocks: dict[str, Block]
    labels: Longs  # Of those that are not masked, in the solver's order.
    label_count: int
    default: int  # The status of one that is new.


class Layout(NamedTuple):
    columns: Lines
    rows: Lines


# By the id of a model or a network, since a network cannot be hashed. An entry goes when its owner does.
_last_solves: dict[int, tuple[Layout, Flags]] = {}


def layout_of(model: Any) -> Layout:
    variables, constraints = model.variables, model.constraints
    return Layout(
        Lines(_blocks(variables), variables.label_index.vlabels, model._xCounter, AT_LOWER),
        Lines(_blocks(constraints), constraints.label_index.clabels, model._cCounter, BASIC),
    )


def remember(model: Any, layout: Layout, result: Result) -> None:
    if result.basis is None or result.basis.shape != (len(layout.rows.labels), len(layout.columns.labels)):
        return  # The shape differs if the user has added to `solver_model`.
    last = layout, own_statuses(result.basis)
    for owner in _owners(model):
        if id(owner) not in _last_solves:
            weakref.finalize(owner, _last_solves.pop, id(owner), None)
        _last_solves[id(owner)] = last


def recall(model: Any, layout: Layout, ours: Model) -> Basis | None:
    for owner in _owners(model):
        if id(owner) in _last_solves:
            old, statuses = _last_solves[id(owner)]
            parts = np.split(statuses, [len(old.columns.labels)])
            return Basis(ours, np.concatenate(list(map(_carried, parts, old, layout))))
    return None


def _owners(model: Any) -> list[Any]:
    """The model, and the PyPSA network that it was built for, which is found on the call stack."""
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_globals.get("__name__", "").startswith("pypsa."):
            network = getattr(frame.f_locals.get("self"), "_n", None)
            if getattr(network, "_model", None) is model:
                return [model, network]
        frame = frame.f_back
    return [model]


def _blocks(arrays: Any) -> dict[str, Block]:
    blocks = {}
    for name, array in arrays.items():
        indexes = array.indexes
        blocks[name] = Block(array.range[0], array.shape, {key: indexes.get(key) for key in array.coord_dims})
    return blocks


def _carried(statuses: Flags, old: Lines, new: Lines) -> Flags:
    before, after = (np.full(lines.label_count, lines.default, np.int8) for lines in (old, new))
    before[old.labels] = statuses
    for name, block in new.blocks.items():
        source = old.blocks.get(name)
        if source is not None and list(source.axes) == list(block.axes):
            axes = zip(source.axes.values(), block.axes.values(), source.shape, block.shape, strict=True)
            pairs = [_matched(*axis) for axis in axes]
            sources, targets = (np.ix_(*(pair[side] for pair in pairs)) for side in (0, 1))
            block.part_of(after)[targets] = source.part_of(before)[sources]
    return after[new.labels]


def _matched(old: Any, new: Any, old_size: int, new_size: int) -> tuple[Longs, Longs]:
    """The positions along one dimension that stand for each other, in the old array and in the new.

    They go by coordinate if some were only added or only removed. Otherwise the dimension has moved on, as the
    snapshots of a rolling horizon do, and they go by position.
    """
    common = min(old_size, new_size)
    if old is not None and new is not None and old.is_unique and old.nlevels == new.nlevels and not old.equals(new):
        sources = old.get_indexer(new)
        if len(targets := np.flatnonzero(sources >= 0)) == common:
            return sources[targets], targets
    return np.arange(common), np.arange(common)
