"""The spanning tree against NumPy and against the factorised tableau."""

import numpy as np
import pytest
from engine_models import true_tableau
from judges import highs_verdict

import formalsimplex as fs
from formalsimplex.model.matrix import Matrix
from formalsimplex.tableau.network.tableau import NetworkTableau
from formalsimplex.tableau.opening import header_of, tableau_of


def network(rng, nodes, arcs):
    """Some arcs end at the root, some are empty, and some rows have their signs turned."""
    table = np.zeros((nodes + 1, arcs))
    np.add.at(table, (rng.integers(0, nodes + 1, arcs), np.arange(arcs)), 1)
    np.add.at(table, (rng.integers(0, nodes + 1, arcs), np.arange(arcs)), -1)
    return table[:nodes] * rng.choice([-1, 1], (nodes, 1))


def opened(table, basic):
    statuses = np.where(np.isin(np.arange(sum(table.shape)), basic), 0, -1).astype(np.int8)
    matrix = Matrix.from_array(table)
    tableau = tableau_of(matrix, header_of(matrix, statuses), network=True)
    return tableau, tableau.factorise()


@pytest.mark.parametrize(("nodes", "arcs"), [(1, 3), (6, 14), (40, 130)])
def test_lines_and_products_stay_true_through_repairs_and_pivots(nodes, arcs):
    rng = np.random.default_rng(nodes)
    for _ in range(10):
        table = network(rng, nodes, arcs)
        basic = rng.permutation(nodes + arcs)[:nodes]
        tableau, dependent = opened(table, basic)
        assert isinstance(tableau, NetworkTableau)
        assert dependent == nodes - np.linalg.matrix_rank(np.hstack((table, -np.eye(nodes)))[:, basic])
        for _ in range(20):
            expected, s = true_tableau(table, tableau).round(), int(rng.integers(arcs))
            x, y = rng.normal(size=arcs), rng.normal(size=nodes)
            np.testing.assert_allclose(tableau.product(x), expected @ x, atol=1e-9)
            np.testing.assert_allclose(tableau.formal().product(y), -y @ expected, atol=1e-9)
            assert (tableau.column_array(s) == expected[:, s]).all()
            if expected[:, s].any():
                tableau.pivot_at(int(rng.choice(np.flatnonzero(expected[:, s]))), s)


@pytest.mark.parametrize("table", [[[1, 1, 0], [1, 0, 1], [0, 1, 1]], [[1], [-1], [1]], [[2], [-1]]])
def test_an_odd_cycle_a_third_entry_or_a_gain_is_no_network(table):
    assert not isinstance(opened(np.array(table, float), [])[0], NetworkTableau)


@pytest.mark.parametrize("method", ["formal", "primal", "dual"])
@pytest.mark.parametrize("rule", [None, "steepest-edge", "devex"])
def test_flows_agree_with_highs(method, rule):
    for seed in range(15):
        rng = np.random.default_rng(seed)
        table = network(rng, 50, 200)
        supply = table @ rng.integers(0, 4, 200) + (seed % 5 == 0) * rng.integers(0, 30, 50)
        model = fs.Model(rng.normal(2, 2, 200), table, supply, supply, 0, rng.choice([4, 9, np.inf], 200))
        result, (status, objective) = fs.solve(model, method=method, rule=rule), highs_verdict(model, presolve="off")
        assert (result.status, result.proof) == (status, "strict")
        assert status != "optimal" or result.objective == pytest.approx(objective)


def test_subtree_sizes_are_the_weights_that_the_factors_give():
    rng = np.random.default_rng(1)
    table = network(rng, 60, 300)
    supply = table @ rng.random(300)
    model = fs.Model(rng.uniform(1, 2, 300), table, supply, supply, 0, 1)
    tree, factors = (fs.solve(model, trace=True, tableau_form=form).trace for form in ("auto", "sparse"))
    assert len(tree) > 60 and [step[:2] for step in tree] == [step[:2] for step in factors]
