"""Theorem 2.1, and the engines against a hand calculation on the plain Tableau."""

import numpy as np
import pytest
from textbook_models import METHODS, dual_feasible, general, pivots, primal_feasible, stepwise

import formalsimplex as fs
from formalsimplex.comparison.families import klee_minty
from formalsimplex.model.options import RULES


def in_fractions(model, method, rule):
    return stepwise(model, method=method, rule=rule)


def compiled(model, method, rule, **more):
    return fs.solve(model, method=method, rule=rule, textbook=True, trace=True, **more)


def by_hand(tableau, rule, order):
    """The paper's simplex from a feasible tableau. `order` gives the model's variable of a label, to break ties."""
    moves = []
    while True:
        entries = tableau.entries
        columns = sorted(np.flatnonzero(entries[-1, :-1] > 0), key=lambda j: order(tableau.columns[j]))
        if not columns:
            return tableau, moves, True
        weights = 1 + (entries[:-1] ** 2).sum(axis=0) * (rule == "steepest-edge")
        column = columns[0] if rule == "bland" else max(columns, key=lambda j: entries[-1, j] ** 2 / weights[j])
        rows = sorted(np.flatnonzero(entries[:-1, column] > 0), key=lambda i: order(tableau.rows[i]))
        if not rows:
            return tableau, moves, False
        row = min(rows, key=lambda i: entries[i, -1] / entries[i, column])
        moves.append((order(tableau.columns[column]), order(tableau.rows[row])))
        tableau = tableau.pivot(row, column)


def assert_same_run(result, moves, last):
    names = result.model.column_names + result.model.row_names
    assert [pivot[:2] for pivot in pivots(result)] == [(names[enters], names[leaves]) for enters, leaves in moves]
    final = fs.Tableau.final(result)
    assert (final.rows, final.columns) == (last.rows, last.columns)
    assert final == last if final.exact else np.allclose(final.entries, last.entries.astype(float))


@pytest.mark.parametrize("rule", ["dantzig", "bland", "steepest-edge"])
def test_the_primal_method_is_the_hand_calculation(rule):
    for seed in range(40):
        model = primal_feasible(seed)
        last, moves, is_optimal = by_hand(fs.Tableau.first(model, exact=True), rule, lambda label: label - 1)
        for result in engines(model, "primal", rule):
            assert result.status == ("optimal" if is_optimal else "unbounded")
            assert_same_run(result, moves, last)


@pytest.mark.parametrize("method", ["formal", "dual"])
@pytest.mark.parametrize("rule", ["dantzig", "bland", "steepest-edge"])
def test_the_formal_method_is_algorithm_1_by_hand(method, rule):
    for seed in range(40):
        model = dual_feasible(seed)
        order = {(k + model.rows) % (model.rows + model.columns) + 1: k for k in range(model.rows + model.columns)}
        last, moves, is_optimal = by_hand(fs.Tableau.first(model, exact=True).formal(), rule, order.get)
        for result in engines(model, method, rule):
            assert result.status == ("optimal" if is_optimal else "infeasible")
            assert_same_run(result, [move[::-1] for move in moves], last.formal())


def engines(model, method, rule):
    yield in_fractions(model, method, rule)
    for form in ("dense", "sparse"):
        yield compiled(model, method, rule, tableau_form=form)


@pytest.mark.parametrize("solve", [compiled, in_fractions])
@pytest.mark.parametrize("family", [dual_feasible, primal_feasible, general])
def test_theorem_2_1_the_dual_simplex_is_dantzigs_rule_on_the_formal_tableau(family, solve):
    idle = 0
    for seed in range(80):
        dual, formal = (solve(family(seed), method, "dantzig") for method in ("dual", "formal"))
        assert dual.status == formal.status
        assert [pivot[:2] for pivot in pivots(dual)] == [pivot[:2] for pivot in pivots(formal)]
        idle += sum(a.objective == b.objective for a, b in zip(dual.trace, dual.trace[1:], strict=False))
    assert idle > 0, "the models must include degenerate ones"


def test_theorem_2_1_on_sc50b_which_needs_phase_1(collections):
    model = fs.read(collections / "netlib" / "sc50b.mps.gz")
    runs = [solve(model, method, "dantzig") for method in ("dual", "formal") for solve in (compiled, in_fractions)]
    assert runs[0].trace[0].phase == 1
    for run in runs:
        assert run.objective == pytest.approx(-70)
        assert [pivot[:2] for pivot in pivots(run)] == [pivot[:2] for pivot in pivots(runs[0])]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rule", RULES)
def test_the_compiled_engine_takes_the_pivots_of_the_fractions_on_bounded_models(method, rule):
    for seed in range(60):
        exact, *others = engines(general(seed), method, rule)
        for result in others:
            assert (result.status, pivots(result)) == (exact.status, pivots(exact)), seed
            for ours, theirs in zip(result.trace, exact.trace, strict=True):
                assert (ours.objective, ours.infeasibility) == pytest.approx((theirs.objective, theirs.infeasibility))


@pytest.mark.parametrize("solve", [compiled, in_fractions])
def test_klee_minty_in_10_dimensions_visits_every_vertex(solve):
    result = solve(klee_minty(10), "primal", "dantzig")
    assert (result.status, result.iterations) == ("optimal", 1023)
