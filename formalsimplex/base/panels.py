"""The dense kernels of the supernodal factorisation, in NumPy. Compiled code takes them from panels.h instead.

A *panel* is the dense table in `value` that holds one supernode, by rows. What lies above its diagonal is never read.
"""

from __future__ import annotations

import threading
import time

import numpy as np

from formalsimplex.base.arrays import Ints, Reals

_TICKETS = threading.Lock()


def take_ticket(counters: Ints, at: int) -> int:
    """Add one to the counter atomically, and return its value before. No two threads get the same."""
    with _TICKETS:
        counters[at] += 1
        return int(counters[at]) - 1


def signal(flags: Ints, at: int) -> None:
    """Set the flag. A thread that sees it also sees all that this one has written before."""
    flags[at] = 1


def is_signalled(flags: Ints, at: int) -> bool:
    return bool(flags[at])


def yield_thread() -> None:
    time.sleep(0)


def update_panel(
    value: Reals,
    target: int,
    width: int,
    place: Ints,
    source: int,
    stride: int,
    pivot: Reals,
    first: int,
    terms: int,
    rows: int,
    columns: int,
    packed: Reals,
) -> None:
    """Subtract entry (i, j) of `S D S'` from entry (place[i], place[j]), for the source's rows S and the pivots D."""
    table = value[_block(source, stride, rows, terms)]
    at = target + place[:rows, None].astype(np.int64) * width + place[:columns]
    value[at] -= table @ (table[:columns] * pivot[first : first + terms]).T


def divide_rows(value: Reals, corner: int, width: int, rows: int, pivot: Reals, first: int, columns: int) -> None:
    """Multiply the rows below a factorised corner `L D L'` by `inverse(D L')`."""
    at = _block(corner + columns * width, width, rows, columns)
    table = value[at]
    for j in range(1, columns):
        table[:, j] -= table[:, :j] @ value[corner + j * width : corner + j * width + j]
    value[at] = table / pivot[first : first + columns]


def forward_panel(x: Reals, value: Reals, panel: int, width: int, row: Ints, first: int, rows: int) -> None:
    """A panel's part of the solve with L."""
    own, below = row[first : first + width], row[first + width : first + rows]
    for i in range(1, width):
        x[own[i]] -= value[panel + i * width : panel + i * width + i] @ x[own[:i]]
    x[below] -= value[_block(panel + width * width, width, rows - width, width)] @ x[own]


def backward_panel(x: Reals, value: Reals, panel: int, width: int, row: Ints, first: int, rows: int) -> None:
    """A panel's part of the solve with L'."""
    own, below = row[first : first + width], row[first + width : first + rows]
    x[own] -= x[below] @ value[_block(panel + width * width, width, rows - width, width)]
    for i in range(width - 1, 0, -1):
        x[own[:i]] -= value[panel + i * width : panel + i * width + i] * x[own[i]]


def _block(first: int, stride: int, rows: int, columns: int) -> np.typing.NDArray[np.intp]:
    return np.asarray(first + stride * np.arange(rows)[:, None] + np.arange(columns))
