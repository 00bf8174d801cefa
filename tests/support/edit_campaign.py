"""Random edits to an open solver, each solve against a cold one, and each model against a plain dense copy.

python tests/support/edit_campaign.py EDITS [FIRST_SEED]
"""

import pickle
import sys
from collections import Counter
from unittest import mock

import numpy as np

import formalsimplex as fs
from formalsimplex.model.options import METHODS, RULES
from formalsimplex.simplex.budget import Budget

EDITS_A_SEED = 100
INF = np.inf


class Mirror:
    """A solver, and the same model as dense arrays. `point` meets most of the bounds, so that most solves have work."""

    def __init__(self, seed):
        self.rng = rng = np.random.default_rng(seed)
        m, n = rng.integers(0, rng.choice([6, 25, 60]), 2)
        self.spread, self.density = rng.choice([0, 0, 2]), rng.choice([0.15, 0.5])
        self.table, self.cost, self.point = self.entries(m, n), self.numbers(n), rng.integers(0, 4, n) * 1.0
        self.columns, self.rows, self.sense = self.bounds(self.point), self.bounds(self.table @ self.point), "minimize"
        choices = {"tableau_form": rng.choice(["auto", "dense", "sparse"]), "presolve": rng.choice([None, True])}
        self.solver = fs.Solver(
            self.model(), rng.choice(["auto", *METHODS]), rng.choice([None, None, *RULES]), **choices
        )
        self.saved = None

    def numbers(self, *shape):
        return self.rng.integers(-5, 6, shape) * 10.0 ** self.rng.integers(0, self.spread + 1, shape)

    def entries(self, *shape):
        return self.numbers(*shape) * (self.rng.random(shape) < self.density)

    def bounds(self, around):
        width = self.rng.choice([0, 0, 1, 3, 8, INF], (2, len(around))) - (self.rng.random(len(around)) < 0.01)
        return np.array([around - width[0], around + width[1]])

    def model(self):
        return fs.Model(self.cost, self.table, *self.rows, *self.columns, sense=self.sense)

    def some(self, names):
        """Positions, and the same as the solver is told them."""
        at = self.rng.choice(len(names), min(len(names), self.rng.choice([1, 1, 2, 5])), replace=False)
        return at, [at, at.tolist(), [names[k] for k in at]][self.rng.integers(3)]

    def set_costs(self):
        at, given = self.some(self.solver.model.column_names)
        self.cost[at] = self.numbers(len(at))
        self.solver.set_costs(given, self.cost[at])

    def set_bounds(self):
        at, given = self.some(self.solver.model.column_names)
        self.columns[:, at] = self.bounds(self.point[at])
        self.solver.set_bounds(given, *self.columns[:, at])

    def set_row_bounds(self):
        at, given = self.some(self.solver.model.row_names)
        self.rows[:, at] = self.bounds(self.table[at] @ self.point)
        self.solver.set_row_bounds(given, *self.rows[:, at])

    def set_coefficients(self):
        if self.table.size:
            i, j = (self.rng.integers(0, size, 3) for size in self.table.shape)
            self.table[i, j] = values = self.entries(3)
            self.solver.set_coefficients(i, j, values)
            self.rows[:, i] = self.bounds(self.table[i] @ self.point)
            self.solver.set_row_bounds(i, *self.rows[:, i])

    def set_sense(self):
        self.sense = "maximize" if self.sense == "minimize" else "minimize"
        self.solver.set_sense(self.sense)

    def add_rows(self):
        new = self.entries(self.rng.choice([1, 1, 4]), len(self.cost))
        bounds = self.bounds(new @ self.point)
        if len(new) == 1:
            assert self.solver.add_row(dict(enumerate(new[0])), *bounds[:, 0]) == len(self.table)
        else:
            self.solver.add_rows(new, *bounds)
        self.table, self.rows = np.vstack((self.table, new)), np.hstack((self.rows, bounds))

    def add_columns(self):
        count = self.rng.choice([1, 1, 4])
        new, cost, bounds = self.entries(len(self.table), count), self.numbers(count), self.bounds(np.zeros(count))
        if count == 1:
            assert self.solver.add_column(dict(enumerate(new[:, 0])), cost[0], *bounds[:, 0]) == len(self.cost)
        else:
            self.solver.add_columns(new, cost, *bounds)
        self.table, self.columns = np.hstack((self.table, new)), np.hstack((self.columns, bounds))
        self.cost, self.point = np.append(self.cost, cost), np.append(self.point, np.zeros(count))

    def remove_rows(self):
        at, given = self.some(self.solver.model.row_names)
        self.solver.remove_rows(given)
        self.table, self.rows = np.delete(self.table, at, 0), np.delete(self.rows, at, 1)

    def remove_columns(self):
        at, given = self.some(self.solver.model.column_names)
        self.solver.remove_columns(given)
        self.table, self.columns = np.delete(self.table, at, 1), np.delete(self.columns, at, 1)
        self.cost, self.point = np.delete(self.cost, at), np.delete(self.point, at)
        if self.rng.random() < 0.7:
            self.rows = self.bounds(self.table @ self.point)
            self.solver.set_row_bounds(range(len(self.table)), *self.rows)

    def swap_basis(self):
        self.saved, self.solver.basis = self.solver.basis, self.saved

    def copy(self):
        self.solver = pickle.loads(pickle.dumps(self.solver))

    def stop_early(self):
        self.solver.solve(**[{"iteration_limit": int(self.rng.integers(3))}, {"time_limit": 0}][self.rng.integers(2)])

    def interrupt(self):
        with mock.patch.object(Budget, "spend", side_effect=KeyboardInterrupt):
            self.solver.solve()


EDITS = [
    *(Mirror.set_costs, Mirror.set_bounds, Mirror.set_row_bounds, Mirror.set_coefficients, Mirror.set_sense),
    *(Mirror.add_rows, Mirror.add_columns, Mirror.remove_rows, Mirror.remove_columns),
]
EVENTS = [Mirror.swap_basis, Mirror.copy, Mirror.stop_early, Mirror.stop_early, Mirror.interrupt]


def verdicts_of(seed):
    """The status of each solve, once it has been compared."""
    mirror = Mirror(seed)
    for _ in range(EDITS_A_SEED):
        EDITS[mirror.rng.integers(len(EDITS))](mirror)
        if mirror.rng.random() < 0.2:
            EVENTS[mirror.rng.integers(len(EVENTS))](mirror)
        if mirror.rng.random() < 0.7:
            warm, model = mirror.solver.solve(iteration_limit=20_000), mirror.solver.model
            cold = fs.solve(model)
            assert model.replace(row_names=None, column_names=None) == mirror.model(), seed
            assert warm.proof in ("strict", "exact") and warm.status == cold.status, (seed, warm, cold)
            assert warm.status != "optimal" or abs(warm.objective - cold.objective) <= 1e-8 * (
                1 + abs(cold.objective)
            ), seed
            yield str(warm.status), warm.proof


if __name__ == "__main__":
    edits, first = map(int, [*sys.argv[1:], 0][:2])
    print(Counter(verdict for seed in range(first, first + edits // EDITS_A_SEED) for verdict in verdicts_of(seed)))
