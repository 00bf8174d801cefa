"""Random models across every setting. FSIMPLEX_CAMPAIGN sets how many, and FSIMPLEX_CAMPAIGN_START the first seed."""

import itertools
import os
from collections import Counter

import numpy as np
import pytest
from judges import TOLERANCE, highs_verdict, is_proven, is_proven_exactly
from random_models import KINDS, random_model

import formalsimplex as fs
from formalsimplex.model.options import METHODS, RULES

START = int(os.environ.get("FSIMPLEX_CAMPAIGN_START", "0"))
SEEDS = range(START, START + int(os.environ.get("FSIMPLEX_CAMPAIGN", "800")))
PATHS = ({}, {"presolve": True}, {"presolve": False}, {"textbook": True})
SETTINGS = [
    {"method": method, "rule": rule, "tableau_form": form, **path}
    for method, rule, form, path in itertools.product(METHODS, RULES, ("dense", "sparse"), PATHS)
]
ITERATION_LIMIT = 20_000  # A hundred times what these models need: a cycle fails instead of hanging.


def settings_of(seed):
    return SETTINGS[np.random.default_rng([seed, 1]).integers(len(SETTINGS))]


def agrees(result, status, objective):
    if result.status != status:
        return False
    return status != "optimal" or result.objective == pytest.approx(objective, rel=TOLERANCE, abs=TOLERANCE)


def fault_of(seed):
    model = random_model(seed)
    result = fs.solve(model, seed=seed, iteration_limit=ITERATION_LIMIT, **settings_of(seed))
    if not is_proven(result):
        return f"{result.status} is not proven {result.warnings}"
    if agrees(result, *highs_verdict(model)):
        return None
    truth = fs.solve(model, exact=True)
    if not is_proven_exactly(truth):
        return "the exact answer is not proven"
    if not agrees(result, truth.status, truth.objective):
        return f"{result.status} {result.objective}, but exactly {truth.status} {truth.objective}"
    return None


@pytest.mark.parametrize("kind", KINDS)
def test_every_answer_is_proven_and_agrees_with_highs_or_exact_arithmetic(kind):
    seeds = [seed for seed in SEEDS if KINDS[seed % len(KINDS)] == kind]
    faults = [f"seed {seed}, {settings_of(seed)}: {fault}" for seed in seeds if (fault := fault_of(seed))]
    assert not faults, "\n".join(faults)


def test_every_kind_has_models_of_every_verdict():
    verdicts = Counter((model.name, highs_verdict(model)[0]) for model in map(random_model, range(400)))
    assert all(verdicts[kind, status] for kind in KINDS for status in ("optimal", "infeasible", "unbounded"))
