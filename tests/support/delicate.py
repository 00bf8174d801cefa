"""Ordinary models whose verdict hangs on a redundant row or a free direction. Each has an optimum."""

import numpy as np

import formalsimplex as fs

INF = np.inf


def _stationary(rates, costs):
    """Long-run frequencies. The balance rows add up to zero, so one of them is redundant."""
    states = rates.shape[1]
    own = np.repeat(np.eye(states), len(rates) // states, axis=0)
    balance = np.round(own * rates.sum(axis=1, keepdims=True) - rates, 3).T
    sides = np.eye(states + 1)[states]
    return fs.Model(costs, np.vstack((balance, np.ones(len(rates)))), sides, sides)


def waiting_line(rng, size):
    """A fast or a slow server for each length of the line. The frequency of a long line is tiny."""
    service, length = np.tile([0.45, 0.65], size), np.repeat(np.arange(size), 2)
    rates = (rng.integers(18, 36) / 100 * np.eye(size, k=1))[length] + service[:, None] * np.eye(size, k=-1)[length]
    return _stationary(rates, length + 8 * service)


def machine_wear(rng, size):
    """Run on, and wear a little, or mend."""
    wear = np.eye(size, k=1) * rng.integers(5, 200, size) / 1000
    mend = np.eye(size, k=-1) * 0.3 + np.eye(size, k=-2) * 0.15
    rates = np.stack((wear + 0.2 * mend, wear + mend), axis=1).reshape(2 * size, size)
    return _stationary(rates, np.repeat(np.arange(size), 2) + np.tile([0, 3], size))


def ring_of_flows(rng, size):
    """Flows round a ring with chords. Every balance is an equation, and the supplies are decimals that add up to 0."""
    heads = np.r_[np.roll(np.arange(size), 1), rng.integers(0, size, size)]
    incidence = np.tile(np.eye(size), 2) - np.eye(size)[:, heads]
    supply = rng.integers(-999, 999, size)
    supply[0] -= supply.sum()
    return fs.Model(rng.integers(1, 9, 2 * size), incidence, supply / 1000, supply / 1000)


def _dual_of(family):
    def dual(rng, size):
        primal = family(rng, size)
        return fs.Model(primal.row_lower, primal.matrix.toarray().T, -INF, primal.cost, -INF, sense="maximize")

    return dual


PRIMALS = {family.__name__: family for family in (waiting_line, machine_wear, ring_of_flows)}


def pair(name, seed, size):
    """A model and its dual, which has a free direction. Their optima are equal."""
    return [family(np.random.default_rng(seed), size) for family in (PRIMALS[name], _dual_of(PRIMALS[name]))]
