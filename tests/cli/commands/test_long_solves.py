"""`--no-crossover` and `--cutoff`: the flags, and the report of an answer that has no basis or no verdict."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

from formalsimplex.cli import attempt
from formalsimplex.model.result import Status

WITH_A_BASIS = "--ranging|--tableau|--steps|--textbook|--exact|--optima 2|--write-basis b|--write-tableau t.csv"


@pytest.fixture
def answering(monkeypatch):
    """Makes each solve end as a plain one does, but for these fields. Gives the options that the solves got."""
    real, asked = attempt.solve_with, []

    def patch(**fields):
        def solve(model, options):
            asked.append(options)
            return replace(real(model, options._replace(crossover=True, cutoff=None)), **fields)

        monkeypatch.setattr(attempt, "solve_with", solve)
        return asked

    return patch


@pytest.mark.parametrize("flag", [*WITH_A_BASIS.split("|"), "--read-basis b", "--read-solution s", "--no-barrier"])
def test_what_needs_a_basis_is_refused_without_crossover(fsimplex, flag):
    outcome = fsimplex(f"solve diet.lp --no-crossover {flag}")
    assert outcome.exit_code == 2
    assert "--no-crossover" in outcome.stderr and flag.split()[0] in outcome.stderr


@pytest.mark.parametrize("value", ["nan", "inf", "-inf", "low"])
def test_a_cutoff_is_a_finite_number(fsimplex, value):
    outcome = fsimplex(f"solve diet.lp --cutoff {value}")
    assert outcome.exit_code == 2 and "--cutoff" in outcome.stderr


def test_an_optimum_with_no_basis_is_reported_and_written(fsimplex, answering):
    asked = answering(basis=None, _header=None)
    outcome = fsimplex("solve workshop.lp --no-crossover --write-solution answer.csv")
    assert outcome.exit_code == 0 and asked[0].crossover is False
    assert "This point has no basis" in outcome.stdout and "tableau" not in outcome.stdout
    lines = list(csv.DictReader(Path("answer.csv").read_text().splitlines()))
    assert [(line["value"], line["status"]) for line in lines[:2]] == [("2", ""), ("3", "")]


def test_a_cutoff_is_reported_with_its_bound(fsimplex, answering):
    asked = answering(status=Status.CUTOFF, proof=None, _bound=21.5)
    outcome = fsimplex("solve workshop.lp --cutoff 22 --write-solution answer.csv")
    assert outcome.exit_code == 5 and (asked[0].cutoff, asked[0].crossover) == (22, True)
    assert "Stopped at the cut-off" in outcome.stdout and "at most 21.5" in outcome.stdout
    assert "no optimum" in outcome.stderr
