import pickle
import subprocess
import sys

import numpy as np
import pytest

import formalsimplex as fs

SHOP = {"c": [-3, -5], "A_ub": [[1, 2], [3, 2]], "b_ub": [8, 12]}


@pytest.fixture(scope="module")
def scipy():
    pytest.importorskip("scipy.optimize", reason="SciPy is the oracle of this test")
    return sys.modules["scipy"]


def assert_same_fields(ours, theirs):
    assert set(theirs) <= set(ours)
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    pairs = [(ours[key], theirs[key]) for key in ("x", "fun", "slack", "con")]
    for side in ("lower", "upper", "ineqlin", "eqlin"):
        pairs += [(ours[side][key], theirs[side][key]) for key in ("residual", "marginals")]
    for mine, expected in pairs:
        assert type(mine) is type(expected)
        assert mine == (expected if expected is None else pytest.approx(expected, abs=1e-7))


def test_every_field_is_scipys_for_every_verdict(scipy):
    statuses = set()
    for seed in range(120):
        rng = np.random.default_rng(seed)
        n, inequalities, equalities = 6, seed % 7, seed % 3
        form = [np.array, np.ndarray.tolist, scipy.sparse.csr_array, scipy.sparse.coo_matrix][seed % 4]
        kinds = [(0, None), (-1, 2), (None, 3), (None, None), (0.5, 0.5), (-np.inf, 1), (-2, 2)]
        arguments = {"c": rng.normal(size=n), "bounds": [kinds[k] for k in rng.integers(len(kinds), size=n)]}
        for kind, rows in (("ub", inequalities), ("eq", equalities)):
            if rows:
                arguments |= {f"A_{kind}": form(rng.normal(size=(rows, n))), f"b_{kind}": rng.normal(size=rows)}
        ours = fs.linprog(**arguments)
        assert_same_fields(ours, scipy.optimize.linprog(**arguments))
        statuses.add(ours.status)
    assert statuses == {0, 2, 3}


@pytest.mark.parametrize(
    "changes",
    [
        *({"bounds": bounds} for bounds in (None, [], [[]], (0, 1), [(0, 1)], [[0], [1]], np.array([[0, 1], [1, 2]]))),
        *({"bounds": bounds} for bounds in ((2, 1), (np.inf, None), (None, -np.inf), (None, None))),
        {"c": [[-3], [-5]], "b_ub": [[8], [12]]},
        {"c": -1, "A_ub": [[2]], "b_ub": 3},
        {"A_eq": np.zeros((0, 2)), "b_eq": []},
        {"method": "HiGHS-DS", "integrality": np.zeros(2), "options": {"presolve": False, "time_limit": 9}},
    ],
    ids=str,
)
def test_scipys_spellings_of_the_arguments(scipy, changes):
    assert_same_fields(fs.linprog(**SHOP | changes), scipy.optimize.linprog(**SHOP | changes))


@pytest.mark.parametrize(
    ("argument", "value"),
    [
        *(("c", value) for value in ([], None, [1, np.nan], [[1, 2], [3, 4]], ["a", "b"])),
        *(("A_ub", value) for value in ([1, 2], [[1], [2]], [[1, 2], [3]], [[1, np.nan], [1, 1]], [[1, None], [1, 1]])),
        *(("b_ub", value) for value in (None, [1], [1, np.nan], [1, np.inf], [1, -1e30])),
        ("b_eq", [1]),
        ("A_eq", [[1, 2, 3]]),
        *(("bounds", value) for value in ([(0, 1)] * 3, [(0, 1), (0,)], (0, 1, 2), 5, ("a", "b"))),
        ("method", "newton"),
        ("integrality", [0, 1]),
    ],
)
def test_a_bad_argument_is_named(argument, value):
    with pytest.raises(ValueError, match=f"^{argument} "):
        fs.linprog(**SHOP | {argument: value})


def test_a_limit_gives_status_one_and_no_point():
    answer = fs.linprog(**SHOP, options={"maxiter": 0})
    assert (answer.status, answer.success, answer.x, answer.nit) == (1, False, None, 0)


def test_nan_is_no_bound():
    answer = fs.linprog([1, -1], bounds=np.array([[-2, None], [None, 3]], float))
    assert (answer.fun, answer.x.tolist()) == (-5, [-2, 3])


def test_a_bad_option_warns_as_in_scipy_under_its_own_name():
    optimize = pytest.importorskip("scipy.optimize")
    with pytest.warns(optimize.OptimizeWarning, match="maxiter must be a whole number") as caught:
        assert fs.linprog(**SHOP, options={"maxiter": -1}).success
    assert caught[0].filename == __file__
    assert fs.linprog(**SHOP, options={"maxiter": 0}).status == 1


def test_what_has_no_effect_is_warned_of():
    with pytest.warns(UserWarning, match="no effect: tol"):
        fs.linprog(**SHOP, options={"tol": 1e-3})
    with pytest.warns(UserWarning, match="x0"):
        fs.linprog(**SHOP, x0=[0, 0, 0])


def test_x0_is_the_start_and_an_interior_method_is_the_barrier():
    cold = fs.linprog(**SHOP)
    for keywords, stage in (({"x0": cold.x}, "crossover"), ({"method": "highs-ipm"}, "barrier")):
        answer = fs.linprog(**SHOP, **keywords)
        assert answer.fun == pytest.approx(cold.fun)
        assert stage in [each.name for each in answer.result.stages]


def test_our_methods_rules_and_warm_starts_are_within_reach(capsys):
    first = fs.linprog(**SHOP, method="primal", options={"rule": "bland", "disp": True})
    assert (first.result.method, first.result.rule) == ("primal", "bland")
    assert "optimal, objective -21" in capsys.readouterr().out
    assert fs.linprog(**SHOP, options={"basis": first.result.basis}).nit == 0


def test_the_answer_prints_and_crosses_processes():
    answer = pickle.loads(pickle.dumps(fs.linprog(**SHOP)))
    assert answer.fun == answer["fun"] == pytest.approx(-21)
    assert "success: True" in repr(answer)


def test_scipy_is_not_needed():
    script = (
        "import sys; sys.modules['scipy'] = None; import formalsimplex as fs; print(fs.linprog([1], bounds=(2, 3)).fun)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "2.0\n"


def test_integers_are_accepted_where_their_bounds_fix_them():
    assert fs.linprog(**SHOP, bounds=[(0, None), (2, 2)], integrality=[0, 1]).fun == pytest.approx(-18)
    assert fs.linprog(**SHOP, integrality=1, options={"relax": True}).fun == pytest.approx(-21)
    for bounds, codes in (((0.5, 0.5), 1), ((2, 2), 2), ((2, 2), [1, 1, 1]), ((2, 2), 7)):
        with pytest.raises(ValueError, match=r"^integrality "):
            fs.linprog(**SHOP, bounds=bounds, integrality=codes)
