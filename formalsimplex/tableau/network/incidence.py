"""The arcs at each node of a network, and where each stands in the tableau."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints
    from formalsimplex.base.workspace import spare_ints, zero_flags, zero_ints
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.tableau.network.arcs import Arcs


class Incidence:
    """The adjacency lists of a network.

    A node's arc k, from `start[node]` on, has its other end at `other[k]`, and leaves the node if `way[k]` is +1.

    `place_of[k]` is its column s of the tableau, or `-1 - r` if it is basic in row r.
    """

    def __init__(self, arcs: Arcs) -> None:
        self.load(arcs)

    def load(self, arcs: Arcs) -> None:
        variables, self.start = len(arcs.tail), zero_ints(arcs.nodes + 3)
        self.other, self.place_of = spare_ints(2 * variables), spare_ints(2 * variables)
        self.way = zero_flags(2 * variables)
        self.at_tail, self.at_head = spare_ints(variables), spare_ints(variables)
        for v in range(variables):
            self.start[arcs.tail[v] + 2] += 1
            self.start[arcs.head[v] + 2] += 1
        for node in range(arcs.nodes + 1):
            self.start[node + 2] += self.start[node + 1]
        for v in range(variables):
            k = self.at_tail[v] = self.start[arcs.tail[v] + 1]
            self.other[k], self.way[k], self.start[arcs.tail[v] + 1] = arcs.head[v], 1, k + 1
            k = self.at_head[v] = self.start[arcs.head[v] + 1]
            self.other[k], self.way[k], self.start[arcs.head[v] + 1] = arcs.tail[v], -1, k + 1

    def place(self, variable: int, place: int) -> None:
        self.place_of[self.at_tail[variable]] = self.place_of[self.at_head[variable]] = place

    def place_all(self, row_variables: Ints, column_variables: Ints) -> None:
        for r in range(len(row_variables)):
            self.place(row_variables[r], -1 - r)
        for s in range(len(column_variables)):
            self.place(column_variables[s], s)

    def crossing(self, nodes: Ints, count: int, is_inside: Flags, factor: float, out: Vector) -> None:
        """List in `out` the nonbasic arcs with just one end among `nodes`: `factor` if one leaves, `-factor` if not."""
        found = 0
        for at in range(count):
            for k in range(self.start[nodes[at]], self.start[nodes[at] + 1]):
                out.index[found], out.value[found] = self.place_of[k], factor * self.way[k]
                found += 1 if (is_inside[self.other[k]] == 0) & (self.place_of[k] >= 0) else 0
        out.count = found
