"""Four structures that should take ten times as long at ten times the size, and no more. They need SciPy."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp
from numpy.random import Generator

from formalsimplex.benchmark.applications import INF, Parts

ROWS = 10_000


def separate_blocks(rng: Generator, scale: float) -> Parts:
    """Workshops that share nothing, each with five resources and eight products."""
    count = max(int(ROWS * scale) // 5, 1)
    uses = sp.bsr_array((rng.integers(1, 10, (count, 5, 8)), np.arange(count), np.arange(count + 1)))
    return -rng.integers(1, 10, 8 * count), uses.tocsr(), -INF, rng.integers(10, 99, 5 * count)


def stock_keeping(rng: Generator, scale: float) -> Parts:
    periods = int(ROWS * scale)
    demand, making = rng.integers(0, 20, periods), sp.eye(periods)
    balance = sp.hstack((making, sp.eye(periods, k=-1) - making))
    cost = np.append(rng.integers(5, 15, periods), np.ones(periods))
    return cost, balance, demand, demand, 0, np.repeat([25, INF], periods)


def one_budget(rng: Generator, scale: float) -> Parts:
    """Each customer gets one of three offers. The budget is a dense row."""
    customers = int(ROWS * scale)
    gain, spend = rng.random((2, 3 * customers))
    matrix, ones = sp.vstack((sp.kron(sp.eye(customers), np.ones(3)), spend[None])), np.ones(customers)
    return -gain, matrix, np.append(ones, -INF), np.append(ones, 0.35 * customers)


def worst_off(rng: Generator, scale: float) -> Parts:
    """Share out a budget so that the least yield is greatest. That yield is a dense column."""
    plots = int(ROWS * scale)
    matrix = sp.bmat([[sp.diags(rng.uniform(1, 2, plots)), -np.ones((plots, 1))], [np.ones((1, plots)), None]])
    lower, upper = np.append(-rng.random(plots), -INF), np.append(np.full(plots, INF), plots)
    return -np.eye(1, plots + 1, plots)[0], matrix, lower, upper


STRUCTURES = (separate_blocks, stock_keeping, one_budget, worst_off)
