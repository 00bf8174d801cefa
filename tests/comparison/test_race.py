import time
from itertools import count
from math import inf

import numpy as np
import pytest

import formalsimplex as fs
from formalsimplex.benchmark import timing
from formalsimplex.comparison import families
from formalsimplex.comparison.experiment import PUBLISHED
from formalsimplex.comparison.peers import PEERS, Finish, is_installed, run_highs
from formalsimplex.comparison.race import Conditions, Heat, Outcome, agree, finish_of
from formalsimplex.comparison.racers import racers_of
from formalsimplex.comparison.standings import Cost, costs_by_run, ratios_to_best, standings, total
from formalsimplex.comparison.tables import KINDS, tables
from formalsimplex.model.model import Model
from formalsimplex.model.options import RULES, Options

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


def table_of(pairs, **limits):
    """Each pair is how a slow and a fast run ended on a model of its own."""
    conditions = Conditions(racers_of(["slow=dual", "fast=formal"]), **limits)
    outcomes = [
        Outcome(Heat(f"m{k}", 0), 1, 1, {"slow": slow, "fast": fast}, ("slow: why",) * (slow.status == "error"))
        for k, (slow, fast) in enumerate(pairs)
    ]
    return standings(outcomes, conditions), conditions


def optimal(iterations, seconds=1.0, objective=1.0):
    return Finish("optimal", objective, iterations, seconds)


@pytest.mark.parametrize(
    ("status", "counted"), [("time_limit", (7, 9)), ("iteration_limit", (500, 3)), ("numerical_failure", (500, 9))]
)
def test_a_run_with_no_verdict_counts_at_its_limit(status, counted):
    pairs = [(optimal(40, 2), optimal(10)), (Finish(status, None, 7, 3.0), optimal(20))]
    table, _ = table_of(pairs, time_limit=9, iteration_limit=500)
    assert total(table, "slow") == Cost(40 + counted[0], 2 + counted[1], True)
    assert total(table, "fast") == Cost(30, 2, False)


def test_an_error_or_a_disagreement_stays_out_of_the_sums():
    table, _ = table_of([(optimal(4), optimal(1)), (Finish("error"), optimal(20)), (optimal(5, 1, 2.0), optimal(30))])
    assert (total(table, "slow"), total(table, "fast")) == (Cost(4, 1), Cost(1, 1))
    assert [line.mean("slow") for line in table] == [Cost(4, 1), None, Cost(5, 1)]


def test_profiles_wins_and_geometric_means():
    stopped = Finish("time_limit", None, 0, 5.0)
    pairs = [(optimal(90), optimal(30)), (optimal(0), optimal(0)), (stopped, optimal(10)), (stopped, stopped)]
    table, conditions = table_of([[f._replace(**dict.fromkeys(KINDS.values(), 0)) for f in pair] for pair in pairs])
    ratios = ratios_to_best(costs_by_run(table, conditions), "iterations")
    assert ratios == {"slow": [3, 1, inf, inf], "fast": [1, 1, 1, inf]}
    means, _, summary, _ = tables(table, conditions)
    assert [row[3] for row in means.rows] == ["3.00", "-", ">0.00", "-", "-"]
    slow, fast = (100 * 10 * 10 * 10) ** 0.25 - 10, (40 * 10 * 20 * 10) ** 0.25 - 10
    assert [row[:4] for row in summary.rows] == [
        ["slow", "2 of 4", f">{slow:.1f}", "1"],
        ["fast", "3 of 4", f">{fast:.1f}", "3"],
    ]


def test_the_time_limit_goes_by_the_clock_of_the_race():
    model, options = families.paper(30, 45), Options(time_limit=1e-9)
    assert finish_of("formal", model, options, lambda: 0.0).status == "optimal"
    assert finish_of("formal", model, options._replace(time_limit=5), count(step=10).__next__).status == "time_limit"


@pytest.mark.parametrize("run", ["formal", *PEERS])
def test_every_racer_stops_at_the_iteration_limit(run):
    if run in PEERS and not is_installed(run):
        pytest.skip(f"{run} is not installed")
    finish = finish_of(run, families.paper(30, 45), Options(iteration_limit=3), time.process_time)
    assert (finish.status, finish.iterations) == ("iteration_limit", 3)


def pivots_by_method(models, rule, **options):
    runs = fs.compare(models, [f"dual:{rule}", f"formal:{rule}"], **options).runs
    assert all(record["status"] == "optimal" for record in runs)
    return [[record["iterations"] for record in runs[side::2]] for side in (0, 1)]


@pytest.mark.parametrize("rule", RULES)
def test_theorem_2_1_holds_in_a_race_on_files(collections, rule):
    names = ("afiro", "boeing2", "fit1d", "kb2", "recipe", "vtpbase")  # All but the first have bounds to flip.
    dual, formal = pivots_by_method([collections / "netlib" / f"{name}.mps.gz" for name in names], rule)
    assert dual == formal


def test_only_at_its_best_does_the_formal_method_flip_bounds_or_sift():
    rng = np.random.default_rng(0)
    wide = fs.Model(rng.random(10_000), rng.random((2, 10_000)), row_lower=[20, 30], upper=1)
    dual, formal = pivots_by_method(wide, "dantzig")
    assert dual == formal
    dual, formal = pivots_by_method(wide, "dantzig", presolve=True)
    assert dual[0] > 2 * formal[0]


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
