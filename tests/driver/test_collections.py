"""Real models that each hold a numerical trap."""

import csv

import pytest

import formalsimplex as fs

TRAPS = [
    ("netlib", "pilot4"),  # Tolerances met on the scaled model are not met on the user's.
    ("netlib", "greenbea"),  # Ill-conditioned bases.
    ("netlib", "degen2"),  # Stalling.
    ("netlib", "fit1d"),  # Long steps over many bounds.
    ("infeasible", "cplex1"),  # Its dual is infeasible too.
    ("infeasible", "cplex2"),  # Feasible to 1e-10.
    ("infeasible", "klein2"),
]


@pytest.mark.parametrize(("folder", "name"), TRAPS)
@pytest.mark.parametrize("method", ["formal", "primal"])
@pytest.mark.parametrize("presolve", [True, False])
def test_trap(collections, folder, name, method, presolve):
    with open(collections / folder / "expected.tsv", encoding="utf-8") as table:
        case = next(case for case in csv.DictReader(table, delimiter="\t") if case["file"].startswith(f"{name}."))
    result = fs.solve(fs.read(collections / folder / case["file"], reader="direct"), method=method, presolve=presolve)
    assert result.status == case["status"]
    assert result.objective == (pytest.approx(float(case["objective"]), rel=1e-8) if case["objective"] else None)


def test_an_optimum_found_after_presolve_restarts_without_a_pivot(collections):
    model = fs.read(collections / "netlib" / "etamacro.mps.gz", reader="direct")
    assert fs.solve(model, basis=fs.solve(model).basis).iterations == 0


def test_a_restart_does_not_turn_a_barely_infeasible_model_optimal(collections):
    model = fs.read(collections / "infeasible" / "cplex2.mps.gz", reader="direct")
    assert fs.solve(model, basis=fs.solve(model).basis).status == "infeasible"
