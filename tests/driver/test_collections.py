"""Public models: all of Netlib, those that hold a numerical trap, and the pivots that each route should take."""

import csv

import numpy as np
import pytest

import formalsimplex as fs
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.options import RULES

TRAPS = [
    ("netlib", "pilot4"),  # Tolerances met on the scaled model are not met on the user's.
    ("netlib", "greenbea"),  # Ill-conditioned bases.
    ("netlib", "degen2"),  # Stalling.
    ("netlib", "fit1d"),  # Long steps over many bounds.
    ("netlib", "wood1p"),  # A redundant row, which can pass for a proof of infeasibility.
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


def cases(collections, folder, max_bytes=np.inf):
    with open(collections / folder / "expected.tsv", encoding="utf-8") as table:
        for case in csv.DictReader(table, delimiter="\t"):
            if (path := collections / folder / case["file"]).stat().st_size <= max_bytes:
                yield read_quietly(path, reader="direct"), case


def is_right(result, case):
    objective = pytest.approx(float(case["objective"]), rel=1e-7) if case["objective"] else None
    return (result.status, result.objective) == (case["status"], objective)


@pytest.mark.parametrize("folder", ["netlib", "infeasible"])
@pytest.mark.parametrize("barrier", [None, True])
def test_every_model(collections, folder, barrier):
    results = [(fs.solve(model, barrier=barrier), case) for model, case in cases(collections, folder)]
    assert [case["file"] for result, case in results if not is_right(result, case)] == []
    assert sum(result.proof == "tolerance" for result, _ in results) <= (3 if folder == "netlib" else 0)


@pytest.mark.parametrize("method", ["formal", "primal", "dual"])
@pytest.mark.parametrize("rule", RULES)
def test_the_smaller_models_under_every_method_and_rule(collections, method, rule):
    smaller = [*cases(collections, "netlib", 9_000), *cases(collections, "infeasible", 9_000)]
    assert len(smaller) > 30
    wrong = [case["file"] for model, case in smaller if not is_right(fs.solve(model, method=method, rule=rule), case)]
    assert wrong == []


def test_the_classical_dual_simplex_solves_wood1p(collections):
    result = fs.solve(fs.read(collections / "netlib" / "wood1p.mps.gz", reader="direct"), method="dual")
    assert result.objective == pytest.approx(1.4429024116)


# Half as many again as each takes. Without presolve, the crash, sifting or the barrier, some take several times that.
MOST_PIVOTS = {
    "kennington/cre-a": 1870,
    "kennington/ken-11": 9720,
    "kennington/osa-07": 860,
    "kennington/pds-02": 700,
    "netlib/25fv47": 1810,
    "netlib/80bau3b": 4850,
    "netlib/bnl2": 1470,
    "netlib/czprob": 1220,
    "netlib/d2q06c": 2620,
    "netlib/d6cube": 720,
    "netlib/degen3": 3610,
    "netlib/fit2d": 210,
    "netlib/fit2p": 270,
    "netlib/ganges": 600,
    "netlib/greenbeb": 3250,
    "netlib/maros-r7": 580,
    "netlib/pilot": 1530,
    "netlib/sctap3": 620,
    "netlib/ship12l": 1420,
    "netlib/stocfor2": 1340,
    "netlib/woodw": 1230,
}


@pytest.mark.parametrize("name", MOST_PIVOTS)
def test_no_route_is_lost(collections, name):
    result = fs.solve(fs.read(next(collections.glob(f"{name}.mps*")), reader="direct"))
    assert result.status == "optimal" and result.iterations <= MOST_PIVOTS[name]
