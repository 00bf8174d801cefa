import os
import re
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest

import formalsimplex

ROOT = Path(__file__).parent.parent
CIMPORT = re.compile(r"^from (formalsimplex\S*) cimport", re.MULTILINE)


def declarations_behind(pxd, found):
    """Add a .pxd, and all that it cimports however indirectly, to `found`."""
    found.add(pxd)
    for module in CIMPORT.findall(pxd.read_text("utf-8")):
        if (other := ROOT.joinpath(*module.split(".")).with_suffix(".pxd")) not in found:
            declarations_behind(other, found)
    return found


def pytest_sessionstart(session):
    """A compiled module shadows its source, so one older than its sources would test yesterday's code."""
    package = Path(formalsimplex.__file__).parent
    if package.parent != ROOT:
        return
    headers = list(package.rglob("*.h"))
    for pxd in package.rglob("*.pxd"):
        built = pxd.with_suffix(EXTENSION_SUFFIXES[0])
        if not built.exists():
            continue
        for source in (pxd.with_suffix(".py"), *declarations_behind(pxd, set()), *headers):
            if built.stat().st_mtime < int(source.stat().st_mtime):  # Copying a module in place drops the fraction.
                raise pytest.UsageError(f"{built} is older than {source}: run `python setup.py build_ext --inplace`")


@pytest.fixture(scope="session")
def collections():
    """The folder that holds netlib/, infeasible/ and kennington/, which are not part of the project."""
    folder = Path(os.environ.get("FSIMPLEX_INSTANCES", ROOT.parent / "shared" / "instances"))
    if not folder.is_dir():
        pytest.skip("the Netlib models are absent: set FSIMPLEX_INSTANCES to their folder")
    return folder
