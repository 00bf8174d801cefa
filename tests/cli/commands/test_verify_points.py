"""`verify` and `--read-solution` on typed points and on other solvers' files, which the tests have them write."""

import shutil
import subprocess
from pathlib import Path

import pytest
from model_files import random_model
from solution_files import FILES, MODEL_TEXT

import formalsimplex as fs
from formalsimplex.io.writing import write_quietly


@pytest.fixture
def verify(fsimplex):
    Path("m.lp").write_text(MODEL_TEXT.replace("|", "\n"))
    return lambda point, flags="": fsimplex(f"verify m.lp - {flags}", input=point)


def test_each_broken_bound_is_named(verify):
    run = verify("x = 5, y = 3, z = -1/2")
    assert run.exit_code == 1 and run.stdout.splitlines() == [
        "not feasible: row 'hours' is at 21, 9 above its upper bound 12",
        "not feasible: row 'wood' is at 10.5, 2.5 above its upper bound 8",
        "not feasible: column 'z' is at -0.5, 0.5 below its lower bound 0",
    ]


def test_a_feasible_point_is_compared_with_the_optimum(verify):
    run = verify(point := "x = 2, y = 1, z = 0")
    assert run.exit_code == 0 and run.stdout.splitlines() == [
        "feasible: the objective is 11",
        "only feasibility was checked, since the file has no duals",
        "a solve finds the maximum 21, so this point is 10 (47.6%) from it",
    ]
    assert "minimum 3, so this point is 8 " in verify(point, "--minimize").stdout
    assert "so this point is optimal" in verify(FILES["gurobi"]).stdout
    assert "solve" not in verify(point, "--no-solve").stdout and verify(point, "--strict").exit_code == 1
    (answer,) = verify(point, "--json").answers
    assert [answer[key] for key in ("proven", "feasible", "objective", "optimum")] == [False, True, 11, 21]


@pytest.mark.parametrize("kind", ["highs", "highs-table", "clp", "cplex", "gurobi-json", "table"])
def test_duals_prove_an_optimum_and_wrong_ones_do_not(kind, verify):
    assert verify(FILES[kind], "--strict").stdout == "proven: optimal, the maximum is 21\n"
    run = verify(FILES[kind].replace("2.25", "2.26"))
    assert run.exit_code == 1 and "not proven optimal: " in run.stdout


def test_duals_of_the_negated_objective_prove_it_too(verify):
    run = verify(FILES["clp"].replace(" 2.25", "-2.25").replace(" 0.25", "-0.25").replace(" 21", "-21"))
    assert run.stdout.startswith("proven: optimal") and "gives the objective as -21" in run.stderr


def test_only_a_format_that_rounds_is_allowed_its_rounding(fsimplex):
    Path("m.lp").write_text("Maximize\n x\nSubject To\n c: 3 x <= 2000\nEnd\n")
    clp = "Optimal - objective value 666.6666667\n 0 c 2000 0.33333333\n 0 x {} 0\n"
    run = fsimplex("verify m.lp -", input=clp.format("666.66667"))
    assert run.exit_code == 0 and "8 digits" in run.stdout and "holds within tolerance: optimal" in run.stdout
    for point in (clp.format("666.66677"), "x 666.66667"):
        assert "not feasible: row 'c'" in fsimplex("verify m.lp -", input=point).stdout
    assert "not proven optimal" in fsimplex("verify m.lp -", input=clp.format("666.666")).stdout


def test_huge_values_get_a_finding(verify):
    assert "row 'wood'" in verify("Optimal - objective value 0\n 0 x -1.99999999e30 0\n 1 y 1e30 0").stdout
    assert "not a finite number" in verify("x 1e308\ny 1e308\nz 0").stdout


def test_an_unbounded_model_and_several_objectives(fsimplex):
    Path("m.lp").write_text("Maximize\n x\nSubject To\n c: x >= 1\nEnd\n")
    assert "a solve finds the model unbounded" in fsimplex("verify m.lp -", input="x 2").stdout
    Path("m.lp").write_text("Maximize multi-objectives\n a: Priority=2 x + y\n b: y\nSubject To\n c: x + y <= 4\nEnd\n")
    assert "b is 1 at this point, and 4 at the optimum" in fsimplex("verify m.lp -", input="x 3\ny 1").stdout


def test_answers_with_a_cutoff_or_with_no_basis(fsimplex):
    write_quietly(random_model(0, rows=20, columns=30), "m.mps")
    interior = fsimplex("solve m.mps --json --no-crossover")
    assert fsimplex("verify m.mps -", input=interior.stdout).exit_code == 0
    cut = fsimplex(f"solve m.mps --json --cutoff {interior.answers[0]['objective'] - 50}")
    run = fsimplex("verify m.mps -", input=cut.stdout)
    assert run.exit_code == 1 and "no duals that prove its bound" in run.stdout


def highs_files(model_file):
    highs = pytest.importorskip("highspy").Highs()
    highs.silent()
    highs.readModel(model_file)
    highs.run()
    for style in (0, 1):
        highs.writeSolution(f"{style}.sol", style)
    highs.writeBasis("m.bas")
    return ["0.sol", "1.sol"], ["m.bas", "0.sol"]


def clp_files(model_file):
    if not shutil.which("clp"):
        pytest.skip("clp is not installed")
    command = f"clp {model_file} -presolve off -solve -printingOptions all -solution m.sol -basisOut m.bas"
    subprocess.run(command.split(), check=True, capture_output=True, stdin=subprocess.DEVNULL)
    return ["m.sol"], ["m.bas"]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("files_of", [highs_files, clp_files])
def test_solutions_and_bases_of_other_solvers_are_read_back(files_of, seed, fsimplex):
    model = random_model(seed, rows=12, columns=16, sense="minimize", offset=False)
    write_quietly(model, "m.mps")
    solutions, bases = files_of("m.mps")
    optimum = pytest.approx(fs.solve(model).objective, rel=1e-4)
    for file in solutions:
        (checked,) = fsimplex(f"verify m.mps {file} --json").answers
        assert checked["status"] == "optimal" and checked["objective"] == optimum
        (answer,) = fsimplex(f"solve m.mps --json --read-solution {file}").answers
        assert answer["objective"] == optimum and not answer["warnings"]
    for file in bases:
        (answer,) = fsimplex(f"solve m.mps --json --read-basis {file}").answers
        assert (answer["iterations"], answer["objective"], answer["warnings"]) == (0, optimum, [])


def test_a_solution_of_our_lp_file_fits_the_model_that_it_was_written_from(fsimplex):
    model = random_model(1).replace(column_names=[f"x[{k}]" for k in range(8)])
    assert "two-sided" in write_quietly(model, "m.lp")[0] and not write_quietly(model, "m.mps")
    run = fsimplex(f"verify m.mps {highs_files('m.lp')[0][0]}")
    assert run.exit_code == 0 and ": optimal" in run.stdout and not run.stderr


def test_a_sol_file_has_a_name_and_a_value_on_each_line(fsimplex):
    write_quietly(fs.Model([1, 1], [[3, 0]], 1, column_names=["a b", "#c"]), "m.mps")
    assert fsimplex("solve m.mps --write-solution m.sol").exit_code == 0
    assert Path("m.sol").read_text() == f"# Objective value = {1 / 3}\na_b {1 / 3}\n#c 0\n"
    run = fsimplex("verify m.mps m.sol")
    assert "this point is optimal" in run.stdout and not run.stderr
