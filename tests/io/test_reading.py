"""What holds for any file: encodings, packing, detection, limits, errors and the arguments of `read`."""

import bz2
import gzip
import io
import itertools
import lzma
import os
import pickle
import subprocess
import sys
import tarfile
import tracemalloc
import zipfile

import pytest
from model_files import CASES, parse, refusal
from parser_fuzzing import WORDS, outcomes

import formalsimplex as fs
from formalsimplex.io.reading import read_quietly

SAMPLES = {
    name: (CASES / name).read_text().replace("TABLES", "TÄBLES").replace("tables", "täbles")
    for name in ("shop.mps", "spaces-in-names.mps", "shop.lp", "lp-solve-dialect.lp", "pulp3.json")
}
SAMPLES["page"] = "Week 3\nmax 3 chairs + 5 täbles\nwood: chairs + 2(täbles) <= 8\nchairs, täbles >= 0\n"
SAMPLES["table"] = "Name;chairs;täbles\nmax;3;5\nwood;0,5;1;<=;4\n"
SAVINGS = {
    **{encoding: lambda text, e=encoding: text.encode(e) for encoding in ("utf-8-sig", "utf-16", "utf-32", "cp1252")},
    **{encoding: lambda text, e=encoding: text.encode(e) for encoding in ("utf-16-le", "utf-16-be")},
    "utf-16-be with a mark": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "two encodings": lambda text: text.encode().replace(b"\xc3\xa4", b"\xe4", 1).replace(b"\xc3\x84", b"\xc4", 1),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text).replace("\n", " \t\n\n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "dos end of file": lambda text: text.encode() + b"\x1a",
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip twice": lambda text: gzip.compress(gzip.compress(text.encode())),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz of utf-16": lambda text: lzma.compress(text.encode("utf-16"), preset=0),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_however_it_is_saved_the_model_is_the_same(sample, saving):
    assert parse(SAVINGS[saving](SAMPLES[sample])) == parse(SAMPLES[sample])


@pytest.mark.parametrize("name", ["model", "model.txt", "model.lp", "model.mps", "model.json", "model.mps.gz"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_the_content_tells_the_format_whatever_the_name(sample, name, tmp_path):
    (tmp_path / name).write_bytes(SAMPLES[sample].encode())
    assert read_quietly(tmp_path / name, reader="direct") == parse(SAMPLES[sample])


def archive(kind):
    data = io.BytesIO()
    if kind == "zip":
        with zipfile.ZipFile(data, "w") as packed:
            packed.writestr("shop.lp", SAMPLES["shop.lp"])
    else:
        with tarfile.open(fileobj=data, mode="w:gz") as packed:
            packed.add(CASES / "shop.lp", "shop.lp")
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (gzip.compress(b""), "empty"),
        (bytes(range(256)), "binary"),
        (bytes(100), "binary"),
        (b"min x" + b" " * 2000 + b"\0", "zero byte"),
        (b"Dear colleague,", "no model"),
        (b"* only a comment", "no model"),
        (b"[1, 2]", "no model"),
        (archive("zip"), "zip"),
        (b"PK\x03\x04 xl/workbook.xml", "as CSV"),
        (archive("tar"), "tar"),
        (b"{\\rtf1 min x}", "RTF"),
        (gzip.compress(b"min x end")[:-6], "cut short"),
        (bz2.compress(b"min x end")[:-6], "cut short"),
        ("min x end".encode("utf-16")[:-1], "UTF-16"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_model_is_named(data, words):
    assert words in refusal(data).message


def test_a_missing_file_and_a_folder(tmp_path):
    for path, words in ((tmp_path / "absent.lp", "no such file"), (tmp_path, "folder")):
        with pytest.raises(fs.ReadError, match=words) as caught:
            fs.read(path)
        assert (caught.value.file, caught.value.line) == (str(path), None)


def test_an_error_shows_its_line_short_and_harmless():
    error = refusal("min|x|st|" + "x + " * 1000 + "\x1b[2J y + " + "x + " * 1000 + "x >= 1")
    first, excerpt = str(error).split("\n")
    assert first == f"<stream>:4: {error.message}"
    assert "?[2J y" in excerpt and len(excerpt) < 120 and "\x1b" not in str(error)
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


def test_a_text_past_the_limit_is_refused_without_being_read_to_its_end(monkeypatch):
    class Endless(io.RawIOBase):
        def read(self, size):
            return b" " * size

    monkeypatch.setenv("FSIMPLEX_MAX_MEGABYTES", "2")
    for source in (Endless(), io.BytesIO(gzip.compress(b" " * 1_000_000) * 1500)):
        with pytest.raises(fs.ReadError, match="limit of 2 MB"):
            fs.read(source)


def test_a_model_that_packs_unusually_well_is_read_whole():
    padded = SAMPLES["shop.lp"].replace("Subject", " " * 3_000_000 + "Subject")
    assert parse(gzip.compress(padded.encode())) == parse(SAMPLES["shop.lp"])


@pytest.mark.parametrize(
    "make",
    [
        lambda n: (
            "NAME|ROWS| N o|"
            + "".join(f" L c{j}|" for j in range(n))
            + "COLUMNS|"
            + "".join(f" x{j} o 1 c{j} 2.5|" for j in range(n))
            + "ENDATA"
        ),
        lambda n: "min x0 st " + "".join(f"c{j}: x{j} + 2.5 x{j + 1} >= 1 " for j in range(n)) + "end",
        lambda n: "max x0 s.t. " + ", ".join(f"x{j} + 2.5(x{j + 1}) <= 1" for j in range(n)),
        lambda n: ",x,y|max,1,1|" + "".join(f"c{j},1,2.5,<=,{j}|" for j in range(n)),
    ],
    ids=["mps", "lp on one line", "textbook on one line", "table"],
)
def test_memory_grows_in_line_with_the_file(make):
    peaks = []
    for size in (10, 150, 1200):  # The first run pays for the imports.
        text = make(size)
        tracemalloc.start()
        assert parse(text).rows == size
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 10 * peaks[1]


def test_read_warns_at_the_callers_line_and_keeps_the_warnings():
    with pytest.warns(UserWarning, match="CHAIRS") as caught:
        model = fs.read(CASES / "negative-upper.mps")
    assert [(str(warning.message), warning.filename) for warning in caught] == [(model.origin.warnings[0], __file__)]


def test_integers_that_their_bounds_fix_are_no_obstacle():
    text = "max|x + y + z|st|x + y + z <= 9|bounds|x = 2|y = {}|general|x|y|end"
    model = parse(text.format(1), keep_integers=False)
    assert not model.origin.relaxed and fs.solve(model).objective == 9
    error = refusal(text.format(1.5), keep_integers=False)
    assert error.line == 10 and "'y'" in error.message and "--relax" in error.message


def test_sense_and_relax():
    model = fs.read(CASES / "integer-refused.lp", sense="minimize", relax=True)
    assert (model.sense, model.integer.any(), model.origin.relaxed) == ("minimize", False, True)
    assert not fs.read(CASES / "shop.lp", relax=True).origin.relaxed


@pytest.mark.parametrize("argument", ["format", "reader", "sense"])
def test_a_wrong_choice_lists_the_right_ones(argument):
    with pytest.raises(ValueError, match=f"{argument} must be one of"):
        fs.read(CASES / "shop.lp", **{argument: "other"})


def test_the_default_reader_follows_the_size_and_the_environment(monkeypatch):
    small = SAMPLES["shop.lp"]
    monkeypatch.delenv("FSIMPLEX_READER", raising=False)
    assert fs.read(io.StringIO(small)).origin.reader == "pulp"
    assert fs.read(io.StringIO(small + " " * 250_000)).origin.reader == "direct"
    monkeypatch.setenv("FSIMPLEX_READER", "direct")
    assert fs.read(io.StringIO(small)).origin.reader == "direct"
    assert fs.read(io.StringIO(small), reader="pulp").origin.reader == "pulp"
    monkeypatch.setenv("FSIMPLEX_READER", "other")
    with pytest.raises(fs.ReadError, match="FSIMPLEX_READER"):
        fs.read(io.StringIO(small))


def test_the_direct_reader_takes_a_pipe_and_imports_nothing_heavy():
    code = (
        "import sys, formalsimplex as fs; model = fs.read('-', reader='direct');"
        "print(model.origin.file, model.rows, *{'pulp', 'rich', 'fractions', 'decimal'} & set(sys.modules))"
    )
    packed = gzip.compress((CASES / "shop.mps").read_bytes())
    run = subprocess.run([sys.executable, "-c", code], input=packed, capture_output=True, check=True)
    assert os.fsdecode(run.stdout).split() == ["<stdin>", "2"]


@pytest.mark.parametrize("parser", WORDS)
def test_a_damaged_file_gives_a_model_or_a_read_error(parser):
    assert set(itertools.islice(outcomes(parser, seed=0), 1000)) == {True, False}
