import gzip

import numpy as np
import pytest
from click.testing import CliRunner
from model_files import CASES, INF, parse, random_model, rows_of

import formalsimplex as fs
from formalsimplex.cli.main import main
from formalsimplex.io.reading import read_quietly
from formalsimplex.io.writing import write_quietly

SUFFIXES = ("mps", "lp", "json")
ODD_NAMES = ["a b", "a_b", "a-b", "x[1]", "x(1)", "x_1_", "", " ", "1", "e1", "end", "free", "inf", "nano", "$x", "*x"]
ODD_NAMES += [
    "é",
    "e",
    "变",
    "量",
    "a\nb",
    "a:b",
    "'MARKER'",
    "RHS",
    "BND",
    "_obj_",
    "obj",
    "n" * 300,
    "n" * 301,
    "\udc80",
]


def written_and_read(model, path, **options):
    warnings = write_quietly(model, path, **options)
    return read_quietly(path, reader="direct", keep_integers=True), warnings


def assert_equivalent(model, other):
    """Equal but for names, split rows, and a constant that has become a fixed column."""
    size = model.columns
    for field in ("cost", "lower", "upper", "integer"):
        assert np.array_equal(getattr(model, field), getattr(other, field)[:size])
    assert (model.sense, model.offset) == (other.sense, other.offset + other.cost[size:] @ other.lower[size:])
    split = np.isfinite(model.row_lower) & np.isfinite(model.row_upper) & (model.row_lower != model.row_upper)
    copies = 1 + (split & (other.rows > model.rows))
    first, last = np.cumsum(copies) - copies, np.cumsum(copies) - 1
    assert np.array_equal(other.row_lower[first], model.row_lower)
    assert np.array_equal(other.row_upper[last], model.row_upper)
    assert np.array_equal(other.matrix.value, np.repeat(model.matrix.value, copies[model.matrix.row]))
    assert np.array_equal(np.unique(other.matrix.row), np.unique([first[model.matrix.row], last[model.matrix.row]]))


def awkward_model():
    """Free, empty and two-sided rows; unused, crossed and integer columns; numbers at the ends of a float's range."""
    return fs.Model(
        [0, 1e-300, -1e300, 1 / 3, 0, 0],
        [[1, 5e-324, 0, 0, 1, 0], [0] * 6, [0, -1, 2 / 3, 0, 0, 0], [0, 0, 1, 1, 0, 0]],
        [-INF, -1, -1, -1e10],
        [INF, INF, 1 + 2**-52, 0.1],
        [0, -INF, 0, 3, -INF, 0],
        [-1, -2, INF, 2, INF, INF],
        integer=[0, 1, 1, 0, 1, 0],
        sense="maximize",
        offset=-0.1,
    )


@pytest.mark.parametrize("model", [awkward_model(), fs.Model([], np.zeros((0, 0))), *map(random_model, range(10))])
def test_mps_gives_the_same_model_and_the_others_an_equivalent_one(model, tmp_path):
    assert written_and_read(model, tmp_path / "m.mps") == (model, [])
    for suffix in SUFFIXES:
        other, _ = written_and_read(model, tmp_path / f"m.{suffix}")
        assert_equivalent(model, other)
        assert other.origin.warnings == ()


@pytest.mark.parametrize("format", [*SUFFIXES, "fixed-mps"])
def test_names_are_changed_with_a_warning_and_never_collide(format, tmp_path):
    size = len(ODD_NAMES)
    model = fs.Model(range(size), np.eye(size), 1, upper=9, row_names=ODD_NAMES, column_names=ODD_NAMES)
    other, warnings = written_and_read(model.replace(objective_name="obj", name="a\nb"), tmp_path / "m", format=format)
    assert_equivalent(model, other)
    assert "cannot hold the name" in warnings[0]
    assert other.column_names[ODD_NAMES.index("a_b")] == "a_b"


def test_names_with_blanks_are_kept_by_fixed_mps(tmp_path):
    model = read_quietly(CASES / "spaces-in-names.mps")
    assert written_and_read(model, tmp_path / "m.mps")[0] == model
    assert written_and_read(model, tmp_path / "m.mps", format="free-mps")[0].column_names[0] == "OAK_12"
    assert written_and_read(model.replace(cost=[1 / 3, 1]), tmp_path / "m.mps")[0].cost[0] == 1 / 3


def test_fixed_mps_refuses_to_round_and_leaves_the_old_file(tmp_path):
    path = tmp_path / "m.mps"
    model = fs.Model([-0.1234567891, 1.2345678e-20], [[1, 1]], 1)
    write_quietly(model, path, format="fixed-mps")
    with pytest.raises(ValueError, match="too few"):
        write_quietly(model.replace(cost=[1 / 3, 1]), path, format="fixed-mps")
    assert read_quietly(path, format="fixed-mps") == model
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_row_with_crossed_sides_is_split(suffix, tmp_path):
    other, warnings = written_and_read(fs.Model([1], [[1]], 2, 1), tmp_path / f"m.{suffix}")
    assert rows_of(other) == [(2, {"x1": 1}, INF), (-INF, {"x1": 1}, 1)]
    assert "two-sided" in warnings[0]


@pytest.mark.parametrize(("suffix", "mark"), [("gz", b"\x1f\x8b"), ("bz2", b"BZh"), ("xz", b"\xfd7z")])
def test_a_packed_name_packs(suffix, mark, tmp_path):
    path, model = tmp_path / f"m.MPS.{suffix}", random_model(0)
    assert written_and_read(model, path)[0] == model
    assert path.read_bytes().startswith(mark)


def test_write_warns_and_needs_a_format(tmp_path):
    with pytest.warns(UserWarning, match="two-sided"):
        fs.write(random_model(0), tmp_path / "m.lp")
    with pytest.raises(ValueError, match="does not tell the format"):
        fs.write(random_model(0), tmp_path / "m.txt")


@pytest.mark.parametrize("name", ["afiro", "boeing2", "e226", "forplan", "recipe", "standgub"])
def test_netlib_survives_each_format(name, collections, tmp_path):
    model = read_quietly(collections / "netlib" / f"{name}.mps.gz", reader="direct")
    assert written_and_read(model, tmp_path / "m.mps")[0] == model
    for suffix in SUFFIXES:
        assert_equivalent(model, written_and_read(model, tmp_path / f"m.{suffix}")[0])


def convert(*arguments, **options):
    return CliRunner().invoke(main, ["convert", *map(str, arguments)], **options)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_convert_keeps_integers_unless_asked(suffix, tmp_path):
    out = tmp_path / f"m.{suffix}"
    assert convert(CASES / "integer-refused.mps", out).exit_code == 0
    assert read_quietly(out, keep_integers=True) == read_quietly(CASES / "integer-refused.mps", keep_integers=True)
    assert convert(CASES / "integer-refused.mps", out, "--relax", "--maximize").exit_code == 0
    assert read_quietly(out).sense == "maximize"


def test_convert_works_in_a_pipe_and_warns_once_on_standard_error():
    run = convert("-", "-", "--to", "lp", input=gzip.compress((CASES / "negative-upper.mps").read_bytes()))
    assert parse(run.stdout) == read_quietly(CASES / "negative-upper.mps")
    assert run.stderr.count("negative upper bound") == 1


def test_convert_fails_cleanly(tmp_path):
    source = tmp_path / "in.lp"
    source.write_text("min x end")
    for arguments, code, words in [
        ((CASES / "prose.lp", tmp_path / "m.mps"), 1, "prose.lp:1"),
        ((source, tmp_path / "absent" / "m.mps"), 1, "no folder"),
        ((source, tmp_path / "m.txt"), 2, "--to"),
        ((source, source), 2, "overwrite"),
        ((source, "m.lp", "--maximize", "--minimize"), 2, "--minimize"),
    ]:
        run = convert(*arguments)
        assert run.exit_code == code and words in run.stderr
    assert list(tmp_path.iterdir()) == [source]


def test_long_statements_go_on_over_indented_lines(tmp_path):
    model = random_model(0, rows=3, columns=60).replace(integer=True)
    assert_equivalent(model, written_and_read(model, tmp_path / "m.lp")[0])
    assert 90 < max(map(len, (tmp_path / "m.lp").read_text().splitlines())) <= 100


def test_a_tools_own_names_are_written(tmp_path):
    model = fs.Model([1], [[1]], 1)
    model = model.replace(origin=model.origin._replace(own_names=lambda _: (["need[0]"], ["make[0]"])))
    other, _ = written_and_read(model, tmp_path / "m.mps")
    assert (other.row_names, other.column_names) == (("need[0]",), ("make[0]",))
