"""Nested dissection: part the graph by a separator, part each half in turn, and eliminate the separators last.

No fill crosses a separator. That beats a local choice on grids, and on networks that are repeated over many hours.
Only the large separators are found here. Within that frame minimum_fill.py orders the rest.

A. George, "Nested dissection of a regular finite element mesh", SIAM Journal on Numerical Analysis 10 (1973), 345-363.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from formalsimplex.base.arrays import Ints
from formalsimplex.linalg.cholesky.graph import Graph
from formalsimplex.linalg.cholesky.separator import separator_of

MAX_DEPTH = 5
MIN_PART = 200  # Nodes.
EDGE_WORK, NODE_WORK = 30, 300  # Of one separator.


def stages_by_dissection(graph: Graph, spend: Callable[[float], None]) -> Ints:
    """Return each node's stage of elimination: 0 in the smallest parts, and more for a larger part's separator."""
    stage, number = np.zeros(graph.size, np.int32), np.full(graph.size, -1, np.int32)
    waiting = [(np.arange(graph.size, dtype=np.int32), MAX_DEPTH)]
    while waiting:
        nodes, height = waiting.pop()
        if height > 0 and len(nodes) >= MIN_PART:
            side = separator_of(part := graph.part(nodes, number))
            spend(EDGE_WORK * part.edges + NODE_WORK * part.size)
            stage[nodes[side > 1]] = height
            waiting += [(nodes[side == half], height - 1) for half in (0, 1)]
    return stage
