"""Each small file in cases/ stands for a kind of fault, and expected.tsv says what it must give."""

import json

import pytest
from click.testing import CliRunner
from model_files import CASES, expectations

from formalsimplex.cli.main import main
from formalsimplex.io.reading import read_quietly

EXPECTED = expectations(CASES)


@pytest.mark.parametrize("reader", ["direct", "pulp"])
@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_case_gives_its_answer(case, reader):
    arguments = ["solve", str(CASES / case["file"]), "--json", "--reader", reader, *case["flags"].split()]
    run = CliRunner().invoke(main, arguments)
    answer = json.loads(run.stdout)
    assert answer["status"] == case["status"]
    assert case["message"] in run.stderr.replace(case["file"], "")
    if case["objective"]:
        assert answer["objective"] == pytest.approx(float(case["objective"]))


@pytest.mark.parametrize("file", [case["file"] for case in EXPECTED if case["status"] != "error"])
def test_both_readers_give_an_equal_model(file):
    direct, through_pulp = (read_quietly(CASES / file, reader=reader, relax=True) for reader in ("direct", "pulp"))
    assert direct == through_pulp
    assert through_pulp.origin.reader == ("direct" if direct.objectives else "pulp")


@pytest.mark.parametrize("case", expectations(CASES.with_name("typed")), ids=lambda case: case["file"])
def test_a_typed_model_is_read_or_told_of(case):
    """`told` takes a warning, a refusal or the objective that the author meant; `quiet` an optimum with no warning."""
    run = CliRunner().invoke(
        main, ["solve", str(CASES.with_name("typed") / case["file"]), "--json", *case["flags"].split()]
    )
    answer = json.loads(run.stdout)
    is_reached = bool(case["objective"]) and answer["objective"] == pytest.approx(float(case["objective"]))
    is_told = bool(run.stderr) and case["message"] in run.stderr.replace(case["file"], "")
    if case["status"] == "told":
        assert is_reached or is_told
    elif case["status"] == "error":
        assert answer["status"] == "error" and is_told
    else:
        assert is_reached and (is_told if case["message"] else not run.stderr)
