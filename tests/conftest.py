import os
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest

import formalsimplex

ROOT = Path(__file__).parent.parent


def pytest_sessionstart(session):
    """A compiled module shadows its source, so one older than its source would test yesterday's code."""
    package = Path(formalsimplex.__file__).parent
    if package.parent != ROOT:
        return
    for declarations in package.rglob("*.pxd"):
        built = declarations.with_suffix(EXTENSION_SUFFIXES[0])
        edited = max(declarations.stat().st_mtime, declarations.with_suffix(".py").stat().st_mtime)
        if built.exists() and built.stat().st_mtime + 1 < edited:
            raise pytest.UsageError(f"{built} is older than its source: run `python setup.py build_ext --inplace`")


@pytest.fixture(scope="session")
def collections():
    """The folder that holds netlib/, infeasible/ and kennington/, which are not part of the project."""
    folder = Path(os.environ.get("FSIMPLEX_INSTANCES", ROOT.parent / "shared" / "instances"))
    if not folder.is_dir():
        pytest.skip("the Netlib models are absent: set FSIMPLEX_INSTANCES to their folder")
    return folder
