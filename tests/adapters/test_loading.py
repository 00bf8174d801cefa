"""No modelling tool is a dependency."""

import subprocess
import sys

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
