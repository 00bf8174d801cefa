import re
import shutil
import subprocess

import numpy as np
import pytest
from random_models import random_model

import formalsimplex as fs


@pytest.fixture(scope="module")
def model():
    """Sparse, with ranged rows, and with columns that end at their upper bounds."""
    rng = np.random.default_rng(5)
    matrix = rng.integers(1, 10, (60, 90)) * (rng.random((60, 90)) < 0.15)
    middle = matrix.sum(axis=1)
    names = {"row_names": [f"row {i}" for i in range(60)], "column_names": [f"col {j}" for j in range(90)]}
    return fs.Model(rng.normal(size=90).round(3), matrix, middle - 3, middle + 3, upper=2, **names)


def clp(*arguments):
    """The pivots that Clp takes, and its optimum."""
    if not shutil.which("clp"):
        pytest.skip("clp is not installed")
    log = subprocess.run(["clp", *map(str, arguments)], capture_output=True, text=True, check=True).stdout
    objective, iterations = re.search(r"Optimal objective (\S+) - (\d+) iterations", log).groups()
    return int(iterations), float(objective)


@pytest.mark.parametrize("method", ["auto", "formal", "primal", "dual"])
def test_a_restart_from_our_own_basis_file_takes_no_pivot(model, method, tmp_path):
    for one in (model, *map(random_model, range(40))):
        cold = fs.solve(one, presolve=True)
        if cold.status == "optimal":
            fs.write_basis(cold.basis, tmp_path / "basis")
            warm = fs.solve(one, method=method, basis=fs.read_basis(tmp_path / "basis"))
            assert (warm.iterations, warm.warnings) == (0, ())
            assert warm.objective == pytest.approx(cold.objective)


def test_a_small_change_takes_a_small_share_of_the_pivots(model):
    shift = np.where(np.arange(model.rows) < 3, 1.5, 0)
    changed = model.replace(row_lower=model.row_lower + shift, row_upper=model.row_upper + shift)
    cold, warm = (fs.solve(changed, method="formal", basis=basis) for basis in (None, fs.solve(model).basis))
    assert warm.objective == pytest.approx(cold.objective)
    assert warm.iterations < cold.iterations / 5


def test_a_solve_resumes_from_where_a_limit_stopped_it(model, tmp_path):
    whole = fs.solve(model, method="formal")
    stopped = fs.solve(model, method="formal", iteration_limit=whole.iterations - 3)
    fs.write_basis(stopped.basis, tmp_path / "basis")
    resumed = fs.solve(model, method="formal", basis=fs.read_basis(tmp_path / "basis"))
    assert (stopped.status, resumed.objective) == ("iteration_limit", pytest.approx(whole.objective))
    assert resumed.iterations < whole.iterations / 3


@pytest.mark.parametrize("exact", [False, True])
def test_the_basis_of_any_other_model_is_a_valid_start(exact):
    for seed in range(40):
        target, basis = random_model(seed), fs.solve(random_model(seed + 1)).basis
        cold, warm = fs.solve(target), fs.solve(target, basis=basis, exact=exact)
        assert (warm.status, warm.objective) == (cold.status, pytest.approx(cold.objective))
        assert warm.warnings or basis.shape == target.matrix.shape


def test_a_singular_basis_is_repaired_with_a_notice(tmp_path):
    (tmp_path / "basis").write_text("NAME\n XL x1 r1\n XL x2 r2\nENDATA\n")
    result = fs.solve(fs.Model([1, 3], [[1, 2], [2, 4]], [1, 4]), basis=fs.read_basis(tmp_path / "basis"))
    assert result.objective == 2
    assert "singular" in result.warnings[0]


def test_clp_reads_our_basis_and_we_read_clps(model, tmp_path):
    file, ours, theirs = tmp_path / "model.mps", tmp_path / "ours.bas", tmp_path / "theirs.bas"
    stripped = {key: [name.replace(" ", "") for name in getattr(model, key)] for key in ("row_names", "column_names")}
    fs.write(model.replace(**stripped), file)  # As Clp holds names with blanks.
    result = fs.solve(model)
    fs.write_basis(result.basis, ours)
    assert "upper" in result.basis.columns.values()
    for method in ("-primalsimplex", "-dualsimplex"):
        assert clp(file, "-presolve", "off", "-basisI", ours, method) == (0, pytest.approx(result.objective))
    assert clp(file, "-dualsimplex", "-basisO", theirs)[0] > 0
    warm = fs.solve(model, basis=fs.read_basis(theirs))
    assert (warm.iterations, warm.warnings) == (0, ())
