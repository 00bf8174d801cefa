"""Twelve seeded kinds of model that people build today. They need SciPy. `scale` multiplies the main dimension."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.random import Generator

from formalsimplex.model.model import Model

INF = np.inf
Parts = tuple[Any, ...]  # The arguments of a Model.


def quantile_regression(rng: Generator, scale: float) -> Parts:
    n, p = int(6000 * scale), 30
    x = np.column_stack((np.ones(n), rng.normal(size=(n, p - 1))))
    y = x @ rng.normal(size=p) + rng.standard_t(3, n)
    cost = np.r_[np.zeros(p), np.full(n, 0.8), np.full(n, 0.2)]
    return cost, sp.hstack((sp.coo_array(x), sp.eye(n), -sp.eye(n))), y, y, np.r_[np.full(p, -INF), np.zeros(2 * n)]


def minimax_fit(rng: Generator, scale: float) -> Parts:
    n, p = int(20000 * scale), 30
    x = rng.normal(size=(n, p))
    y = x @ rng.normal(size=p) + rng.uniform(-1, 1, n)
    matrix = np.block([[x, np.ones((n, 1))], [-x, np.ones((n, 1))]])
    return np.eye(p + 1)[p], matrix, np.r_[y, -y], INF, -INF, INF


def cvar_portfolio(rng: Generator, scale: float) -> Parts:
    n, p = int(8000 * scale), 80
    returns = 0.01 * (rng.normal(size=(n, 4)) @ rng.normal(size=(4, p)) + rng.standard_t(4, (n, p))) + rng.uniform(
        0, 0.002, p
    )
    mean = returns.mean(axis=0)
    matrix = sp.bmat([[sp.coo_array(returns), np.ones((n, 1)), sp.eye(n)], [np.array([np.ones(p), mean]), None, None]])
    cost = np.r_[np.zeros(p), 1, np.full(n, 20 / n)]
    lower = np.r_[np.zeros(p), -INF, np.zeros(n)]
    return cost, matrix, np.r_[np.zeros(n), 1, np.quantile(mean, 0.7)], np.r_[np.full(n, INF), 1, INF], lower, INF


def sparse_recovery(rng: Generator, scale: float) -> Parts:
    m, n = int(300 * scale), int(1200 * scale)
    a = rng.normal(size=(m, n))
    b = a @ (rng.normal(size=n) * (rng.random(n) < 0.04))
    return np.ones(2 * n), np.hstack((a, -a)), b, b, 0, INF


def optimal_transport(rng: Generator, scale: float) -> Parts:
    n = int(500 * scale**0.5)
    here, there = rng.random((2, n, 2))
    mass = rng.uniform(0.5, 1.5, (2, n))
    mass = (mass / mass.sum(axis=1, keepdims=True)).ravel()
    matrix = sp.vstack((sp.kron(sp.eye(n), np.ones((1, n))), sp.kron(np.ones((1, n)), sp.eye(n))))
    return ((here[:, None] - there) ** 2).sum(axis=2).ravel(), matrix, mass, mass, 0, INF


def _grid(side: int) -> Any:
    """The incidence matrix of a square grid with arcs both ways."""
    path = sp.eye(side, side - 1) - sp.eye(side, side - 1, -1)
    one_way = sp.hstack((sp.kron(path, sp.eye(side)), sp.kron(sp.eye(side), path)))
    return sp.hstack((one_way, -one_way))


def min_cost_flow(rng: Generator, scale: float) -> Parts:
    arcs = _grid(int(170 * scale**0.5))
    supply = rng.integers(0, 20, arcs.shape[0] // 2 * 2)
    supply = np.r_[supply - rng.permutation(supply), np.zeros(arcs.shape[0] % 2)]
    return rng.integers(1, 100, arcs.shape[1]), arcs, supply, supply, 0, rng.integers(15, 60, arcs.shape[1])


def multicommodity_flow(rng: Generator, scale: float) -> Parts:
    arcs, goods = _grid(16), max(int(30 * scale), 1)
    nodes, n = arcs.shape
    demand = np.zeros((goods, nodes))
    for row in demand:
        ends = rng.choice(nodes, 9, replace=False)
        row[ends[1:]] = -rng.integers(1, 10, 8)
        row[ends[0]] = -row.sum()
    matrix = sp.bmat([[sp.kron(sp.eye(goods), arcs), None], [sp.hstack([sp.eye(n)] * goods), -sp.eye(n)]])
    cost = np.r_[np.tile(rng.integers(1, 20, n), goods), np.full(n, 200)]
    return cost, matrix, np.r_[demand.ravel(), np.full(n, -INF)], np.r_[demand.ravel(), rng.integers(15, 35, n) * scale]


def energy_planning(rng: Generator, scale: float) -> Parts:
    """Hourly dispatch on a ring of three regions, each choosing its sun, wind, gas and battery."""
    t, regions = max(int(730 * scale), 24), 3
    hour, eye, ones = np.arange(t), sp.eye(t), np.ones((t, 1))
    blocks, loads = [], []
    for _ in range(regions):
        sun = np.maximum(0, np.sin(hour * np.pi / 12)) * rng.uniform(0.3, 1, t // 24 + 1)[hour // 24]
        wind = np.clip(0.35 + 0.06 * np.convolve(rng.normal(size=t), np.ones(20), "same"), 0, 1)
        available, plant = np.column_stack((sun, wind, ones, ones, 6 * ones)).round(4), np.eye(5)
        stored = eye - sp.eye(t, k=-1) - sp.eye(t, k=t - 1)
        caps = sp.vstack([sp.coo_array(-available[:, [k]] * plant[min(k, 3), :4]) for k in (0, 1, 2, 3, 3, 4)])
        # Columns: sun, wind, gas, discharge, charge and stored energy for each hour, then the four capacities.
        hourly = sp.bmat([[eye, eye, eye, eye, -eye, None], [None, None, None, eye / 0.95, -0.95 * eye, stored]])
        blocks.append(sp.bmat([[hourly, None], [sp.eye(6 * t), caps]]))
        loads.append(100 + 25 * np.sin((hour - 4) * np.pi / 12) + rng.normal(0, 4, t))
    ring = np.eye(regions) - np.roll(np.eye(regions), 1, axis=0)
    matrix = sp.hstack((sp.block_diag(blocks), sp.kron(ring, sp.eye(8 * t, t))))
    cost = np.r_[np.repeat([0.01, 0.015, 130, 0.02, 0, 0], t), t * np.array([4.5, 12, 5, 9])]
    row_lower = np.concatenate([np.r_[load, np.zeros(t), np.full(6 * t, -INF)] for load in loads])
    row_upper = np.concatenate([np.r_[load, np.zeros(7 * t)] for load in loads])
    own, lines = regions * len(cost), regions * t
    lower, upper = np.r_[np.zeros(own), np.full(lines, -40)], np.r_[np.full(own, INF), np.full(lines, 40)]
    return np.r_[np.tile(cost, regions), np.zeros(lines)], matrix, row_lower, row_upper, lower, upper


def markov_decisions(rng: Generator, scale: float) -> Parts:
    side, actions = int(70 * scale**0.5), 4
    n = side * side
    state = np.tile(np.arange(n), actions)
    targets = (state[:, None] + rng.choice([-side, -1, 0, 1, side], (len(state), 3))) % n
    chance = sp.coo_array(
        (rng.dirichlet(np.ones(3), len(state)).ravel(), (np.arange(len(state)).repeat(3), targets.ravel())),
        (len(state), n),
    )
    return np.ones(n), sp.vstack([sp.eye(n)] * actions) - 0.97 * chance, rng.random(len(state)), INF, -INF, INF


def set_cover(rng: Generator, scale: float) -> Parts:
    m, n = 600, int(40000 * scale)
    cover = sp.coo_array((np.ones(8 * n), (rng.integers(0, m, 8 * n), np.arange(n).repeat(8))), (m, n)).tocsc().sign()
    return rng.integers(1, 100, n), cover, 1, INF, 0, 1


def facility_location(rng: Generator, scale: float) -> Parts:
    sites, clients = 100, int(400 * scale)
    distance = np.linalg.norm(rng.random((clients, 1, 2)) - rng.random((sites, 2)), axis=2)
    served = sp.kron(sp.eye(clients), np.ones((1, sites)))
    matrix = sp.bmat([[served, None], [sp.eye(clients * sites), -sp.vstack([sp.eye(sites)] * clients)]])
    links = clients * sites
    cost = np.r_[distance.ravel(), rng.uniform(2, 4, sites) * scale]
    return cost, matrix, np.r_[np.ones(clients), np.full(links, -INF)], np.r_[np.ones(clients), np.zeros(links)], 0, 1


def matrix_game(rng: Generator, scale: float) -> Parts:
    n = int(400 * scale)
    matrix = np.block([[rng.uniform(-1, 1, (n, n)), -np.ones((n, 1))], [np.ones((1, n)), np.zeros((1, 1))]])
    return np.eye(n + 1)[n], matrix, np.r_[np.full(n, -INF), 1], np.r_[np.zeros(n), 1], np.r_[np.zeros(n), -INF], INF


_FAMILIES = (
    quantile_regression, minimax_fit, cvar_portfolio, sparse_recovery, optimal_transport, min_cost_flow,
    multicommodity_flow, energy_planning, markov_decisions, set_cover, facility_location, matrix_game,
)  # fmt: skip


FAMILIES = {family.__name__: family for family in _FAMILIES}


def application(name: str, seed: int = 0, scale: float = 1.0) -> Model:
    return Model(*FAMILIES[name](np.random.default_rng(seed), scale), name=name)
