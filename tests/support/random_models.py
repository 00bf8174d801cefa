"""Seeded small models of every awkward kind. All numbers are short decimals, so exact arithmetic can judge them."""

import numpy as np

from formalsimplex import Model

KINDS = ("plain", "degenerate", "rank-deficient", "badly-scaled", "free-and-fixed", "ranges", "empty", "mixed")
WIDEST_SCALE = 4  # Rows, columns and the objective are each scaled by up to this power of ten, either way.


def random_model(seed):
    """The model of this seed, whose name is its kind. Most have a known feasible point, and many a known dual one."""
    rng = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    traits = {trait for trait in KINDS if rng.random() < 0.5} if kind == "mixed" else {kind}
    rows, columns = rng.integers(1, rng.choice([5, 12, 30]), 2, endpoint=True)
    matrix = _matrix(rng, rows, columns, traits)
    room = 1 if "degenerate" in traits else 6
    x = rng.integers(0, room, columns, endpoint=True)
    # Shares of: lower only, upper only, both, equal, neither.
    column_sides = [3, 1, 2, 2, 3] if "free-and-fixed" in traits else [14, 1, 3, 0, 0]
    row_sides = [1, 1, 6, 1, 1] if "ranges" in traits else [3, 3, 0, 6 if "rank-deficient" in traits else 1, 0]
    lower, upper = _bounds(rng, x, room, column_sides)
    row_lower, row_upper = _bounds(rng, matrix @ x, room, row_sides)
    if rng.random() < 0.3:
        shift = rng.integers(-20, 21, rows) * (rng.random(rows) < 0.4)
        row_lower, row_upper = row_lower + shift, row_upper + shift
    cost = rng.integers(-room, room, columns, endpoint=True)
    if rng.random() < 0.6:
        cost = _prices(rng, row_lower, row_upper, room) @ matrix + _prices(rng, lower, upper, room)

    widest = WIDEST_SCALE * ("badly-scaled" in traits)
    row_power, column_power, cost_power = (rng.integers(-widest, widest + 1, size) for size in (rows, columns, 1))
    sense = rng.choice(["minimize", "maximize"])
    return Model(
        _shifted(cost if sense == "minimize" else -cost, column_power + cost_power),
        _shifted(matrix, row_power[:, None] + column_power),
        _shifted(row_lower, row_power),
        _shifted(row_upper, row_power),
        _shifted(lower, -column_power),
        _shifted(upper, -column_power),
        sense=str(sense),
        offset=rng.choice([0, 0, 7]),
        name=kind,
    )


def _matrix(rng, rows, columns, traits):
    largest = 1 if "degenerate" in traits else 9
    density = rng.choice([0.15, 0.4, 1.0])
    matrix = rng.integers(-largest, largest + 1, (rows, columns)) * (rng.random((rows, columns)) < density)
    if "rank-deficient" in traits:
        for lines in (matrix, matrix.T):
            for _ in range(1 + len(lines) // 3):
                target, first, second = rng.integers(len(lines), size=3)
                lines[target] = rng.choice([-2, -1, 1, 3]) * lines[first] + rng.integers(-1, 2) * lines[second]
    if "empty" in traits:
        matrix[rng.random(rows) < 0.3] = 0
        matrix[:, rng.random(columns) < 0.3] = 0
    return matrix


def _bounds(rng, values, room, shares):
    sides = rng.choice(len(shares), len(values), p=np.divide(shares, sum(shares)))
    below, above = rng.integers(0, room, (2, len(values)), endpoint=True) * (sides != 3)
    return np.where(np.isin(sides, (1, 4)), -np.inf, values - below), np.where(sides % 4 == 0, np.inf, values + above)


def _prices(rng, lower, upper, room):
    """Prices of the signs that the bounds allow."""
    price = rng.integers(-room, room, len(lower), endpoint=True)
    return price * np.isfinite(np.where(price > 0, lower, upper))


def _shifted(values, powers):
    """Move the decimal point, with one correct rounding."""
    return np.where(powers < 0, values / 10.0 ** np.abs(powers), values * 10.0 ** np.abs(powers))
