"""Awkward models against the exact truth, across methods and presolve.

python tests/support/awkward_campaign.py COUNT [FIRST]
"""

import itertools
import sys
from collections import Counter
from fractions import Fraction

import numpy as np
from awkward import FAMILIES, case

import formalsimplex as fs
from formalsimplex.model.decimals import exact_numbers
from formalsimplex.proof.exact import ExactSystem

HARDEST = ("tiny_wide", "blends", "wide_entries")
ORDER = [*HARDEST * 16, *(name for name in FAMILIES if name not in HARDEST)]
WAYS = [{}, {"method": "formal", "rule": "steepest-edge"}, {"method": "primal"}, {"method": "dual"}]
WAYS.append({"barrier": True})
SETTINGS = [{**way, "presolve": presolve} for way, presolve in itertools.product(WAYS, (None, True, False))]
ITERATION_LIMIT = 200_000  # An endless solve fails instead of hanging.
FINE = ("right", "rounded data", "truth changes within 1e-12")


def model_of(number):
    return fs.Model(*case(ORDER[number % len(ORDER)], number)[:6])


def agrees(one, other):
    if one.status != other.status:
        return False
    return one.status != "optimal" or abs(one.objective - other.objective) <= 1e-6 * abs(other.objective) + 1e-9


def is_proven_exactly(result):
    system, exact = ExactSystem(result.model), result.exact
    if result.status == "optimal":
        return not system.optimum_fault(exact.x, exact.duals) and system.objective(exact.x) == exact.objective
    if result.status == "unbounded":
        return not system.ray_fault(exact.x, exact.certificate)
    return result.status == "infeasible" and not system.farkas_fault(exact.certificate)


def moved(model, share, signs):
    """Each number times `1 + share * sign`, exactly. `signs` gives them for a field and its numbers."""
    numbers, fields = exact_numbers(model), {}
    for field in ("cost", "matrix", "row_lower", "row_upper", "lower", "upper"):
        old, absent = getattr(numbers, field), -np.inf if "lower" in field else np.inf
        pairs = zip(old, signs(field, old), strict=True)
        fields[field] = [absent if number is None else number * (1 + share * int(sign)) for number, sign in pairs]
    table = np.zeros(model.matrix.shape, object)
    table[model.matrix.row, model.matrix.entry_columns()] = fields.pop("matrix")
    return fs.Model(matrix=table, **fields)


def outward(field, numbers):
    way = -1 if "lower" in field else 1 if "upper" in field else 0
    return [way * (1 if number and number > 0 else -1) for number in numbers]


def neighbours(model, seed):
    """Models whose every number is within 1e-12 of this one's. An equality's two sides move together."""
    share = Fraction(1, 10**12)
    yield moved(model, share, outward)
    for k in range(40):

        def signs(field, numbers, k=k):
            stream = {"cost": 0, "matrix": 1, "row_lower": 2, "row_upper": 2, "lower": 3, "upper": 3}[field]
            return np.random.default_rng([seed, k, stream]).choice([-1, 1], len(numbers))

        yield moved(model, share, signs)


def outcome(number):
    """What became of one model, and the level of its proof."""
    model = model_of(number)
    settings = SETTINGS[np.random.default_rng(number).integers(len(SETTINGS))]
    result, truth = fs.solve(model, iteration_limit=ITERATION_LIMIT, **settings), fs.solve(model, exact=True)
    if not is_proven_exactly(truth):
        return "the exact answer is not proven", result.proof
    if result.proof is None:
        return f"no verdict: {result.status}", None
    if agrees(result, truth):
        return "right", result.proof
    if truth.status == "infeasible" and any("rounding" in warning for warning in result.warnings):
        loose = fs.solve(moved(model, Fraction(1001, 10**12), outward), exact=True)
        return "rounded data" if loose.status == result.status else "wrongly taken for rounded data", result.proof
    if any(not agrees(fs.solve(near, exact=True), truth) for near in neighbours(model, number)):
        return "truth changes within 1e-12", result.proof
    return f"{result.status} {result.objective}, but exactly {truth.status} {truth.objective}", result.proof


def main(count, first=0):
    tally = Counter()
    for number in range(first, first + count):
        found = outcome(number)
        tally[found if found[0] in FINE else "FAULT"] += 1
        if found[0] not in FINE:
            print(number, ORDER[number % len(ORDER)], *found, flush=True)
    print(*sorted(tally.items(), key=str), sep="\n")
    return "FAULT" in tally


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
