"""The same source with nothing compiled, and without Cython.

There an entry of an array keeps its 8 or 32 bits in a sum, where C would widen it. So some models have more rows and
columns than 8 bits can count, and an overflow is an error.
"""

import json
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import formalsimplex as fs
from formalsimplex.base.build import NOTICE, SILENCER
from formalsimplex.benchmark.applications import application
from formalsimplex.comparison.families import paper, transport

INSTANCES = Path(__file__).parents[2] / "instances"
NEVER = 600  # Seconds after which a wait fails the test, so that it does not hang.
SOLVE_EACH = """
import json, pickle, sys, time
sys.modules["cython"] = None
import numpy as np
errstate = np.errstate
np.errstate = lambda **ways: errstate(**{"over": "warn", **ways})
import formalsimplex as fs
from formalsimplex.base.build import IS_COMPILED

assert not IS_COMPILED
for model, way in pickle.load(sys.stdin.buffer):
    began, result = time.process_time(), fs.solve(model, **way)
    answer = [result.status, result.objective, result.proof]
    print(json.dumps([answer, [stage.name for stage in result.stages], time.process_time() - began]))
"""


@pytest.fixture(scope="module")
def interpreted(tmp_path_factory):
    """Runs Python beside a copy of the source."""
    folder, compiled = tmp_path_factory.mktemp("interpreted"), shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(Path(fs.__file__).parent, folder / "formalsimplex", ignore=compiled)

    def run(*arguments, given=b"", silencer=""):
        command, environment = [sys.executable, "-W", "error", *arguments], {**os.environ, SILENCER: silencer}
        done = subprocess.run(command, input=given, cwd=folder, env=environment, capture_output=True, timeout=NEVER)
        assert done.returncode == 0, done.stderr.decode()
        return [json.loads(line) for line in done.stdout.splitlines()], done.stderr.decode().splitlines()

    return run


def stages_of_the_same_answers(interpreted, solves):
    found, errors = interpreted("-c", SOLVE_EACH, given=pickle.dumps(solves))
    assert errors == [NOTICE]
    for (answer, _, _), (model, way) in zip(found, solves, strict=True):
        expected = fs.solve(model, **way)
        objective = expected.objective and pytest.approx(expected.objective, rel=1e-9)
        assert answer == [expected.status, objective, expected.proof]
    return {name for _, stages, _ in found for name in stages}


def test_small_models_get_the_same_answers_in_every_way(interpreted):
    models = [*map(fs.read, sorted(INSTANCES.iterdir())), paper(20, 30), transport(8, 9)]
    methods, forms = ("primal", "formal", "dual"), ("dense", "sparse")
    ways = [{"method": method, "tableau_form": form, "presolve": True} for method in methods for form in forms]
    ways += [{}, {"barrier": True, "threads": 2}]
    stages_of_the_same_answers(interpreted, [(model, way) for model in models for way in ways])


def test_larger_models_get_the_same_answers_through_presolve_the_sparse_lu_the_tree_and_the_barrier(interpreted):
    energy, uncovered = application("energy_planning", 0, 0.002), application("set_cover", 0, 0.01)
    network = transport(3, 140)
    assert min(*energy.matrix.shape, *uncovered.matrix.shape, *network.matrix.shape) > 127
    ways = [{}, {"method": "primal"}, {"barrier": True}]
    solves = [(model, way) for model in (energy, uncovered) for way in ways] + [(network, {})]
    assert stages_of_the_same_answers(interpreted, solves) >= {"presolve", "simplex", "barrier", "crossover"}


def test_a_time_limit_is_kept(interpreted):
    """Without the limit, each would take minutes. Processor time does not depend on what else the machine is doing."""
    model = application("multicommodity_flow", 0, 0.1)
    solves = [(model, dict(way, time_limit=0.5, threads=1)) for way in ({}, {"barrier": True, "presolve": False})]
    for (status, _, _), _, seconds in interpreted("-c", SOLVE_EACH, given=pickle.dumps(solves))[0]:
        assert status == "time_limit" and seconds < 5


@pytest.mark.parametrize(("jobs", "silencer", "errors"), [("1", "", [NOTICE]), ("2", "", [NOTICE]), ("1", "1", [])])
def test_the_command_says_once_how_to_get_the_fast_build_and_its_json_stays_whole(interpreted, jobs, silencer, errors):
    files = [str(INSTANCES / name) for name in ("workshop.lp", "diet.lp")]
    answers, said = interpreted("-m", "formalsimplex", "solve", *files, "--json", "--jobs", jobs, silencer=silencer)
    assert ([answer["status"] for answer in answers], said) == (["optimal"] * 2, errors)
