"""Seeded kinds of model that are only measured. Never tune on them: that is what their figure is for. Needs SciPy."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.random import Generator

from formalsimplex.benchmark.applications import INF, Parts


def _differences(count: int) -> Any:
    return sp.eye(count - 1, count, k=1) - sp.eye(count - 1, count)


def _grid_differences(side: int) -> Any:
    return sp.vstack((sp.kron(sp.eye(side), _differences(side)), sp.kron(_differences(side), sp.eye(side))))


def _scattered(rng: Generator, rows: int, columns: int, per_column: int) -> Any:
    where = rng.integers(0, rows, columns * per_column), np.repeat(np.arange(columns), per_column)
    return sp.csr_array((rng.uniform(0.5, 2, columns * per_column), where), shape=(rows, columns))


def denoising(rng: Generator, scale: float) -> Parts:
    """An image near a noisy one, with the least total variation."""
    side = int(110 * scale**0.5)
    across, down = np.mgrid[:side, :side] / side
    noisy = ((np.hypot(across - 0.5, down - 0.4) < 0.3) + across + rng.normal(0, 0.2, (side, side))).ravel()
    edges = _grid_differences(side)
    jumps, count = -edges @ noisy, edges.shape[0]
    cost = np.r_[np.ones(2 * side**2), np.full(2 * count, 0.7)]
    return cost, sp.hstack((edges, -edges, sp.eye(count), -sp.eye(count))), jumps, jumps


def staffing(rng: Generator, scale: float) -> Parts:
    """Shifts of many lengths cover a week's quarter hours at several desks. Each pool of staff has so many hours."""
    slots, desks, pools, shifts = 672, max(int(8 * scale), 1), 40, int(30_000 * scale)
    length, first, desk = rng.integers(16, 37, shifts), rng.integers(0, slots, shifts), rng.integers(0, desks, shifts)
    shift, step = np.nonzero((np.arange(36) < length[:, None]) & (np.arange(36) // 2 != length[:, None] // 4))
    rows = desk[shift] * slots + (first[shift] + step) % slots
    cover = sp.csr_array((np.ones(len(rows)), (rows, shift)), shape=(desks * slots, shifts))
    hours = sp.csr_array((length, (rng.integers(0, pools, shifts), np.arange(shifts))), shape=(pools, shifts))
    need = rng.poisson(np.tile(12 + 8 * np.sin(np.arange(slots) * np.pi / 48), desks))
    matrix = sp.bmat([[cover, sp.eye(desks * slots)], [-hours, None]])
    cost = np.r_[length * rng.uniform(1, 1.4, shifts), np.full(len(need), 8)]
    return cost, matrix, np.r_[need, np.full(pools, -1.2 * need.sum() / pools)], INF


def two_stage(rng: Generator, scale: float) -> Parts:
    """Build capacity now, and serve each scenario's demand later."""
    scenarios, plants, markets, routes = max(int(250 * scale), 1), 30, 50, 200
    each = sp.eye(scenarios)
    serves, uses = _scattered(rng, markets, routes, 1), _scattered(rng, plants, routes, 2)
    works = sp.vstack([sp.diags(rng.uniform(0.6, 1, plants)) for _ in range(scenarios)])
    matrix = sp.bmat([[None, sp.kron(each, serves), sp.eye(scenarios * markets)], [works, -sp.kron(each, uses), None]])
    later = np.r_[np.tile(rng.uniform(1, 5, routes), scenarios), np.full(scenarios * markets, 40)] / scenarios
    lower = np.r_[rng.gamma(4, 5, scenarios * markets), np.zeros(scenarios * plants)]
    return np.r_[rng.uniform(1, 3, plants), later], matrix, lower, INF


def radiotherapy(rng: Generator, scale: float) -> Parts:
    """Beamlets from nine angles give a tumour its dose, with the least overdose around it."""
    side, angles = int(90 * scale**0.5), np.arange(9) * np.pi / 9
    across, down = (np.mgrid[:side, :side].reshape(2, -1) + 0.5) / side - 0.5
    offset = (np.outer(np.cos(angles), across) + np.outer(np.sin(angles), down) + 0.75) * side
    depth = np.exp(np.outer(np.sin(angles), across) - np.outer(np.cos(angles), down))
    beamlet = offset.astype(int) + 2 * side * np.arange(9)[:, None]
    shares = np.r_[depth * (1 - offset % 1), depth * (offset % 1)].ravel().round(4)
    dose = sp.csr_array((shares, (np.tile(np.arange(side**2), 18), np.r_[beamlet, beamlet + 1].ravel())))
    dose.eliminate_zeros()
    is_tumour = (np.hypot(across, down) < 0.25) & (np.hypot(across - 0.15, down) > 0.12)
    cost = np.r_[np.full(dose.shape[1], 0.01), rng.uniform(1, 2, side**2), np.full(side**2, 20)]
    matrix = sp.hstack((dose, -sp.eye(side**2), sp.eye(side**2)))
    return cost, matrix, np.where(is_tumour, 60, -INF), np.where(is_tumour, 64, 20)


def seat_inventory(rng: Generator, scale: float) -> Parts:
    """Sell itineraries of one to three flights, in four fares."""
    flights, trips = max(int(5000 * scale), 3), int(30_000 * scale)
    legs = (rng.integers(0, flights, (trips, 1)) + rng.integers(1, 150, (trips, 3)).cumsum(axis=1)) % flights
    trip, leg = np.nonzero(np.arange(3) < rng.integers(1, 4, (trips, 1)))
    takes = sp.csr_array((np.ones(len(trip)), (legs[trip, leg], trip)), shape=(flights, trips))
    fares = np.kron([1, 1.5, 2.2, 4], np.bincount(trip) ** 0.8 * rng.uniform(60, 140, trips))
    demand = rng.gamma(2, np.repeat([5, 3, 1.5, 0.5], trips))
    return -fares, sp.hstack([takes] * 4), -INF, rng.choice([120, 160, 220], flights), 0, demand


def hydro_cascade(rng: Generator, scale: float) -> Parts:
    """Reservoirs down a branching river, and thermal plants, meet the load of each hour."""
    hours, dams, plants = max(int(1000 * scale), 2), 20, 6
    below = sp.csr_array((np.ones(dams - 1), (rng.integers(0, np.arange(1, dams)), np.arange(1, dams))), (dams, dams))
    each, before = sp.eye(hours), sp.eye(hours, k=-1)
    release, power = sp.eye(hours * dams) - sp.kron(before, below), rng.uniform(0.5, 2, (1, dams))
    water = [sp.kron(each - before, sp.eye(dams)), release, release, None]
    matrix = sp.bmat([water, [None, sp.kron(each, power), None, sp.kron(each, np.ones((1, plants)))]])
    load = 220 + 70 * np.sin(np.arange(hours) * np.pi / 12) + rng.normal(0, 15, hours)
    sides = np.r_[rng.gamma(2, 1, hours * dams), load]
    cost = np.r_[np.zeros(3 * hours * dams), np.tile(10 * 1.6 ** np.arange(plants), hours)]
    limits = rng.uniform(20, 300, dams), rng.uniform(5, 40, dams), np.full(dams, INF), [40] * (plants - 1) + [INF]
    return cost, matrix, sides, sides, 0, np.concatenate([np.tile(limit, hours) for limit in limits])


def convex_fit(rng: Generator, scale: float) -> Parts:
    """A plane through each point, below the values at its neighbours, with the least absolute error."""
    count, near = max(int(1200 * scale), 20), 16
    x = rng.uniform(-1, 1, (count, 3))
    own, other = np.repeat(np.arange(count), near), np.argsort(np.linalg.norm(x[:, None] - x, axis=2))[:, 1 : near + 1]
    at_own, at_other = sp.eye(count).tocsr()[own], sp.eye(count).tocsr()[other.ravel()]
    rises, slopes = at_other - at_own, [sp.diags(step) @ at_own for step in (x[own] - x[other.ravel()]).T]
    y = (x**2).sum(axis=1) + rng.normal(0, 0.2, count)
    cost = np.r_[np.ones(2 * count), np.zeros(3 * count)]
    return cost, sp.hstack((rises, -rises, *slopes)), -rises @ y, INF, np.where(cost, 0, -INF)


def labelling(rng: Generator, scale: float) -> Parts:
    """The relaxation of giving each cell of a grid one of four labels, with a cost for each pair of neighbours."""
    side, labels = max(int(36 * scale**0.5), 2), 4
    edges = _grid_differences(side).tocsr()
    one, ones, pairs = sp.eye(labels), np.ones((1, labels)), sp.eye(edges.shape[0])
    matrix = sp.bmat(
        [
            [sp.kron(sp.eye(side**2), ones), None],
            [-sp.kron(edges > 0, one), sp.kron(pairs, sp.kron(one, ones))],
            [-sp.kron(edges < 0, one), sp.kron(pairs, sp.kron(ones, one))],
        ]
    )
    sides = (np.arange(matrix.shape[0]) < side**2) * 1.0
    return rng.random(matrix.shape[1]), matrix, sides, sides


KINDS = (denoising, staffing, two_stage, radiotherapy, seat_inventory, hydro_cascade, convex_fit, labelling)
