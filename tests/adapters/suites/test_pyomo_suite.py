"""Pyomo's tests of its solvers. Their lists of solvers are fixed, so each case for HiGHS is run with our class."""

import unittest

import pytest

import formalsimplex as fs

pytest.importorskip("parameterized")
suite = pytest.importorskip("pyomo.contrib.solver.tests.solvers.test_solvers")

EXCLUDED = {
    "integer variables": ["test_domain_with_integers", "test_with_gdp", "test_node_limit"],
    "a quadratic objective": ["test_mutable_quadratic_objective_qp"],
}
REASONS = {name: reason for reason, names in EXCLUDED.items() for name in names}
CASES = {
    f"{kind.__name__}.{case.place_as.__name__}": (kind, case.place_as)
    for kind in vars(suite).values()
    if isinstance(kind, type) and issubclass(kind, unittest.TestCase)
    for name, case in vars(kind).items()
    if name.endswith("_highs")
}


def test_the_cases_were_found():
    assert len(CASES) > 40
    assert set(REASONS) <= {case.__name__ for _, case in CASES.values()}


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    kind, case = CASES[name]
    if case.__name__ in REASONS:
        pytest.skip(REASONS[case.__name__])
    no_writer_presolve = [None] * (case.__code__.co_argcount - 3)
    case(kind(), "formalsimplex", fs.PyomoSolver, *no_writer_presolve)
