"""Whichever number of a saved answer is changed, `verify` finds a fault or says that it has not checked that field."""

import copy
import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner

from formalsimplex.cli.main import main

INSTANCES = Path(__file__).parents[2] / "instances"
GOALS = "Maximize multi-objectives\n a: Priority=2\n x\n b: Priority=1\n y\nSubject To\n cap: x <= 10\n r: {}\nEnd\n"
TEXTS = {
    "face.lp": GOALS.format("x + y + 0 z <= 14"),
    "ray.lp": GOALS.format("x + y >= 1"),
    "runaway.lp": "max\n x\nst\n r: x - y = 1\nend\n",
    "edge.lp": "max\n x + y\nst\n r: x + y <= 4\n s: x - z <= 3\nend\n",
}
OF_THE_RUN = {"file", "reader", "model.name", "method", "rule", "iterations", "seconds", "warnings", "proof", "stages"}


@pytest.fixture(autouse=True)
def models(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in (TEXTS | {file.name: file.read_text() for file in INSTANCES.glob("*.lp")}).items():
        Path(name).write_text(text)


def solved(command):
    return json.loads(CliRunner().invoke(main, ["solve", "--json", *command.split()]).stdout)


def verified(command, answer, *flags):
    arguments = ["verify", command.split()[0], "-", *flags]
    return CliRunner().invoke(main, arguments, input=json.dumps(answer), catch_exceptions=False).stdout


def mutants(answer, *path):
    """For each number or fraction, its path and an answer in which it is another."""
    part = answer
    for key in path:
        part = part[key]
    if isinstance(part, dict | list):
        for key in part if isinstance(part, dict) else range(len(part)):
            yield from mutants(answer, *path, key)
    elif type(part) in (int, float) or re.fullmatch(r"-?\d+(/\d+)?", str(part)):
        place = mutant = copy.deepcopy(answer)
        for key in path[:-1]:
            place = place[key]
        place[path[-1]] = str(Fraction(part) - 1000) if isinstance(part, str) else part - 1000
        yield ".".join(map(str, path)), mutant


@pytest.mark.parametrize("exact", ["", " --exact"])
@pytest.mark.parametrize(
    ("command", "excused"),
    [
        ("workshop.lp --ranging", r"(exact\.)?ranging"),
        ("edge.lp --optima 5", ""),
        ("infeasible.lp --repair --explain", ""),
        ("runaway.lp", ""),
        ("goals.lp", ""),
        ("face.lp --optima 5", ""),
        ("ray.lp", ""),
    ],
)
def test_a_changed_number_gets_a_fault_or_a_word(command, excused, exact):
    answer = solved(command + exact)
    honest = json.loads(verified(command, answer, "--json"))
    assert honest["proven"] and set(honest["unchecked"]) - {"exact.ranging"} == OF_THE_RUN
    for path, mutant in mutants(answer):
        finding = json.loads(verified(command, mutant, "--json"))
        if not finding["faults"]:
            assert any(f"{path}.".startswith(f"{key}.") for key in finding["unchecked"] + finding["partly_checked"])
            assert path.split(".")[0] in OF_THE_RUN or (excused and re.match(excused, path)), path


def test_a_field_that_no_check_reads_is_named_at_any_depth():
    answer = solved("face.lp --optima 2") | {"profit": 7}
    answer["levels"][0]["ranging"] = answer["objectives"][1]["weight"] = {"a": 1}
    *_, partly, unchecked = verified("face.lp", answer).splitlines()
    assert partly == "optima: checked for consistency only"
    assert unchecked.endswith("stages, objectives.1.weight, levels.0.ranging, profit: not checked")


@pytest.mark.parametrize(
    ("command", "change", "words"),
    [
        ("edge.lp --optima 5", lambda answer: answer["optima"].update(unique=True), "unique does not fit"),
        ("edge.lp --optima 5", lambda answer: answer["optima"]["points"][0].update(x=0, y=0), "is off by -4"),
        ("edge.lp --optima 5", lambda answer: answer["optima"]["rays"][0].update(z=0), "largest entry of 1"),
        ("edge.lp --optima 5", lambda answer: answer["optima"].update(points=[3]), "must be an object"),
        ("workshop.lp --optima 5", lambda answer: answer["optima"].update(unique=False), "unique does not fit"),
        ("infeasible.lp --repair", lambda answer: answer["repair"].update(changes=[], total=0), "repair.variables"),
        ("infeasible.lp --repair", lambda answer: answer["repair"]["changes"][0].update(name="?"), "does not have"),
        ("infeasible.lp --repair --hold *_orders", lambda a: a["repair"]["changes"][0].update(to=-1e300), "outward"),
        ("infeasible.lp --repair --hold *_orders", lambda a: a["repair"]["changes"][0].update(to=1e308), "total"),
        ("infeasible.lp --repair --exact", lambda a: a["repair"]["exact"]["changes"][0].update(to="9" * 999), "move"),
        ("face.lp", lambda answer: answer.update(repair={}), "yet repair is given"),
        ("face.lp", lambda answer: answer.update(levels=[]), "0 of 2 levels"),
        ("face.lp", lambda answer: answer["levels"].append({"status": "optimal"}), "3 of 2 levels"),
        ("face.lp", lambda answer: answer["objectives"].append({"name": "a", "value": 0}), "once"),
        ("face.lp --exact", lambda answer: answer["levels"][0].pop("exact"), "or for none"),
    ],
)
def test_parts_that_do_not_fit_together_are_a_fault(command, change, words):
    change(answer := solved(command))
    assert re.match(f"not proven: .*{words}", verified(command, answer))
