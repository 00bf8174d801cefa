"""Files from other tools give the optimum that their writer finds, and other tools find ours in our files."""

import re
import shutil
import subprocess

import numpy as np
import pytest
from model_files import only_warning, random_model

import formalsimplex as fs
from formalsimplex.io.reading import read_quietly
from formalsimplex.io.writing import write_quietly

SEEDS = pytest.mark.parametrize("seed", range(4))
SUFFIXES = pytest.mark.parametrize("suffix", ["mps", "lp"])


def run(program, *arguments):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    command = [program, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True, stdin=subprocess.DEVNULL).stdout


def written(model, path):
    write_quietly(model, path)
    return path


def optimum(source, **options):
    model = source if isinstance(source, fs.Model) else read_quietly(source, **options)
    result = fs.solve(model)
    assert result.status == "optimal"
    return pytest.approx(result.objective, rel=1e-6)


def solved_by_highs(path):
    highspy = pytest.importorskip("highspy")
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs


def glpk_optimum(path, *arguments, flag=None):
    report = path.with_suffix(".out")
    run("glpsol", flag or {".mps": "--freemps", ".lp": "--lp"}[path.suffix], path, "-o", report, *arguments)
    assert "OPTIMAL" in report.read_text()
    return float(re.search(r"Objective: .*?(\S+) \(M", report.read_text())[1])


@SEEDS
@SUFFIXES
def test_highs_both_ways(seed, suffix, tmp_path):
    model = random_model(seed)
    highs = solved_by_highs(written(model, tmp_path / f"ours.{suffix}"))
    assert highs.getObjectiveValue() == optimum(model)
    highs = solved_by_highs(written(model, tmp_path / "ours.mps"))
    highs.writeModel(str(tmp_path / f"theirs.{suffix}"))
    assert highs.getObjectiveValue() == optimum(tmp_path / f"theirs.{suffix}")


@SEEDS
@SUFFIXES
def test_glpk_both_ways(seed, suffix, tmp_path):
    model = random_model(seed, digits=2, offset=False, sense="minimize" if suffix == "mps" else None)
    files = {flag: tmp_path / f"theirs{flag}" for flag in ("--wlp", "--wmps", "--wfreemps")}
    found = glpk_optimum(written(model, tmp_path / f"ours.{suffix}"), *(word for it in files.items() for word in it))
    assert found == optimum(model)
    assert found == optimum(files["--wlp"])
    assert (
        found == optimum(files["--wmps"], sense=model.sense) == optimum(files["--wfreemps"], sense=model.sense).expected
    )


def test_glpk_reads_our_constant_in_lp(tmp_path):
    model = random_model(0, digits=2)
    assert model.offset and glpk_optimum(written(model, tmp_path / "ours.lp")) == optimum(model)


def test_short_names_and_numbers_are_fixed_mps_too(tmp_path):
    model = random_model(0, digits=2, offset=False)
    assert glpk_optimum(written(model, tmp_path / "ours.mps"), flag="--mps") == optimum(model)


@SUFFIXES
def test_peers_read_our_odd_names_and_rows(suffix, tmp_path):
    names = [
        "a b",
        "x[1]",
        "1",
        "e1",
        "end",
        "free",
        "inflow",
        "nano",
        "$x",
        "é",
        "a/b",
        "a;b",
        "RANGES",
        "s.t.",
        "NAME",
    ]
    size = len(names)
    table = [[(1 + i) * (i == j) for j in range(size)] for i in range(size)]
    table[0][0] = table[2][2] = 0
    model = fs.Model(range(size), table, [-1, -1e30, 0, *range(3, size)], upper=9, row_names=names, column_names=names)
    path = written(model, tmp_path / f"ours.{suffix}")
    assert solved_by_highs(path).getObjectiveValue() == optimum(model)
    assert glpk_optimum(path) == optimum(model)


@SUFFIXES
def test_peers_read_a_model_without_rows(suffix, tmp_path):
    path = written(fs.Model([-2, 1], np.zeros((0, 2)), upper=3), tmp_path / f"ours.{suffix}")
    assert solved_by_highs(path).getObjectiveValue() == glpk_optimum(path) == -6


@SUFFIXES
def test_peers_see_our_integers(suffix, tmp_path):
    model = fs.Model([-1, -1, 1], [[2, 0, 0], [0, 2, 0], [0, 0, -2]], row_upper=7, lower=[0, 0, -9], integer=[1, 0, 1])
    path = written(model, tmp_path / f"ours.{suffix}")
    assert solved_by_highs(path).getObjectiveValue() == glpk_optimum(path) == -9.5


@SEEDS
@SUFFIXES
def test_files_from_clp(seed, suffix, tmp_path):
    model, theirs = random_model(seed, digits=2, sense="minimize"), tmp_path / f"theirs.{suffix}"
    output = run("clp", written(model, tmp_path / "ours.mps"), "-presolve", "off", "-export", theirs, "-solve")
    assert float(re.search(r"Optimal objective (\S+)", output)[1]) == optimum(theirs)


@SEEDS
@pytest.mark.parametrize("flag", ["-wlp", "-wfmps", "-wmps"])
def test_files_from_lp_solve(seed, flag, tmp_path):
    model = random_model(seed, digits=2, offset=flag == "-wlp", sense="minimize" if flag == "-wmps" else None)
    output = run("lp_solve", "-S1", "-fmps", written(model, tmp_path / "ours.mps"), flag, tmp_path / "theirs")
    assert float(output.split(":")[-1]) == optimum(tmp_path / "theirs")


@pytest.mark.parametrize("command", [("glpsol", "--freemps", "--wfreemps"), ("lp_solve", "-fmps", "-wfmps")])
def test_a_constant_from_a_writer_with_the_other_sign_earns_a_warning(command, tmp_path):
    program, reading, writing = command
    run(program, reading, written(random_model(0), tmp_path / "ours.mps"), writing, tmp_path / "theirs")
    assert "means plus" in only_warning(read_quietly(tmp_path / "theirs"))


@SEEDS
@pytest.mark.parametrize("method", ["writeLP", "writeMPS", "toJson"])
@pytest.mark.filterwarnings("ignore:PuLP cannot hold")
def test_files_from_pulp(seed, method, tmp_path):
    model = random_model(seed, digits=2, offset=False, sense="minimize" if method == "writeMPS" else None)
    getattr(fs.to_pulp(model), method)(str(tmp_path / "theirs"))
    assert fs.solve(model).objective == optimum(tmp_path / "theirs")


@SEEDS
@SUFFIXES
def test_files_from_pyomo(seed, suffix, tmp_path):
    pyomo = pytest.importorskip("pyomo.environ")
    model, built = random_model(seed), pyomo.ConcreteModel()
    table, path = model.matrix.toarray(), tmp_path / f"theirs.{suffix}"
    built.x = pyomo.Var(range(model.columns), bounds=lambda _, j: (model.lower[j], model.upper[j]))

    def dot(values):
        return sum(float(value) * built.x[j] for j, value in enumerate(values))

    built.rows = pyomo.Constraint(
        range(model.rows), rule=lambda _, i: (model.row_lower[i], dot(table[i]), model.row_upper[i])
    )
    built.goal = pyomo.Objective(expr=dot(model.cost) + model.offset, sense=getattr(pyomo, model.sense))
    built.write(str(path), io_options={"symbolic_solver_labels": seed < 2})
    assert fs.solve(model).objective == optimum(path)
