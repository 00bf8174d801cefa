"""The benchmark's workflows, at their smallest, give the answers of each tool's default solver."""

import pulp
import pytest
from click.testing import CliRunner

import formalsimplex as fs
from formalsimplex.benchmark import command, timing
from formalsimplex.benchmark.workflows import WORKFLOWS, Size

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")


@pytest.mark.parametrize("name", WORKFLOWS)
def test_a_workflow_gives_the_answers_of_the_default_solver(name):
    workflow = WORKFLOWS[name]
    pytest.importorskip(workflow.tool, minversion={"pyomo": "6.11"}.get(workflow.tool))
    if workflow.tool == "pulp" and workflow.default not in pulp.listSolvers(onlyAvailable=True):
        pytest.skip("this PuLP comes without CBC")
    fs.register(workflow.tool)
    ours, theirs = (workflow.prepare(solver, Size(50, 0))() for solver in ("formalsimplex", workflow.default))
    assert ours == pytest.approx(theirs, rel=1e-6)
    assert all(ours)


def test_the_benchmark_prints_a_row_for_a_workflow(monkeypatch):
    pytest.importorskip("cvxpy")
    monkeypatch.setattr(timing, "REPEATS", 1)
    run = CliRunner().invoke(command.command, ["--part=workflows", "--only=cvxpy", "--shrink=50"])
    assert (run.exit_code, run.stderr) == (0, "")
    assert "CVXPY: transport" in run.stdout


def test_the_flux_part_of_the_benchmark_runs(monkeypatch):
    pytest.importorskip("cobra")
    monkeypatch.setattr("formalsimplex.benchmark.warm.CELLS", ("textbook",))
    run = CliRunner().invoke(command.command, ["--part", "flux", "--shrink", "20"], catch_exceptions=False)
    assert run.exit_code == 0 and "Flux variability of textbook" in run.stdout and "differ" not in run.stderr
