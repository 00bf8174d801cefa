"""Models with a redundant row, their duals, and each spoiled by one total. Construction gives every verdict.

python tests/support/redundant.py SEEDS ROWS [ROWS ...]
"""

import itertools
import sys
import time
from collections import Counter

import numpy as np
import scipy.sparse as sp

import formalsimplex as fs

INF = np.inf
WAYS = [{}, {"method": "formal"}, {"method": "primal"}, {"barrier": True}, {"presolve": False}]


def _links(rng, size, per_column):
    """The heads and tails of a ring with short chords, which is connected."""
    tails = np.repeat(np.arange(size), per_column)
    reach = np.where(np.arange(len(tails)) % per_column, rng.integers(2, 30, len(tails)), 1)
    return (tails + reach) % size, tails


def _incidence(rng, size, per_node):
    heads, tails = _links(rng, size, per_node)
    arcs = np.tile(np.arange(len(heads)), 2)
    return sp.csr_array((np.repeat([1, -1], len(heads)), (np.r_[heads, tails], arcs)))


def _balanced(rng, size, most):
    whole = rng.integers(-most, most, size)
    whole[0] -= whole.sum()
    return whole


# Each gives the costs, the matrix and the right-hand sides of equations, and which columns are free. The first row is
# implied by others, so that a change to its total makes the model infeasible.


def closed_economy(rng, size):
    """Each sector spends all that it earns, in whole per cent. One sector's output is given."""
    heads, tails = _links(rng, size, 4)
    shares = (rng.multinomial(96, [0.25] * 4, size) + 1).ravel()
    table = (sp.csr_array((shares, (heads, tails))) - 100 * sp.eye_array(size, dtype=int)).tocsr().astype(float)
    table.data /= 100
    given = sp.csr_array(([1.0], ([0], [rng.integers(size)])), shape=(1, size))
    return rng.integers(1, 9, size), sp.vstack((table, given)), np.r_[np.zeros(size), 100], False


def wandering(rng, size):
    """A controlled chain whose probabilities were computed, so its rows cancel only up to their last digits."""
    heads = _links(rng, size, 6)[0]
    weights = rng.random((2 * size, 3)) + 0.2
    moves = sp.csr_array(((weights / weights.sum(1, keepdims=True)).ravel(), (heads, np.arange(6 * size) // 3)))
    balance = moves - sp.kron(sp.eye_array(size), np.ones((1, 2)))
    return rng.random(2 * size), sp.vstack((balance, np.ones((1, 2 * size)))), np.r_[np.zeros(size), size], False


def _grid(rng, size, susceptances):
    """Free angles, plants at some nodes, and a row that says that production equals the total load."""
    lines = _incidence(rng, size, 2)
    laplacian = (lines * susceptances(lines.shape[1])) @ lines.T
    plants = sp.eye_array(size).tocsc()[:, ::5]
    loads, count = rng.integers(0, 9000, size), plants.shape[1]
    matrix = sp.block_array([[np.ones((1, count)), None], [plants, laplacian]])
    cost = np.r_[rng.integers(10, 90, count), np.zeros(size)]
    return cost, matrix, np.r_[loads.sum(), loads] / 100, np.arange(count + size) >= count


def typed_grid(rng, size):
    return _grid(rng, size, lambda count: rng.integers(2, 400, count) / 4)


def computed_grid(rng, size):
    """The diagonal is a sum of reciprocals, rounded."""
    return _grid(rng, size, lambda count: 1000 / rng.integers(2, 200, count))


def exchange(rng, size):
    """Flows in both directions between nodes that each count in their own unit, a decimal."""
    flows, units = _incidence(rng, size, 2), rng.integers(1, 999, size)
    matrix = (sp.hstack((flows, -flows)) * units[:, None]).tocsr().astype(float)
    matrix.data /= 100
    return rng.integers(1, 9, matrix.shape[1]), matrix, _balanced(rng, size, 500) * units / 1000, False


def reactions(rng, size):
    """Each reaction, which may run either way, conserves the mass of three substances."""
    heads, tails = _links(rng, size, 3)
    mass, thirds, count = rng.integers(1, 30, size), (heads + 1) % size, len(heads)
    entries = np.r_[mass[heads] + mass[thirds], -mass[tails], -mass[tails]]
    matrix = sp.csr_array((entries, (np.r_[tails, heads, thirds], np.tile(np.arange(count), 3))))
    sides = matrix @ rng.integers(0, 50, count) / 10
    return rng.integers(1, 9, 2 * count), sp.hstack((matrix, -matrix)), sides, False


def margins(rng, size):
    """The cells of a sparse table, with the totals of all its rows and columns."""
    heads, tails = _links(rng, size // 2, 4)
    cells = np.tile(np.arange(len(heads)), 2)
    matrix = sp.csr_array((np.ones(len(cells)), (np.r_[heads, tails + size // 2], cells)))
    return rng.integers(1, 99, len(heads)), matrix, matrix @ rng.integers(1, 9999, len(heads)) / 100, False


FAMILIES = {
    family.__name__: family
    for family in (closed_economy, wandering, typed_grid, computed_grid, exchange, reactions, margins)
}


def cases(name, seed, size):
    """Four models, each with its status: the family's, its dual, and both with the first total off by 0.84."""
    cost, matrix, sides, is_free = FAMILIES[name](np.random.default_rng([seed, size]), size)
    matrix, cost = sp.csc_array(matrix, dtype=float), np.asarray(cost, float)
    for error, statuses in ((0.0, ("optimal", "optimal")), (0.84, ("infeasible", "unbounded"))):
        totals = np.round(sides + error * np.eye(1, len(sides))[0], 6)
        yield fs.Model(cost, matrix, totals, totals, np.where(is_free, -INF, 0.0)), statuses[0]
        yield fs.Model(totals, matrix.T, np.where(is_free, cost, -INF), cost, -INF, sense="maximize"), statuses[1]


def main(seeds, *sizes):
    tally = Counter()
    for size, name, seed in itertools.product(sizes, FAMILIES, range(seeds)):
        for k, (model, status) in enumerate(cases(name, seed, size)):
            started, way = time.process_time(), WAYS[seed % len(WAYS)]
            result = fs.solve(model, time_limit=20, **way)
            found = "right" if result.status == status else "WRONG" if result.proof else "no verdict"
            tally[name, status, found, result.proof] += 1
            if (seconds := time.process_time() - started) > 5 or found != "right":
                print(name, size, seed, k, way, status, result.status, result.proof, f"{seconds:.1f} s", flush=True)
    print(*sorted(tally.items(), key=str), sep="\n")
    return any(found == "WRONG" for _, _, found, _ in tally)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
