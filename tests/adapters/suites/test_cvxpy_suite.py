"""CVXPY's standard tests of a solver."""

import pytest

import formalsimplex as fs

helpers = pytest.importorskip("cvxpy.tests.solver_test_helpers")

EXCLUDED = {
    "integer variables": [f"test_mi_lp_{number}" for number in range(7)],
    "it is written for the solver SDPA's arbitrary precision, and imports that": ["test_lp_7"],
    "cones other than the linear ones": [
        *("test_soc", "test_power_cone_3d", "test_power_cone_nd"),
        *("test_exp_cone", "test_psd_cone", "test_soc_exp_mixed"),
    ],
}
REASONS = {name: reason for reason, names in EXCLUDED.items() for name in names}
SUITE = {
    name: getattr(suite, name)
    for suite in (helpers.StandardTestLPs, helpers.StandardTestInfeasibleProblems)
    for name in dir(suite)
    if name.startswith("test_")
}


@pytest.mark.parametrize("method", ["auto", "formal", "primal"])
@pytest.mark.parametrize("name", SUITE)
def test_standard(name, method):
    if name in REASONS:
        pytest.skip(REASONS[name])
    SUITE[name](fs.CvxpySolver(method=method))
