"""From the variables of a model to those of the edited one. `origins` gives each one's former number, or -1 if new."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.basis_status import AT_LOWER, BASIC

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints


def carried_statuses(statuses: Flags, origins: Ints, columns: int) -> Flags:
    """A new column is nonbasic, and a new row's logical is basic."""
    carried = np.empty(len(origins), np.int8)
    out = carried
    for v in range(len(origins)):
        out[v] = statuses[origins[v]] if origins[v] >= 0 else AT_LOWER if v < columns else BASIC
    return carried


def destinations_of(origins: Ints, former_size: int) -> tuple[Ints, int]:
    """Each former variable's new number, or -1, and how many were removed."""
    destinations = np.empty(former_size, np.int32)
    out, kept = destinations, 0
    out[:] = -1
    for v in range(len(origins)):
        if origins[v] >= 0:
            out[origins[v]] = v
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
