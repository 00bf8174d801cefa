"""See a matrix as a network: each row is a node, and each variable an arc from its +1 to its -1.

Rows may first have to change sign, as the sinks of a transport model do. That changes no tableau. A column with one
entry, like every logical, has its other end at the *root*, node m.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.workspace import spare_ints, zero_flags


class Arcs:
    """A matrix read as a network. If `find` succeeds, variable v goes from the node `tail[v]` to `head[v]`."""

    def __init__(self, matrix: Matrix) -> None:
        self.nodes, self.columns = matrix.shape
        self.start, self.row, self.value = matrix.start, matrix.row, matrix.value

    def find(self) -> bool:
        if not self.has_unit_pairs():
            return False
        self.leader, self.is_flipped = spare_ints(self.nodes), zero_flags(self.nodes)
        if not self.orient_rows():
            return False
        self.tail, self.head = spare_ints(self.columns + self.nodes), spare_ints(self.columns + self.nodes)
        self.tail[:] = self.nodes
        self.head[:] = self.nodes
        for i in range(self.nodes):
            self.leader_of(i)
            self.attach(self.columns + i, i, -1.0)
        for j in range(self.columns):
            for k in range(self.start[j], self.start[j + 1]):
                self.attach(j, self.row[k], self.value[k])
        return True

    def has_unit_pairs(self) -> bool:
        for j in range(self.columns):
            if self.start[j + 1] - self.start[j] > 2:
                return False
        for k in range(len(self.value)):
            if abs(self.value[k]) != 1.0:
                return False
        return True

    def orient_rows(self) -> bool:
        """Choose the rows' signs so that each column has one +1 and one -1. Return False if no choice does.

        It is a union-find, in which `is_flipped` is a row's sign relative to its leader's.
        """
        for i in range(self.nodes):
            self.leader[i] = i
        for j in range(self.columns):
            k = self.start[j]
            if self.start[j + 1] - k == 2:
                first, second = self.leader_of(self.row[k]), self.leader_of(self.row[k + 1])
                conflict = self.is_flipped[self.row[k]] ^ self.is_flipped[self.row[k + 1]]
                conflict ^= 1 if self.value[k] == self.value[k + 1] else 0
                if first != second:
                    self.leader[max(first, second)], self.is_flipped[max(first, second)] = min(first, second), conflict
                elif conflict:
                    return False
        return True

    def leader_of(self, i: int) -> int:
        """The leader of row i's set. Each row on the way is made to point straight at it."""
        top, flipped = i, 0
        while self.leader[top] != top:
            flipped ^= self.is_flipped[top]
            top = self.leader[top]
        while i != top:
            following, own = self.leader[i], self.is_flipped[i]
            self.leader[i], self.is_flipped[i] = top, flipped
            i, flipped = following, flipped ^ own
        return top

    def attach(self, variable: int, i: int, entry: float) -> None:
        if (entry > 0.0) == (self.is_flipped[i] == 0):
            self.tail[variable] = i
        else:
            self.head[variable] = i
