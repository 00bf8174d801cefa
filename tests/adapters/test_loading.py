"""No modelling tool is a dependency."""

import subprocess
import sys

import pytest

import formalsimplex as fs

WITHOUT_TOOLS = """
import sys
sys.modules.update(dict.fromkeys(["cvxpy", "pyomo", "optlang", "linopy", "scipy"]))
from formalsimplex import *
import formalsimplex as fs
assert linprog([1]).success
for name in ("CvxpySolver", "PyomoSolver", "optlang_interface", "solve_linopy"):
    try:
        getattr(fs, name)
    except ImportError as error:
        print(str(error).split()[-1])
"""


def test_the_package_works_without_the_tools_and_names_the_extra_for_each():
    done = subprocess.run([sys.executable, "-c", WITHOUT_TOOLS], capture_output=True, text=True, check=True)
    assert done.stdout.split() == [f"'formalsimplex[{extra}]'" for extra in ("cvxpy", "pyomo", "optlang", "linopy")]


def test_models_results_and_solvers_cross_to_other_processes():
    joblib = pytest.importorskip("joblib")
    solver = fs.Solver(fs.Model([3, 5], [[1, 2], [3, 2]], row_upper=[8, 12], sense="maximize"))
    solver.solve()
    jobs = [joblib.delayed(fs.solve)(solver.model), joblib.delayed(fs.Solver.solve)(solver)]
    cold, warm = joblib.Parallel(2)(jobs)
    assert (cold.objective, warm.objective, warm.iterations, warm.model) == (21, 21, 0, solver.model)


REGISTERING = """
import sys
sys.modules.update(dict.fromkeys(["cvxpy", "pyomo", "cobra", "linopy", "pypsa"]))
import pulp, formalsimplex as fs
fs.register()
print(type(pulp.getSolver("formalsimplex")).__name__)
fs.register("pulp", "pyomo")
"""


def test_register_serves_the_tools_that_are_there_and_names_one_that_was_asked_for_in_vain():
    done = subprocess.run([sys.executable, "-c", REGISTERING], capture_output=True, text=True, check=False)
    assert done.stdout == "PulpSolver\n"
    assert done.stderr.splitlines()[-1].startswith("ImportError: could not register with pyomo: ")
    with pytest.raises(ValueError, match="unknown tool 'gams'"):
        fs.register("gams")
