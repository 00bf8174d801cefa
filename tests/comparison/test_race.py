import time

import pytest

import formalsimplex as fs
from formalsimplex.benchmark import timing
from formalsimplex.comparison import families
from formalsimplex.comparison.experiment import PUBLISHED
from formalsimplex.comparison.peers import PEERS, Finish, is_installed, run_highs
from formalsimplex.comparison.race import Heat, Outcome, agree, finish_of
from formalsimplex.comparison.standings import Mean, standings, total
from formalsimplex.model.model import Model
from formalsimplex.model.options import Options

MODELS = {
    "a maximum with a constant": (
        fs.Model([3, 5], [[1, 2], [3, 2]], row_upper=[8, 12], sense="maximize", offset=-1),
        20,
    ),
    "infeasible": (fs.Model([1, 1], [[1, 1], [1, 2]], [5, 0], [9, 1]), None),
    "unbounded": (fs.Model([-1, -1], [[1, -1]], row_upper=1), None),
}


@pytest.mark.parametrize("run", ["auto", *PEERS])
@pytest.mark.parametrize("name", MODELS)
def test_every_racer_speaks_of_the_same_model(run, name):
    if run in PEERS and not is_installed(run):
        pytest.skip(f"{run} is not installed")
    model, objective = MODELS[name]
    finish = finish_of(run, model, Options(), time.process_time)
    assert (finish.status, finish.objective) == (("optimal", pytest.approx(objective)) if objective else (name, None))


def test_agreement():
    assert agree([Finish("optimal", 1e6), Finish("optimal", 1e6 + 0.1), Finish("time_limit")])
    assert not agree([Finish("optimal", 1.0), Finish("optimal", 1.0001)])
    assert not agree([Finish("infeasible"), Finish("unbounded")])


def test_means_are_over_the_draws_that_every_run_ended():
    def outcome(size, seed, slow):
        return Outcome(Heat(size, seed), *size, {"slow": slow, "fast": Finish("optimal", 1.0, 10 * seed, 1.0)})

    stopped = Finish("time_limit", None, 999, 9.0)
    table = standings(
        [
            outcome((2, 3), 1, Finish("optimal", 1.0, 40, 2.0)),
            outcome((2, 3), 2, Finish("optimal", 1.0, 60, 4.0)),
            outcome((2, 3), 9, stopped),
            outcome((4, 6), 7, stopped),
        ]
    )
    assert [line.means for line in table] == [
        {"slow": Mean(50, 3), "fast": Mean(15, 1)},
        {"slow": "time_limit", "fast": Mean(70, 1)},
    ]
    assert total(table, "fast") == Mean(15, 1)


def test_the_published_figures_add_up_to_the_published_sums():
    sums = [sum(side) for table in PUBLISHED.values() for side in zip(*table.values(), strict=True)]
    assert sums == pytest.approx([11681, 3027, 174.89, 48.38])


def test_the_shifted_geometric_mean():
    assert timing.shifted_geometric_mean([0.0, 0.99]) == pytest.approx(0.09)


def test_short_solves_are_repeated_on_fresh_models_and_long_ones_are_not(monkeypatch):
    seconds = {"auto": iter([0.3, 0.1, 0.2]), "highs": iter([60.0])}
    monkeypatch.setattr(timing, "finish_of", lambda run, *_: Finish("optimal", 1.0, 1, next(seconds[run])))
    loads = []
    timed = timing.time_solves("m", lambda: loads.append(1) or families.klee_minty(1), ["auto", "highs"], 100)
    assert (timed.seconds("auto"), timed.seconds("highs"), len(loads), timed.is_sound()) == (0.1, 60.0, 3, True)


def test_highs_runs_after_another_use_with_more_threads():
    earlier = pytest.importorskip("highspy").Highs()
    earlier.resetGlobalScheduler(True)
    earlier.setOptionValue("output_flag", False)
    earlier.setOptionValue("threads", 2)
    earlier.run()
    assert run_highs(Model([1], [[1]], 1))[:2] == ("optimal", 1)
