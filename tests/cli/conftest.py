import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import formalsimplex
from formalsimplex.cli.main import main

INSTANCES = Path(__file__).parents[2] / "instances"


@pytest.fixture(autouse=True)
def folder(tmp_path_factory, monkeypatch):
    """Each test runs in a copy of instances/, with no say from the terminal that started it."""
    copy = shutil.copytree(INSTANCES, tmp_path_factory.mktemp("instances"), dirs_exist_ok=True)
    monkeypatch.chdir(copy)
    for name in ("COLUMNS", "LINES", "NO_COLOR", "FORCE_COLOR", "LC_ALL", "LANG", "FSIMPLEX_READER"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LINES", "25")
    monkeypatch.setenv("PYTHONPATH", str(Path(formalsimplex.__file__).parents[1]), prepend=os.pathsep)
    return copy


@pytest.fixture
def fsimplex():
    """Runs a command line in this process. `.answers` of the outcome holds the lines of strict JSON."""

    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    def run(line, *more, **options):
        outcome = CliRunner().invoke(main, [*line.split(), *more], catch_exceptions=False, **options)
        assert "a fault in fsimplex" not in outcome.stderr
        if "--json" in line:
            outcome.answers = [json.loads(each, parse_constant=refuse) for each in outcome.stdout.splitlines()]
        return outcome

    return run


@pytest.fixture
def start():
    """Starts a command line as a process, in a group of its own as a shell would."""
    started = []

    def run(line, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "start_new_session": True}
        started.append(subprocess.Popen([sys.executable, "-m", "formalsimplex", *line.split()], **{**pipes, **options}))
        return started[-1]

    yield run
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def rule_file():
    """Writes Dantzig's rule as a user's, with one more statement before each choice, and gives its `--rule`."""

    def write(statement):
        Path("rule.py").write_text(
            "import os\nimport formalsimplex as fs\n\n"
            "class Rule(fs.PivotRule):\n    def choose(self, view):\n"
            f"        {statement}\n        return view.gains.argmax()\n"
        )
        return "rule.py:Rule"

    return write
