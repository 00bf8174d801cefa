"""From the variables of a model to the edited one's. `index_map` gives each one's former number, or -1 if new."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.basis_status import AT_LOWER, BASIC

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints


def carried_statuses(statuses: Flags, index_map: Ints, columns: int) -> Flags:
    """A new column is nonbasic, and a new row's logical is basic."""
    carried = np.empty(len(index_map), np.int8)
    out = carried
    for v in range(len(index_map)):
        out[v] = statuses[index_map[v]] if index_map[v] >= 0 else AT_LOWER if v < columns else BASIC
    return carried


def destinations_of(index_map: Ints, former_size: int) -> tuple[Ints, int]:
    """Each former variable's new number, or -1, and how many were removed."""
    destinations = np.empty(former_size, np.int32)
    out, kept = destinations, 0
    out[:] = -1
    for v in range(len(index_map)):
        if index_map[v] >= 0:
            out[index_map[v]] = v
            kept += 1
    return destinations, former_size - kept


def renumbered(variables: Ints, destinations: Ints) -> Ints | None:
    """None if one of them was removed."""
    numbers = np.empty(len(variables), np.int32)
    out = numbers
    for k in range(len(variables)):
        out[k] = destinations[variables[k]]
        if out[k] < 0:
            return None
    return numbers
