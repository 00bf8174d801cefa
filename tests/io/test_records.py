import os
import subprocess
import sys

import numpy as np
import pytest

import formalsimplex as fs

UNUSABLE = {
    "masked": np.ma.array([1.0, 5.0], mask=[False, True]),
    "complex": np.array([1 + 1j, 2]),
    "too large": np.array([10**400, 1]),
}


@pytest.mark.parametrize("cause", UNUSABLE)
@pytest.mark.parametrize(
    "use",
    [
        lambda numbers: fs.Model(numbers, [[1, 1]]),
        lambda numbers: fs.Model([1, 1], numbers.reshape(1, 2)),
        lambda numbers: fs.Model([1, 1], [[1, 1]], upper=numbers),
        lambda numbers: fs.linprog(numbers),
        lambda numbers: fs.linprog([1, 1], numbers.reshape(1, 2), [1]),
    ],
)
def test_numbers_that_floats_would_change_are_refused(use, cause):
    with pytest.raises(ValueError, match=cause):
        use(UNUSABLE[cause])


def test_a_model_copies_its_numbers_and_takes_an_empty_mask():
    cost = np.array([1.0, 2.0])
    model = fs.Model(cost, np.ma.array([[1, 1]]))
    cost[0] = 9
    assert model == fs.Model([1, 2], [[1, 1]])


def test_arguments_of_the_wrong_kind_are_named():
    model = fs.Model([1], [[1]])
    with pytest.raises(ValueError, match="must be strings"):
        model.replace(name=None)
    with pytest.raises(TypeError, match="must be a Model, not str"):
        fs.Tableau.first("model.lp")
    with pytest.raises(TypeError, match="what solve returns, not Model"):
        fs.Tableau.final(model)


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="descriptors have no paths here")
def test_writing_to_redirected_output_keeps_the_rest_of_it(tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    program = "import formalsimplex as f; print('before'); f.write(f.Model([1], [[1]], 1), '/dev/fd/1', format='lp')"
    with log.open("a") as output:
        subprocess.run([sys.executable, "-c", f"{program}; print('after')"], stdout=output, check=True)
    lines = log.read_text().splitlines()
    assert lines[:3] + lines[-2:] == ["earlier", "before", "Minimize", "End", "after"]
