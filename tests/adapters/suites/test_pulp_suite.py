"""PuLP's tests of a solver, in PuLP 3 and in PuLP 4."""

from typing import ClassVar

import pulp
import pytest
from borrowed_suites import excluding

import formalsimplex as fs

IS_PULP_4 = hasattr(pulp, "LpSolveStatus")
suite = pytest.importorskip("pulp.tests.solver_common" if IS_PULP_4 else "pulp.tests.test_pulp")


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


INTEGER_IN_4 = ["test_decimal_815", "test_stats_objective_sense_max", "test_stats_objective_sense_min"]
INTEGER = [
    *("test_initial_value", "test_integer_infeasible", "test_integer_infeasible_2"),
    *("test_feasibility_only", "test_fixed_value", "test_mip", "test_mip_floats_objective"),
]


@excluding({"integer variables": INTEGER + (INTEGER_IN_4 if IS_PULP_4 else ["test_export_dict_MIP"])})
class TestPulpSolver(suite.BaseSolverTest.PuLPTest):
    solveInst = fs.PulpSolver
    if IS_PULP_4:  # By default the suite expects a solver to go through a file, where two variables need two names.
        pulp_test_overrides: ClassVar = {"test_repeated_name": suite.PulpTestConfig(expect_pulp_error=False)}
