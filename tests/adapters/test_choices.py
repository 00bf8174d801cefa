import inspect

import pytest

import formalsimplex as fs
from formalsimplex.adapters.choices import SOLVE_CHOICES, SOLVER_CHOICES, known_choices


def test_the_adapters_know_every_keyword_of_the_solver():
    assert set(SOLVER_CHOICES) == inspect.signature(fs.Solver).parameters.keys() - {"model", *SOLVE_CHOICES}
    assert set(SOLVE_CHOICES) == inspect.signature(fs.Solver.solve).parameters.keys() - {"self", *SOLVER_CHOICES}


@pytest.mark.parametrize(
    ("given", "ours"),
    [
        ({"solver": "ipm", "run_crossover": "off"}, {"barrier": True, "crossover": False}),
        ({"Method": 2, "Crossover": 0, "Cutoff": 5}, {"barrier": True, "crossover": False, "cutoff": 5}),
        ({"objective_bound": 3.5, "method": "dual"}, {"cutoff": 3.5, "method": "dual"}),
        ({"solver": "simplex", "run_crossover": "off", "objective_bound": float("inf")}, {"barrier": False}),
        ({"run_crossover": "off", "ranging": True}, {"ranging": True}),
        ({"solver": "ipm", "barrier": False}, {"barrier": False}),
    ],
)
def test_other_solvers_words_for_our_options(given, ours):
    assert known_choices(given) == ours


def test_an_option_that_tunes_another_solver_only_warns():
    tuning = dict.fromkeys(["mip", "maxiter", "max_iter", "BarConvTol", "solver", "output_flag"], 1)
    with pytest.warns(UserWarning, match="no effect: mip, maxiter"):
        assert known_choices(tuning | {"transmission_losses": False, "seed": 2, "rule": None}) == {"seed": 2}


@pytest.mark.parametrize("key", ["max", "maximise", "ModelSense", "infinite_bound", "extra_functionalty"])
def test_an_option_that_would_change_the_model_raises(key):
    for attempt in (
        lambda: known_choices({key: 1}),
        lambda: fs.linprog([1], options={key: 1}),
        lambda: fs.PulpSolver(options=[f"--{key}=1"]),
    ):
        with pytest.raises(ValueError, match=f"{key}' would change the model"):
            attempt()
