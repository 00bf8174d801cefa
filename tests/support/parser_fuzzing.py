"""Damage the files of models, points and bases at random, and require that only such a thing or a ReadError comes out.

The tests run a little of this, and docs/architecture.md says how to run more.
"""

import argparse
import bz2
import gzip
import io
import itertools
import lzma
import random
import re
import sys
import time

from model_files import CASES, newly_typed
from solution_files import BASES, FILES, MODEL, point_of

from formalsimplex import ReadError, read_basis, solve
from formalsimplex.audit.point import audit_point
from formalsimplex.io.reading import read_quietly
from formalsimplex.model.decimals import exact_numbers

NUMBERS = (
    "0 -0 1 -1 .5 5. . 1e 1e+ 1e30 -1e30 1e308 1e999 1e-320 1e-999 1D3 inf -inf nan 0.1 1,5 0.12345678901234567891"
)
WORDS = {
    "mps": "NAME ROWS COLUMNS RHS RANGES BOUNDS ENDATA OBJSENSE OBJNAME MAX QUADOBJ N L G E UP LO FX FR MI PL BV LI UI "
    "SC 'MARKER' 'INTORG' 'INTEND' $ * WOOD CHAIRS PROFIT BND",
    "cplex-lp": "min max st Subject To bounds free end bin gen semi sos lazy constraints + - * ^ / < <= >= = =< : :: "
    "[ ] ( ) \\ -> x y e c: ≤ −",  # noqa: RUF001
    "lp-solve": "max: min: ; , int bin free sec sos2 + - * < <= >= = : /* */ // x y R1: c: [ ]",
    "textbook": "max min z = subject to st and where , ; : ( ) [ ] + - * / ^ <= >= < ... x y x1 xi e E free "
    "integer all for i end Bounds GIN SUB 1. a) % $ # ! \u2208 \u211d \u00bd \u2022 1,200 1.200 3E+2 ->",
    "table": ', ; \t " <= >= = max min lower upper integer total none x - % $ (1) 1/2 1.200 \u2264',
    "json": '{ } [ ] , : null true "name" "value" "sense" "cat" "Binary" "x" "\\ud800" NaN Infinity "sos1" []',
    "point": 'x y z x\u2081 wood obj c0 = , ; : " # ** / < > { } [ ] name value kind row price sep= Columns Rows Index',
    "basis": "x y wood # Columns Rows Valid None HiGHS v1 v2 2 3 4 XU XL UL BS NAME ENDATA",
}
EXTRA_SEEDS = {
    "mps": [
        b"NAME x\nOBJNAME\n p\nROWS\n N o\n N p\n E e\n G g\nCOLUMNS\n M 'MARKER' 'INTORG'\n x p 1 e 0.1 $ c\n"
        b" M 'MARKER' 'INTEND'\n y g 2/3 e 1\nRHS\n A e 0.1 p 2\n B g 1\nRANGES\n R e -0.2 g 1e30\n"
        b"BOUNDS\n UP B x -1\n MI B y\n BV B x\n LI x 1\nENDATA\n"
    ],
    "cplex-lp": [
        b"\\Problem name: p\nmax o: 0.1 x + 0.2 x - y + 3\nst\n 2 <= x + y + 1 <= 5\n x >= 2 y - 1\n -x + y <= 3"
        b" y >= 1\n e: >= -1\nbounds\n -inf <= x <= 4 y free z = 2\nbin\n z\ngen\n x\nsemi\nend\n",
        b"\\ LP format - for model browsing.\nMaximize\n  1 + 3 2 - a*b + 5 Constant\nSubject To\n"
        b" c<1: 1 + 2 a*b <= 4\nLazy Constraints 2\n c<1: 3 2 >= -1\n"
        b"Bounds\n 1 <= 5\n 1 <= 2 <= 3\n Constant = 1\nGenerals\n 1\nEnd\n",
    ],
    "lp-solve": [
        b"min: 0.1x + 0.2x - y 3; // c\nc: 2 <= x + y <= 5;\nd: 3 x >= 2 y + 1;\nd: <= 9;\n-3 x >= -10; 1 <= z <= 2;\n"
        b"y >= -1e30; w + z = 1;\nint x, y;\nbin z;\nfree w;\n"
    ],
    "textbook": [text.encode() for name, _, text in newly_typed() if not name.startswith("sheet")],
    "table": [text.encode() for name, _, text in newly_typed() if name.startswith("sheet")]
    + [b",x,y,,\nmin,1,2,,\na,1,,>=,1\nlower,none,1,,\nupper,4,,,\ninteger,1,,,\n"],
    "json": [],
    "point": [text.encode() for text in FILES.values()],
    "basis": [text.encode() for text in BASES],
}
PATTERNS = {"mps": "*.mps", "cplex-lp": "*.lp", "lp-solve": "lp-solve*", "json": "*.json"}
PATTERNS |= {"textbook": "../typed/[pl]*", "table": "../typed/table*"}


def damaged(data, words, chance):
    pieces = re.findall(rb"[\w.]+| +|.", data, re.DOTALL)
    for _ in range(chance.choice((1, 1, 1, 2, 3, 8))):
        first = chance.randint(0, len(pieces))
        end = first + chance.choice((0, 1, 1, 1, 2, 10))
        other = chance.randint(0, len(pieces))
        pieces[first:end] = chance.choice(
            (
                [],
                [chance.choice(words)],
                [b" ", chance.choice(words), b" "],
                [b"\n", chance.choice(words)],
                [chance.choice((b" ", b"\n", b"\t", b"\r", b" " * 9))],
                [chance.randbytes(1)],
                pieces[other : other + chance.randint(1, 20)],
            )
        )
    data = b"".join(pieces)
    return data[: chance.randint(0, len(data))] if chance.random() < 0.05 else data


def repacked(data, chance):
    """Packed or in a wide encoding, and then perhaps damaged again."""
    if chance.random() < 0.5:
        data = chance.choice((gzip.compress, bz2.compress, lambda plain: lzma.compress(plain, preset=0)))(data)
    else:
        data = data.decode("latin-1").encode(chance.choice(("utf-16", "utf-16-be", "utf-32", "utf-8-sig")))
    place = chance.randint(0, len(data))
    return chance.choice((data, data[:place], data[:place] + chance.randbytes(1) + data[place + 1 :]))


def outcomes(parser, seed):
    """An endless run. Each item tells whether the file was read."""
    chance = random.Random(seed)
    seeds = (
        [path.read_bytes() for path in sorted(CASES.glob(PATTERNS[parser]))]
        if parser in PATTERNS
        else EXTRA_SEEDS[parser]
    )
    words = [word.encode() for word in f"{WORDS[parser]} {NUMBERS}".split()]
    formats = (None, parser, parser, *(("fixed-mps", "free-mps") if parser == "mps" else ()))
    while True:
        data = damaged(chance.choice(chance.choice((seeds, EXTRA_SEEDS[parser] or seeds))), words, chance)
        if chance.random() < 0.03:
            data = repacked(data, chance)
        format = chance.choice(formats)
        try:
            if parser in PATTERNS:
                yield gives_model(data, format, compare_readers=chance.random() < 0.05)
            else:
                yield can_be_used(data, parser)
        except Exception as error:
            error.add_note(f"format {format}, file {data!r}")
            raise


def gives_model(data, format, compare_readers):
    try:
        model = read_quietly(io.BytesIO(data), format=format, reader="direct", keep_integers=True)
    except ReadError as error:
        assert error.message and str(error).encode()
        return False
    exact = exact_numbers(model)
    for field in ("cost", "row_lower", "row_upper", "lower", "upper"):
        pairs = zip(getattr(exact, field), getattr(model, field), strict=True)
        assert all(number is None or float(number) == value for number, value in pairs)
    assert list(map(float, exact.matrix)) == model.matrix.value.tolist()
    if compare_readers:
        assert read_quietly(io.BytesIO(data), format=format, reader="pulp", keep_integers=True) == model
    return True


def can_be_used(data, parser):
    try:
        given = point_of(data) if parser == "point" else read_basis(io.BytesIO(data))
    except ReadError as error:
        assert error.message and str(error).encode()
        return False
    if parser == "basis":
        assert abs(solve(MODEL, basis=given).objective - 21) < 1e-9
    elif (checked := audit_point(MODEL, given)).finding.proof:
        assert abs(checked.objective - 21) < 1e-3
    return True


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("parser", choices=WORDS)
    arguments.add_argument("--seconds", type=float, default=600)
    arguments.add_argument("--seed", type=int, default=1)
    given = arguments.parse_args()
    unraisable = []  # A bounds check in a function that cannot raise ends up here.
    sys.unraisablehook = unraisable.append
    deadline = time.monotonic() + given.seconds
    run = outcomes(given.parser, given.seed)
    models = list(itertools.takewhile(lambda _: time.monotonic() < deadline and not unraisable, run))
    assert not unraisable, unraisable[0]
    print(f"{given.parser}: {len(models)} files, {sum(models)} read, {len(models) - sum(models)} ReadErrors")


if __name__ == "__main__":
    main()
