"""A spanning tree that hangs from the root, and the exchange of one of its arcs for another."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

if not cython.compiled:
    from formalsimplex.base.workspace import spare_ints, zero_reals

NONE = -1


class SpanningTree:
    """A basis of a network, as a rooted tree.

    Each node but the root owns the arc to its parent, which is basic in the tableau's row `position`.

    `way` is +1 if that arc leaves the node, and -1 if it arrives. `size` counts the nodes below, the node included. It
    grows toward the root, so of two nodes the one with the smaller size is never above the other.
    """

    def __init__(self, root: int) -> None:
        self.root = root
        nodes = self.root + 1
        self.parent, self.first_child, self.size = spare_ints(nodes), spare_ints(nodes), spare_ints(nodes)
        self.next_sibling, self.previous_sibling = spare_ints(nodes), spare_ints(nodes)
        self.listed = spare_ints(nodes + 1)
        self.position, self.node_at, self.way = spare_ints(nodes), spare_ints(nodes), zero_reals(nodes)

    def clear(self) -> None:
        self.parent[:] = NONE
        self.first_child[:] = NONE

    def hang(self, node: int, parent: int, position: int, way: float) -> None:
        self.parent[node], self.position[node], self.node_at[position], self.way[node] = parent, position, node, way
        self.previous_sibling[node], self.next_sibling[node] = NONE, self.first_child[parent]
        if self.first_child[parent] != NONE:
            self.previous_sibling[self.first_child[parent]] = node
        self.first_child[parent] = node

    def unhang(self, node: int) -> None:
        before, after = self.previous_sibling[node], self.next_sibling[node]
        if before == NONE:
            self.first_child[self.parent[node]] = after
        else:
            self.next_sibling[before] = after
        if after != NONE:
            self.previous_sibling[after] = before

    def list_below(self, top: int, without: int) -> int:
        """Put the subtree of `top` in `listed`, parents first and less the subtree of `without`. Return its size."""
        self.listed[0], done, count = top, 0, 1
        while done < count:
            child = self.first_child[self.listed[done]]
            done += 1
            while child != NONE:
                self.listed[count] = child
                count += 1 if child != without else 0
                child = self.next_sibling[child]
        return count

    def count_sizes(self) -> None:
        self.size[:] = 1
        for k in range(self.list_below(self.root, NONE) - 1, 0, -1):
            self.size[self.parent[self.listed[k]]] += self.size[self.listed[k]]

    def is_below(self, node: int, top: int) -> bool:
        while self.size[node] < self.size[top]:
            node = self.parent[node]
        return node == top

    def exchange(self, cut: int, inner: int, outer: int, way: float) -> None:
        """Replace the arc above `cut` by one between `inner`, which is below it, and `outer`, which is not.

        `way` is +1 if the new arc leaves `inner`. The path from `inner` up to `cut` is reversed, and each of its nodes
        takes over the arc of its former child.
        """
        moved, position = self.size[cut], self.position[cut]
        self.move_size(self.parent[cut], outer, moved)
        node, parent, size = inner, outer, moved
        while parent != cut:
            old_parent, old_position = self.parent[node], self.position[node]
            old_way, old_size = self.way[node], self.size[node]
            self.unhang(node)
            self.hang(node, parent, position, way)
            self.size[node] = size
            node, parent, position, way, size = old_parent, node, old_position, -old_way, moved - old_size

    def move_size(self, source: int, target: int, moved: int) -> None:
        """Move `moved` nodes from the subtree sizes of `source` and its ancestors to those of `target`."""
        while source != target:
            if self.size[source] < self.size[target]:
                self.size[source] -= moved
                source = self.parent[source]
            else:
                self.size[target] += moved
                target = self.parent[target]
