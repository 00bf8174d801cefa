"""The shape of the package: imports stand at the top and point one way, and a plain solve loads little."""

import ast
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import formalsimplex as fs
from formalsimplex.base.lazy import lazy_module

PACKAGE = Path(fs.__file__).parent
INSTANCES = Path(__file__).parents[2] / "instances"
LAYERS = ["base", "model", "io", "linalg", "proof", "audit", "prepare", "tableau", "simplex", "barrier"]
LAYERS += ["first_order", "exact"]
LAYERS += ["textbook", "analysis", "driver", "adapters", "optlang_interface", "comparison", "cli", "__main__"]
LAYERS += ["benchmark"]
SOURCES = {path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}

# What a plain solve must not load.
COSTLY = ["rich", "pulp", "matplotlib", "scipy", "fractions", "decimal", "difflib", "multiprocessing"]
COSTLY += [f"formalsimplex.{part}" for part in ("barrier", "linalg.cholesky", "exact", "textbook", "analysis")]
COSTLY += [f"formalsimplex.{part}" for part in ("adapters", "comparison", "io.dialects", "cli.report", "cli.plot")]
LISTING_MODULES = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr)); "
COMMAND = "from formalsimplex.__main__ import run; run()"


def is_for_types(node):
    return isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"


def is_lazy_import(node):
    return isinstance(node, ast.Call) and ast.unparse(node.func) == "lazy_module"


def bound_by(node):
    """The names that an import statement binds, each with the full name of what it stands for."""
    if not isinstance(node, ast.Import | ast.ImportFrom):
        return {}
    prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
    return {alias.asname or alias.name: prefix + alias.name for alias in node.names}


def imported(node):
    """The full names of all that is imported at run time, at once or lazily."""
    yield from [node.args[0].value] if is_lazy_import(node) else bound_by(node).values()
    for child in node.orelse if is_for_types(node) else ast.iter_child_nodes(node):
        yield from imported(child)


def upward_imports(sources):
    def height(part):
        return LAYERS.index(part) if part in LAYERS else -1

    return [
        (file, name)
        for file, tree in sources.items()
        for name in imported(tree)
        if name.startswith("formalsimplex.")
        and height(name.split(".")[1]) > height(file.split("/")[0].removesuffix(".py"))
    ]


def test_imports_point_toward_the_records():
    assert upward_imports(SOURCES) == []


@pytest.mark.parametrize(
    "source",
    [
        "from formalsimplex import cli",
        "import formalsimplex.cli",
        "if TYPE_CHECKING: pass\nelse: cli = lazy_module('formalsimplex.cli')",
    ],
)
def test_an_upward_import_of_any_kind_is_seen(source):
    assert upward_imports({"model/x.py": ast.parse(source)}) == [("model/x.py", "formalsimplex.cli")]


def test_no_function_holds_an_import():
    hidden = [
        f"{file}:{node.lineno}"
        for file, tree in SOURCES.items()
        for function in ast.walk(tree)
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        if bound_by(node)
    ]
    assert hidden == []


def typed_names(block):
    return {name: full for node in block.body for name, full in bound_by(node).items()}


def test_each_lazy_module_is_the_one_that_mypy_sees():
    for file, tree in SOURCES.items():
        paired = [
            typed_names(block).get(node.targets[0].id) == node.value.args[0].value
            for block in filter(is_for_types, tree.body)
            for node in block.orelse
            if isinstance(node, ast.Assign) and is_lazy_import(node.value)
        ]
        assert paired == [True for node in ast.walk(tree) if is_lazy_import(node)], file


def test_each_public_name_is_the_one_that_mypy_sees():
    (block,) = filter(is_for_types, SOURCES["__init__.py"].body)
    homes = {name: f"formalsimplex.{home}.{name}" for name, home in fs._HOMES.items()}
    assert typed_names(block) == {name: f"formalsimplex.{name}" for name in fs._EXTRAS} | homes


def test_a_lazy_module_loads_once_on_first_use_and_then_follows_the_real_one(tmp_path, monkeypatch):
    (tmp_path / "slow_to_load.py").write_text("import time\nvalue = None\ntime.sleep(0.1)\nvalue = object()\n")
    monkeypatch.syspath_prepend(tmp_path)
    lazy = lazy_module("slow_to_load")
    assert "slow_to_load" not in sys.modules
    with ThreadPoolExecutor(4) as pool:
        values = set(pool.map(lambda _: lazy.value, range(4)))
    real = sys.modules["slow_to_load"]
    assert values == {real.value}
    lazy_module("slow_to_load").value = 7
    del sys.modules["slow_to_load"]
    assert (real.value, lazy.value) == (7, 7)
    assert not hasattr(lazy_module("json"), "value")


def test_a_lazy_module_that_is_missing_fails_at_each_use():
    lazy = lazy_module("formalsimplex.no_such_module")
    for _ in range(2):
        with pytest.raises(ImportError, match="no_such_module"):
            hasattr(lazy, "value")


@pytest.mark.parametrize(
    ("code", "arguments", "unwanted"),
    [
        ("import formalsimplex", [], ["numpy", "click", "formalsimplex.model", *COSTLY]),
        ("import formalsimplex.__main__", [], ["numpy"]),
        (COMMAND, ["solve", "diet.mps", "--json", "--reader", "direct"], COSTLY),
        (COMMAND, ["solve", "diet.mps", "--json", "--reader", "pulp"], [name for name in COSTLY if name != "pulp"]),
        (COMMAND, ["--help"], ["rich", "pulp", "matplotlib", "scipy", "formalsimplex.barrier"]),
    ],
    ids=["package", "entry point", "direct reader", "pulp reader", "help"],
)
def test_the_quick_start_loads_nothing_costly(code, arguments, unwanted):
    arguments = [str(INSTANCES / word) if word.endswith(".mps") else word for word in arguments]
    command = [sys.executable, "-c", LISTING_MODULES + code, *arguments]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert "formalsimplex" in loaded
    assert [name for name in unwanted if name in loaded] == []
