"""The examples in the README and the docs run, and print what they are shown to print.

A page's ```python blocks share a namespace. In a ```console block, `$` starts a command, `>` continues it, and the rest
is its output, where a line `...` stands for any lines and a timing for any timing. A block that opens with `# name.py`
is a script for a later command to run. A block whose modelling tool is not installed is left out.
"""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)

BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*(?:\n> .*)*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
TIMING = re.compile(r'[\d.,]+ (?:µs|us|ms|s)\b|"(?:read|solve|seconds)": ?[\d.e-]+')
FILE_NAME = re.compile(r"# (\w+\.py)\n")
TOOL = re.compile(r"^(?:import|from) (cvxpy|pyomo|cobra|linopy|dask)\b", re.MULTILINE)


def pattern_of(shown):
    return ".*?".join(re.escape(plain(part)) for part in re.split(r"(?m)^ *\.\.\.$", shown))


def plain(output):
    """Where lines wrap depends on the terminal."""
    return " ".join(TIMING.sub("(time)", output).split())


def lacks_jq(text):
    return re.search(r"\bjq\b", text) and not shutil.which("jq")


def run_command(command, shown, folder):
    if lacks_jq(command):  # It still runs, since a later example may need the files that it writes.
        command, shown = f"jq() {{ cat; }}; {command}", "..."
    path = f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
    # A report depends on the terminal's size, and readline leaves one in the environment of pytest's workers.
    environment = {**os.environ, "PATH": path, "COLUMNS": "80", "LINES": "50", "PYTHONUTF8": "1", "NO_COLOR": "1"}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8", "timeout": 300}
    printed = subprocess.run(["bash", "-c", command], env=environment, input="", check=False, **options).stdout
    assert re.fullmatch(pattern_of(shown), plain(printed)), f"$ {command}\nprinted:\n{printed}\nshown:\n{shown}"


@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are written for bash")
@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda page: page.name)
def test_the_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    (tmp_path / "bin").mkdir()
    for program, arguments in (("fsimplex", "-m formalsimplex"), ("python", "")):
        (tmp_path / "bin" / program).write_text(f'#!/bin/sh\nexec "{sys.executable}" {arguments} "$@"\n')
        (tmp_path / "bin" / program).chmod(0o755)
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "example"}
    blocks = BLOCK.findall(page.read_text("utf-8"))
    absent = {tool for _, text in blocks for tool in TOOL.findall(text) if not importlib.util.find_spec(tool)}
    scripts_left_out = []
    for kind, text in blocks:
        named = FILE_NAME.match(text)
        if absent.intersection(TOOL.findall(text)):
            scripts_left_out += [named[1]] if named else []
        elif kind == "python":
            Path(named[1]).write_text(text, "utf-8") if named else exec(compile(text, str(page), "exec"), namespace)
        elif not any(script in text for script in scripts_left_out):
            for command, shown in COMMAND.findall(text):
                run_command(command.replace("\n> ", "\n"), shown, tmp_path)
    if absent:
        pytest.skip(f"the examples for {', '.join(sorted(absent))} were left out, since those are not installed")
    if any(lacks_jq(text) for _, text in blocks):
        pytest.skip("jq is not installed, so the output of the examples that use it was not checked")


@every_page
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_each_command_in_the_readmes_table_runs_as_typed(tmp_path):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    commands = re.findall(r"\| `fsimplex (.*)` \|", PAGES[0].read_text("utf-8"))
    assert commands
    for command in commands:
        run = subprocess.run(
            [sys.executable, "-m", "formalsimplex", *command.split()], cwd=tmp_path, capture_output=True, input=b""
        )
        assert (run.returncode, run.stderr) == (3 if "infeasible" in command else 0, b""), command


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
