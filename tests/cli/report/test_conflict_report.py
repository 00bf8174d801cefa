"""A long conflict in the report, and `--write-conflict`."""

import os

import numpy as np
import pytest

import formalsimplex as fs


def capped(names=lambda kind, hour: f"{kind}[{hour}]", hours=30):
    """Gas and coal must meet a demand in each hour, under a cap that allows a little less than gas alone."""
    each = np.eye(2 * hours)
    matrix = np.vstack((each, each[:hours] + each[hours:], np.repeat([1.0, 2.0], hours)))
    rows = [names(kind, hour) for kind in ("gas_min", "coal_min", "demand") for hour in range(hours)]
    lower, upper = [0] * 2 * hours + [1] * hours + [-np.inf], [np.inf] * 3 * hours + [hours - 0.5]
    fs.write(fs.Model(1, matrix, lower, upper, -np.inf, row_names=[*rows, "cap"]), "capped.mps")


def section(outcome):
    return outcome.stdout.partition("these cannot all hold\n")[2].partition("\n\nAdd")[0].splitlines()


def test_the_coupling_row_comes_first_and_the_rest_is_grouped(fsimplex):
    capped()
    lines = section(fsimplex("solve capped.mps --explain"))
    assert lines[0] == "This row couples the others:" and lines[1].startswith(
        "cap:  x1 + x2 + x3 + ... (57 more terms)"
    )
    groups = sorted(line.split()[:3] for line in lines[4:-2])
    assert groups == [["30", "rows", "coal_min*"], ["30", "rows", "demand*"]]
    assert lines[-1].startswith("61 rows and 0 bounds. The set is irreducible")


def test_all_lists_every_member_with_the_coupling_row_first(fsimplex):
    capped()
    lines = section(fsimplex("solve capped.mps --explain --all"))
    assert len(lines) == 62 and lines[0].startswith("cap:")


@pytest.mark.parametrize(
    ("names", "patterns"),
    [
        (lambda kind, hour: f"{kind}_{chr(0x3B1 + hour)}", ["coal_min_*", "demand_*"]),
        (lambda kind, hour: f"{chr(0x4E00 + hour)}{kind}", ["*", "*"]),  # Only their shapes tell these apart.
    ],
)
def test_names_with_no_index_make_few_groups(fsimplex, names, patterns):
    capped(names)
    assert sorted(line.split()[2] for line in section(fsimplex("solve capped.mps --explain"))[4:-2]) == patterns


@pytest.mark.parametrize("file", ["conflict.lp", "conflict.mps.gz"])
def test_the_written_conflict_is_infeasible_and_is_its_own_conflict(fsimplex, file):
    whole = fsimplex(f"solve infeasible.lp --json --write-conflict {file}")
    (part,) = fsimplex(f"solve {file} --json --explain").answers
    assert whole.exit_code == 3 and part["conflict"] == whole.answers[0]["conflict"]
    model = fs.read(file)
    bounds = np.concatenate((model.lower, model.upper, model.row_lower, model.row_upper))
    assert np.isfinite(bounds).sum() == len(part["conflict"]["members"]) and not model.cost.any()


def test_bounds_that_cross_are_written_too(fsimplex):
    fs.write(fs.Model([1, 1], [[1, 1]], 1, lower=[0, 3], upper=[1, 2]), "crossed.mps")
    fsimplex("solve crossed.mps --write-conflict conflict.mps")
    model = fs.read("conflict.mps")
    assert (model.column_names, model.lower[0], model.upper[0], model.rows) == (("x2",), 3, 2, 0)


def test_with_no_conflict_nothing_is_written(fsimplex):
    outcome = fsimplex("solve diet.lp --write-conflict conflict.lp")
    assert outcome.exit_code == 0 and "conflict.lp is not written" in outcome.stderr
    assert not os.path.exists("conflict.lp")


@pytest.mark.parametrize("file", ["conflict.png", "infeasible.lp"])
def test_a_file_that_cannot_be_meant_is_refused(fsimplex, file):
    assert fsimplex(f"solve infeasible.lp --write-conflict {file}").exit_code == 2


def test_held_rows_come_last_and_are_marked(fsimplex):
    outcome = fsimplex("solve infeasible.lp --explain --repair --hold oven --hold nothing")
    assert section(outcome)[2].startswith("oven:") and section(outcome)[2].endswith("<= 100  (held)")
    assert outcome.stderr.count("matches no row") == 1
