"""The shape of the package: imports point one way, and the source runs with nothing compiled."""

import ast
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import formalsimplex as fs

PACKAGE = Path(fs.__file__).parent
INSTANCES = Path(__file__).parents[2] / "instances"
LAYERS = ["base", "model", "io", "linalg", "proof", "audit", "prepare", "tableau", "simplex", "barrier", "exact"]
LAYERS += ["textbook", "analysis", "driver", "adapters", "optlang_interface", "compare", "cli", "__main__", "benchmark"]

INTERPRETED = """
import json, sys
sys.modules["cython"] = None
import formalsimplex as fs
from formalsimplex.cli.terminal import is_compiled
from formalsimplex.compare.families import paper, transport

assert not is_compiled()
models = [fs.read(path, reader="direct") for path in sys.argv[1:]] + [paper(20, 30), transport(8, 9)]
methods, forms = ("primal", "formal", "dual"), ("dense", "sparse")
ways = [dict(method=method, tableau_form=form, presolve=True) for method in methods for form in forms]
ways.append(dict(barrier=True, threads=2))
print(json.dumps([[(r.status, r.objective) for r in (fs.solve(model, **way) for way in ways)] for model in models]))
"""


def imported_parts(node):
    """Of the package, at run time."""
    if isinstance(node, ast.ImportFrom) and (node.module or "").split(".")[0] == "formalsimplex":
        yield from node.module.split(".")[1:2] or [name.name for name in node.names]
    is_for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in node.orelse if is_for_types else ast.iter_child_nodes(node):
        yield from imported_parts(child)


def test_imports_point_toward_the_records():
    def height(part):
        return LAYERS.index(part) if part in LAYERS else -1

    wrong = [
        (path.name, part)
        for path in PACKAGE.rglob("*.py")
        for part in imported_parts(ast.parse(path.read_text("utf-8")))
        if height(part) > height(path.relative_to(PACKAGE).parts[0].removesuffix(".py"))
    ]
    assert wrong == []


def test_the_source_runs_interpreted_without_cython(tmp_path):
    from formalsimplex.compare.families import paper, transport

    shutil.copytree(PACKAGE, tmp_path / "formalsimplex", ignore=shutil.ignore_patterns("*.so", "*.pyd", "__pycache__"))
    files = sorted(INSTANCES.iterdir())
    command = [sys.executable, "-W", "error", "-c", INTERPRETED, *map(str, files)]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    models = [*map(fs.read, files), paper(20, 30), transport(8, 9)]
    for answers, expected in zip(json.loads(run.stdout), map(fs.solve, models), strict=True):
        assert answers == [[expected.status, pytest.approx(expected.objective)]] * 7
