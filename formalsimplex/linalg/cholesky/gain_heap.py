"""A binary heap of nodes, with the greatest gain on top. A node's gain may rise while it waits."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

if not cython.compiled:
    from formalsimplex.base.workspace import spare_ints


class GainHeap:
    def __init__(self, size: int) -> None:
        self.node, self.place, self.gain, self.count = spare_ints(size), spare_ints(size), spare_ints(size), 0

    def clear(self) -> None:
        self.count = 0

    def add(self, i: int, gain: int) -> None:
        self.gain[i], self.place[i] = gain, self.count
        self.count += 1
        self.raise_by(i, 0)

    def raise_by(self, i: int, more: int) -> None:
        """Raise the gain of a node that is in the heap."""
        self.gain[i] += more
        at = self.place[i]
        while at > 0 and self.gain[self.node[(at - 1) // 2]] <= self.gain[i]:
            self.put(self.node[(at - 1) // 2], at)
            at = (at - 1) // 2
        self.put(i, at)

    def take_best(self) -> int:
        self.count -= 1
        best, last, at = self.node[0], self.node[self.count], 0
        while 2 * at + 1 < self.count:
            child = 2 * at + 1
            child += 1 if self.gain[self.node[min(child + 1, self.count - 1)]] > self.gain[self.node[child]] else 0
            if self.gain[self.node[child]] <= self.gain[last]:
                break
            self.put(self.node[child], at)
            at = child
        self.put(last, at)
        return int(best)

    def put(self, i: int, at: int) -> None:
        self.node[at], self.place[i] = i, at
