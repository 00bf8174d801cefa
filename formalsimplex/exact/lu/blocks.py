"""The block triangular form of a square sparse matrix.

Singletons are peeled off first. In the nucleus that is left, each row is matched with a column, and the diagonal blocks
are the strongly connected components of the graph in which a row points to the rows matched with its other columns.

I. S. Duff, "On algorithms for obtaining a maximum transversal", ACM Transactions on Mathematical Software 7 (1981),
315-330. R. Tarjan, "Depth-first search and linear graph algorithms", SIAM Journal on Computing 1 (1972), 146-160.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import TypeAlias

from formalsimplex.exact.work import WorkMeter

Pattern: TypeAlias = Mapping[int, Collection[int]]
Block: TypeAlias = tuple[list[int], list[int]]  # Its rows and its variables.


class SingularBasis(Exception):
    """The columns are dependent, or seem so modulo a prime."""


def triangular_blocks(rows: Pattern, columns: Pattern, meter: WorkMeter) -> list[Block]:
    """Return the diagonal blocks, so that a block's rows hold only its own variables and those of earlier ones."""
    if len(rows) != len(columns):
        raise SingularBasis
    open_rows, open_columns = set(rows), set(columns)
    first = [([row], [variable]) for row, variable in _singletons(rows, columns, open_rows, open_columns)]
    last = [([row], [variable]) for variable, row in _singletons(columns, rows, open_columns, open_rows)]
    nucleus = {row: [variable for variable in rows[row] if variable in open_columns] for row in sorted(open_rows)}
    row_of = _matching(nucleus, meter)
    variable_of = {row: variable for variable, row in row_of.items()}
    graph = {row: [row_of[variable] for variable in variables] for row, variables in nucleus.items()}
    middle = [(members, [variable_of[row] for row in members]) for members in _strong_components(graph)]
    return first + middle + last[::-1]


def _singletons(lines: Pattern, across: Pattern, open_lines: set[int], open_across: set[int]) -> list[tuple[int, int]]:
    """Close each line that has a single open entry, with the line across it, until there is none."""
    counts = {key: len(open_across.intersection(lines[key])) for key in sorted(open_lines)}
    waiting, pivots = [key for key, count in counts.items() if count == 1], []
    for key in waiting:
        if not counts[key]:
            raise SingularBasis
        (partner,) = open_across.intersection(lines[key])
        pivots.append((key, partner))
        open_lines.remove(key)
        open_across.remove(partner)
        for other in across[partner]:
            if other in open_lines:
                counts[other] -= 1
                if counts[other] == 1:
                    waiting.append(other)
    return pivots


def _matching(rows: Pattern, meter: WorkMeter) -> dict[int, int]:
    """A row for each variable, by a breadth-first search for an augmenting path from each row in turn."""
    row_of: dict[int, int] = {}
    variable_of: dict[int, int] = {}
    for root in sorted(rows, key=lambda row: len(rows[row])):
        reached_from: dict[int, int] = {}
        variable: int | None = _nearest_unmatched(root, rows, row_of, reached_from)
        meter.spend(1 + len(reached_from))
        while variable is not None:
            row = row_of[variable] = reached_from[variable]
            variable_of[row], variable = variable, variable_of.get(row)
    return row_of


def _nearest_unmatched(root: int, rows: Pattern, row_of: dict[int, int], reached_from: dict[int, int]) -> int:
    queue = [root]
    for row in queue:
        for variable in rows[row]:
            if variable not in reached_from:
                reached_from[variable] = row
                if variable not in row_of:
                    return variable
                queue.append(row_of[variable])
    raise SingularBasis


def _strong_components(graph: Pattern) -> Iterator[list[int]]:
    """Yield the strongly connected components, each after all those that it points to."""
    lowest: dict[int, int] = {}  # The lowest place on the stack that each node reaches.
    stack: list[int] = []
    for root in graph:
        if root in lowest:
            continue
        lowest[root], path = 0, [(root, 0, iter(graph[root]))]
        stack.append(root)
        while path:
            node, place, successors = path[-1]
            unseen = next((successor for successor in successors if successor not in lowest), None)
            if unseen is not None:
                lowest[unseen] = len(stack)
                path.append((unseen, len(stack), iter(graph[unseen])))
                stack.append(unseen)
                continue
            path.pop()
            lowest[node] = min(place, *map(lowest.__getitem__, graph[node]))
            if lowest[node] == place:
                yield stack[place:]
                lowest.update(dict.fromkeys(stack[place:], len(graph)))
                del stack[place:]
