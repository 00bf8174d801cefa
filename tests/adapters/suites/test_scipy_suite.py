"""SciPy's tests of `linprog`, as it runs them for HiGHS's dual simplex."""

from typing import ClassVar

import pytest
from borrowed_suites import excluding

import formalsimplex as fs

suite = pytest.importorskip("scipy.optimize.tests.test_linprog")


@pytest.fixture(autouse=True)
def our_linprog(monkeypatch):
    """Some tests count on presolve, which SciPy runs by default and we on a tiny model only when asked."""

    def presolving(*arguments, options=None, **keywords):
        return fs.linprog(*arguments, options={"presolve": True} | (options or {}), **keywords)

    monkeypatch.setattr(suite, "linprog", presolving)


@excluding(
    {
        "integer variables": ["test_integrality_without_highs"],
        "it counts on a model taking more than three iterations, and here it does not": ["test_maxiter"],
    }
)
class TestLinprog(suite.LinprogHiGHSTests):
    method = "highs-ds"
    options: ClassVar = {}
