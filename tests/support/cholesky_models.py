"""Seeded matrices and graphs for the sparse Cholesky factorisation, and their truth by dense arithmetic."""

import numpy as np

from formalsimplex.linalg.cholesky.analysis import first_analysis, shapes_of
from formalsimplex.linalg.cholesky.graph import Graph
from formalsimplex.model.matrix import Matrix


def taken(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def ignore(*_):
    """Stands for a `poll` or a `spend`."""


def grid(side, dimensions=2):
    """The incidence matrix of a grid: a row for each node, and a column for each edge."""
    nodes = np.arange(side**dimensions).reshape((side,) * dimensions)
    tails, heads = (np.concatenate([np.delete(nodes, end, k).ravel() for k in range(dimensions)]) for end in (-1, 0))
    edges = len(tails)
    signs = np.repeat([1.0, -1.0], edges)
    return Matrix.from_entries((nodes.size, edges), np.r_[tails, heads], np.tile(np.arange(edges), 2), signs)


def scattered(seed, rows, columns, density, dense_columns=0):
    random = np.random.default_rng(seed)
    table = random.normal(size=(rows, columns)) * (random.random((rows, columns)) < density)
    table[:, :dense_columns] = random.normal(size=(rows, dense_columns))
    return Matrix.from_array(table)


def shape_of(matrix, is_transposed=False):
    (shape,) = (shape for shape in shapes_of(matrix, matrix.transposed()) if shape.is_transposed == is_transposed)
    return shape


def analysed(matrix, is_transposed=False):
    return taken(first_analysis(shape_of(matrix, is_transposed), ignore))


def graph_of(adjacent):
    start = np.r_[0, adjacent.sum(axis=1).cumsum()]
    return Graph(start.astype(np.int32), np.nonzero(adjacent)[1].astype(np.int32))


def adjacency(graph):
    adjacent = np.zeros((graph.size, graph.size), bool)
    adjacent[np.arange(graph.size).repeat(np.diff(graph.start)), np.asarray(graph.neighbour)[: graph.edges]] = True
    return adjacent


def pattern_of_factor(graph, order):
    """Where L has entries, its diagonal included, if the nodes are eliminated in this order."""
    filled = adjacency(graph)[np.ix_(order, order)] | np.eye(graph.size, dtype=bool)
    for k in range(graph.size):
        later = k + np.flatnonzero(filled[k:, k])
        filled[np.ix_(later, later)] = True
    return np.tril(filled)


def random_system(matrix, seed=0):
    """H, E, f and g."""
    random, (rows, columns) = np.random.default_rng(seed), matrix.shape
    h, e = (10 ** random.uniform(-1, 1, size) for size in (columns, rows))
    return h, e, random.normal(size=columns), random.normal(size=rows)


def solution(system, h, e, f, g):
    """x and then y, for `[-H A'; A E] [x; y] = [f; g]`."""
    x, y = np.zeros(len(f)), np.zeros(len(g))
    system.factorise(h, e, ignore)
    system.solve(f, g, x, y)
    return np.r_[x, y]
