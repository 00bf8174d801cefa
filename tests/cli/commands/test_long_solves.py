"""`--no-crossover` and `--cutoff`: the flags, and the report of an answer that has no basis or no verdict."""

import csv
from pathlib import Path

import pytest

WITH_A_BASIS = "--ranging|--tableau|--steps|--textbook|--exact|--optima 2|--write-basis b|--write-tableau t.csv"


@pytest.mark.parametrize("flag", [*WITH_A_BASIS.split("|"), "--read-basis b", "--read-solution s", "--no-barrier"])
def test_what_needs_a_basis_is_refused_without_crossover(fsimplex, flag):
    outcome = fsimplex(f"solve diet.lp --no-crossover {flag}")
    assert outcome.exit_code == 2
    assert "--no-crossover" in outcome.stderr and flag.split()[0] in outcome.stderr


@pytest.mark.parametrize("value", ["nan", "inf", "-inf", "low"])
def test_a_cutoff_is_a_finite_number(fsimplex, value):
    outcome = fsimplex(f"solve diet.lp --cutoff {value}")
    assert outcome.exit_code == 2 and "--cutoff" in outcome.stderr


def test_an_optimum_with_no_basis_is_reported_and_written(fsimplex):
    outcome = fsimplex("solve - --no-crossover --write-solution answer.csv", input="max 2x + y\nx + y <= 4\nx - y <= 5")
    assert outcome.exit_code == 0 and "This point has no basis" in outcome.stdout and "tableau" not in outcome.stdout
    assert ["y", "0", "0", "inf", "-1"] in [line.split() for line in outcome.stdout.splitlines()]
    assert ["r2", "4", "-inf", "5", "1", "0", "not", "binding"] in [
        line.split() for line in outcome.stdout.splitlines()
    ]
    lines = list(csv.DictReader(Path("answer.csv").read_text().splitlines()))
    assert float(lines[0]["value"]) == pytest.approx(4) and {line["status"] for line in lines} == {""}


def test_a_cutoff_is_reported_with_its_bound(fsimplex):
    outcome = fsimplex("solve workshop.lp --cutoff 22 --write-solution answer.csv")
    assert outcome.exit_code == 5 and "Stopped at the cut-off" in outcome.stdout and "at most 21" in outcome.stdout
    assert "no optimum" in outcome.stderr
