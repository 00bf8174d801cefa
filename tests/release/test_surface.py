"""The public surface is a promise. surface.txt may gain lines, but a line that goes breaks someone's program."""

import dataclasses
import inspect
import json
import re
from pathlib import Path

import click
from click.testing import CliRunner

import formalsimplex as fs
from formalsimplex.cli.main import COMMANDS, main
from formalsimplex.cli.terminal import ExitCode
from formalsimplex.model import result as records
from formalsimplex.model.pivot_rule import View

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
MADE_BY_THE_SOLVER = ("Basis", "Result", "Status")
RESULT_PARTS = ("Residuals", "Certificate", "Iteration", "Range", "Ranging", "Member", "Conflict", "Exact")
RESULT_PARTS += ("Stage", "ObjectiveValue", "Change", "Repair", "Optima")
# Under these keys stand the user's own names.
NAMED_MAPS = {"variables", "reduced_costs", "activities", "duals", "costs", "rhs", "at"}
JSON_RUNS = [
    "solve instances/production.lp --json --exact --trace --tableau --ranging",
    "solve instances/worked-example.lp --json --steps",
    "solve instances/infeasible.lp --json --explain",
    "solve instances/infeasible.lp --json --repair --exact",
    "solve instances/goals.lp --json --optima 2",
    "solve instances/unbounded.lp --json",
    "solve missing.lp --json",
    "verify tests/release/0.1/production.lp tests/release/0.1/production.json --json",
    "compare instances/diet.lp --json",
    "solve instances/workshop.lp --json --rhs wood=9 --cost tables=4",
    "sweep instances/workshop.lp --json --rhs wood=-2:16",
    "solve instances/workshop.lp --json --tableau --layout full",
    "inspect instances/unbounded.lp --json",
]


def signature(function):
    parameters = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
    return str(inspect.Signature(parameters))


def members(name, kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for member in sorted({*vars(kind), *vars(kind).get("__annotations__", ()), *fields}):
        if not member.startswith("_"):
            value = getattr(kind, member, None)
            yield f"{name}.{member}{signature(value) if inspect.isfunction(value) or inspect.ismethod(value) else ''}"


def python_surface():
    for name in fs.__all__:
        thing = getattr(fs, name)
        yield name + ("" if name in MADE_BY_THE_SOLVER else signature(thing))
        if inspect.isclass(thing):
            yield from members(name, thing)
    yield from fs._EXTRAS
    yield from members("view", View)
    yield from (f"{name}.{field}" for name in RESULT_PARTS for field in getattr(records, name)._fields)
    yield from (f"Stage.{name}" for name, value in vars(records.Stage).items() if isinstance(value, property))
    yield from (f"status {status}" for status in fs.Status)


def parameters():
    return [(name, parameter) for name in COMMANDS for parameter in main.get_command(None, name).params]


def command_surface():
    for name, parameter in parameters():
        for flag in (*parameter.opts, *parameter.secondary_opts):
            yield f"fsimplex {name} {flag}"
            yield from (f"fsimplex {name} {flag} {choice}" for choice in getattr(parameter.type, "choices", ()))
    yield from (f"exit {code.value} {code.name.lower()}" for code in ExitCode)


def json_paths(path, value):
    yield path
    if isinstance(value, dict):
        is_named = path.rpartition(".")[2] in NAMED_MAPS or path.endswith(("certificate.rows", "optima.points[]"))
        for key, inner in value.items():
            yield from json_paths(f"{path}.{'*' if is_named else key}", inner)
    elif isinstance(value, list):
        for inner in value:
            yield from json_paths(f"{path}[]", inner)


def json_surface():
    for line in JSON_RUNS:
        yield from json_paths(f"json {line.split()[0]} ", json.loads(CliRunner().invoke(main, line.split()).stdout))


def surface():
    return sorted({line.rstrip() for line in (*python_surface(), *command_surface(), *json_surface())})


def test_the_surface_is_the_pinned_one(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert surface() == (HERE / "surface.txt").read_text("utf-8").splitlines()


def test_every_flag_is_in_the_docs():
    documented = set(re.findall(r"--[\w-]+", (ROOT / "docs" / "commands.md").read_text("utf-8")))
    flags = {flag for _, p in parameters() if isinstance(p, click.Option) for flag in (*p.opts, *p.secondary_opts)}
    assert {flag for flag in flags if flag.startswith("--")} <= documented


def test_every_help_has_an_example():
    for command in ("", *COMMANDS):
        assert re.search(
            rf"(?s)Examples?:.*fsimplex {command}", CliRunner().invoke(main, [*command.split(), "--help"]).stdout
        )
