"""Infeasible and unbounded are claims about the user's own model, which no neighbour of it can stand in for."""

import json

import delicate
import numpy as np
import pytest
from click.testing import CliRunner

import formalsimplex as fs
from formalsimplex.cli.main import main


@pytest.mark.parametrize("name", delicate.PRIMALS)
@pytest.mark.parametrize("size", [8, 30, 120])
@pytest.mark.parametrize(
    "way", [{"method": "formal"}, {"method": "primal"}, {"method": "dual"}, {"barrier": True}], ids=str
)
def test_a_redundant_row_or_a_free_direction_leaves_the_optimum(name, size, way):
    for seed in range(3):
        primal, dual = (fs.solve(model, **way) for model in delicate.pair(name, seed, size))
        assert (primal.status, dual.status) == ("optimal", "optimal")
        assert primal.objective == pytest.approx(dual.objective, rel=1e-7)


def finding(model, answer, folder):
    fs.write(model, folder / "model.mps")
    run = CliRunner().invoke(main, ["verify", str(folder / "model.mps"), "-", "--json"], input=json.dumps(answer))
    return run.exit_code, json.loads(run.stdout)["proven"]


def test_verify_refuses_a_redundant_row_blown_up_into_a_certificate(tmp_path):
    """The huge multiples of the balance rows cancel, and would hide the last row in their round-off."""
    primal, dual = delicate.pair("waiting_line", 0, 8)
    vector = np.append(np.full(8, 1e15), 1.0).tolist()
    farkas = {"kind": "farkas", "rows": dict(zip(primal.row_names, vector, strict=True))}
    assert finding(primal, {"status": "infeasible", "certificate": farkas}, tmp_path) == (1, False)
    ray = {"kind": "ray", "variables": dict(zip(dual.column_names, vector, strict=True))}
    answer = {"status": "unbounded", "certificate": ray, "variables": dict.fromkeys(dual.column_names, 0.0)}
    assert finding(dual, answer, tmp_path) == (1, False)


@pytest.mark.parametrize("size", [8, 60])
def test_a_true_conflict_beside_a_redundant_row_is_proven(size, tmp_path):
    model = delicate.pair("waiting_line", 1, size)[0]
    model = model.replace(upper=np.where(np.arange(2 * size) < 2, 0.01, np.inf))
    result = fs.solve(model, explain=True)
    assert result.status == fs.solve(model, exact=True).status == "infeasible"
    assert result.conflict.irreducible and finding(model, result.to_dict(), tmp_path) == (0, True)
