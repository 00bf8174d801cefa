"""Pivots that someone else chooses."""

from fractions import Fraction

import numpy as np
from random_models import random_model

import formalsimplex as fs
from formalsimplex.model.model import sense_sign
from formalsimplex.textbook.rational.by_hand import HandCalculation
from formalsimplex.textbook.sheet import Sheet


def by_hints(work):
    for _ in range(300):
        if status := work.verdict() or work.proven_by((hint := work.hint()).chosen):
            return status
        work.take(work.ratio_test(hint.chosen))
    raise AssertionError("the hints lead nowhere")


def test_the_hints_lead_to_the_true_verdict_from_any_basis():
    seen = set()
    for seed in range(150):
        model, draw = random_model(seed), np.random.default_rng(seed)
        if model.rows + model.columns > 25:
            continue
        truth, work = fs.solve(model, exact=True), HandCalculation(model)
        for _ in range(seed % 4 if model.columns else 0):
            column = int(draw.choice(work.vertex.columns))
            if rows := sorted(work.vertex.edge(column)):
                work.take(work.exchange(column, int(draw.choice(rows))))
        assert by_hints(work) == truth.status, seed
        assert truth.status != "optimal" or sense_sign(model) * work.vertex.objective == truth.exact.objective
        seen.add(truth.status)
    assert seen == {"optimal", "infeasible", "unbounded"}


def test_the_hints_get_out_of_beales_cycle():
    rows = [[Fraction(1, 4), -8, -1, 9], [Fraction(1, 2), -12, Fraction(-1, 2), 3], [0, 0, 1, 0]]
    work = HandCalculation(fs.Model([-0.75, 20, -0.5, 6], rows, row_upper=[0, 0, 1]))
    assert by_hints(work) == "optimal" and work.vertex.objective == Fraction(-5, 4)
    assert work.history[6].statuses == work.history[0].statuses


def test_an_exchange_is_the_papers_pivot():
    model = fs.Model([3, 5], [[1, 7], [4, 2], [3, 2]], row_upper=[4, 12, 18], sense="maximize")
    work = HandCalculation(model)
    work.take(work.exchange(1, 4))
    expected = fs.Tableau.first(model, exact=True).pivot(2, 1)
    assert list(Sheet(model, work.vertex).whole_rows()) == expected.entries.tolist()
