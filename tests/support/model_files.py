"""What the tests of reading and writing share."""

import csv
import io
import re
from pathlib import Path

import numpy as np
import pytest

from formalsimplex import Model, ReadError
from formalsimplex.io.reading import read_quietly

CASES = Path(__file__).parents[1] / "io" / "cases"
INF = np.inf


def expectations(folder):
    with open(folder / "expected.tsv", encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def newly_typed():
    """Each model's name, what it should give, and its text."""
    text = CASES.with_name("newly_typed.txt").read_text("utf-8")
    return re.findall(r"(?ms)^==== (\S+) ([^\n]*)\n(.*?)(?=^====|\Z)", text)


def parse(text, **options):
    """The model of bytes, or of a text in which `|` breaks the line."""
    data = text if isinstance(text, bytes) else text.replace("|", "\n").encode()
    return read_quietly(io.BytesIO(data), **{"reader": "direct", "keep_integers": True, **options})


def refusal(text, **options):
    with pytest.raises(ReadError) as caught:
        parse(text, **options)
    return caught.value


def rows_of(model):
    """Each row as (lower, {column: coefficient}, upper)."""
    terms = ({n: v for n, v in zip(model.column_names, row, strict=True) if v} for row in model.matrix.toarray())
    return list(zip(model.row_lower, terms, model.row_upper, strict=True))


def bounds_of(model):
    return dict(zip(model.column_names, zip(model.lower, model.upper, strict=True), strict=True))


def only_warning(model):
    (warning,) = model.origin.warnings
    return warning


def random_model(seed, *, digits=None, sense=None, offset=True, rows=6, columns=8):
    """Feasible and bounded, with every kind of row and bound. `digits` rounds the numbers."""
    chance = np.random.default_rng(seed)

    def numbers(*shape):
        drawn = chance.uniform(0.1, 9, shape) * chance.choice((-1, 1), shape)
        return drawn if digits is None else drawn.round(digits)

    def around(centre, kinds):
        lower, upper = centre - abs(numbers(len(centre))), centre + abs(numbers(len(centre)))
        lower = np.select([kinds == 0, np.isin(kinds, (1, 4))], [centre, -INF], lower)
        upper = np.select([kinds == 0, np.isin(kinds, (2, 4))], [centre, INF], upper)
        return (lower, upper) if digits is None else (lower.round(2 * digits), upper.round(2 * digits))

    matrix, point = numbers(rows, columns) * (chance.random((rows, columns)) < 0.6), numbers(columns)
    lower, upper = around(point, chance.permutation(columns) % 5)
    row_lower, row_upper = around(matrix @ point, chance.permutation(rows) % 4)

    def price(low, high):  # Of a sign that these bounds allow, so that the dual is feasible.
        drawn = np.ceil(abs(numbers(len(low))))
        return drawn * np.where(np.isfinite(low), 1, np.where(np.isfinite(high), -1, 0))

    cost = matrix.T @ price(row_lower, row_upper) + price(lower, upper)
    cost = cost if digits is None else cost.round(digits)
    sense = sense or ("minimize", "maximize")[seed % 2]
    return Model(
        cost if sense == "minimize" else -cost,
        matrix,
        row_lower,
        row_upper,
        lower,
        upper,
        sense=sense,
        offset=numbers(1)[0] if offset else 0,
        name="sample",
    )
