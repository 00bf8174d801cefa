"""What a release wrote must open in every later one. The files in each version's folder are never rewritten."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import formalsimplex as fs
from formalsimplex.cli.main import main

every_release = pytest.mark.parametrize("folder", sorted(Path(__file__).parent.glob("[0-9]*")), ids=lambda p: p.name)
PRODUCTION_OPTIMUM = 138200 / 17


@every_release
@pytest.mark.parametrize("answer", ["production", "production.exact", "infeasible", "unbounded"])
def test_a_saved_result_is_still_proven(folder, answer):
    model = folder / f"{answer.split('.')[0]}.lp"
    run = CliRunner().invoke(main, ["verify", str(model), str(folder / f"{answer}.json")])
    assert run.exit_code == 0, run.output


@every_release
def test_a_saved_basis_is_still_optimal(folder):
    result = fs.solve(fs.read(folder / "production.lp"), basis=fs.read_basis(folder / "production.bas"))
    assert (result.status, result.iterations, result.warnings) == ("optimal", 0, ())


@every_release
@pytest.mark.parametrize("name", ["production.lp", "production.mps", "production.pulp.json"])
def test_a_written_model_still_has_its_optimum(folder, name):
    assert fs.solve(fs.read(folder / name)).objective == pytest.approx(PRODUCTION_OPTIMUM, rel=1e-12)


@every_release
def test_a_solution_file_is_a_start(folder):
    files = [str(folder / "production.lp"), "--read-solution", str(folder / "production.solution.csv")]
    answer = json.loads(CliRunner().invoke(main, ["solve", "--json", *files]).stdout)
    assert (answer["status"], answer["iterations"], answer["warnings"]) == ("optimal", 0, [])


@pytest.mark.parametrize("name", ["production.sol", "production.interior.json"])
def test_a_point_that_came_with_version_1_is_accepted(name):
    folder = Path(__file__).parent / "1.0"
    assert CliRunner().invoke(main, ["verify", str(folder / "production.lp"), str(folder / name)]).exit_code == 0


def test_a_constant_that_is_written_as_a_column_comes_back():
    model = fs.read(Path(__file__).parent / "1.0" / "constant.lp")
    assert (model.offset, model.column_names) == (10, ("x", "y"))
