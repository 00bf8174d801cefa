"""Names that are probably not meant as variables of their own: misspellings of another name, or formulas in others."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence

# Cyrillic and Greek letters that look like Latin ones, after case folding.
_LOOK_ALIKES = str.maketrans("\u0430\u0435\u043e\u0440\u0441\u0443\u0445\u0456\u03bf", "aeopcyxio")
_MONEY = "$\u20ac\u00a3\u00a5\u20b9"
# Each acts on all names at once, one to a line: a price or a percentage before, punctuation after, an index spelled
# out.
_STRAY = (
    (rf"(?m)^(?:[{_MONEY}][\d.]*|[%#&@\"\u201c\u2018]+)(?=[^\W\d])", ""),
    (rf"(?m)(?<=\w)[.,;!?\"\u201d\u2019%#{_MONEY}]$", ""),
    (r"(?m)^([^\W\d_]+)(?:_\{?|[\[(])(\d+)[\])}]?$", r"\1\2"),
)
_FUNCTIONS = "log|log2|log10|ln|lg|exp|sqrt|abs|sin|cos|tan|min|max|pow|floor|ceil|round|sum"
_CALL = re.compile(rf"(?i)(?:{_FUNCTIONS})[(\[](.+)[)\]]|\|(.+)\||\u221a(.+)")
_OPERATORS = re.compile(r"[/^%|,+\-\u00f7()\u00b2\u00b3\u00b9\u2070-\u2079]")
_NUMBER = re.compile(r"[\d.]*")
_TWO_LETTERS = re.compile(r"([a-zA-Z]\d*)([a-zA-Z]\d*)")
# Legal names that are odd even with no similar name: `x,y >= 0`, `x/2`, a power, `x + y != 3`, `$4x`.
ODD_NAME = rf"(?m)^(?:\w+,[\w,]*|[^\n]*(?:/[\d.]+|\^[^\n]*|[\u00b2\u00b3!;])|[{_MONEY}][\d.]+[^\W\d]\w*)$"


def near_duplicates(names: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Pairs of positions, whose names differ only in case, Unicode form or stray punctuation. The plainer is second."""
    keys = unicodedata.normalize("NFKC", "\n".join(names)).casefold().translate(_LOOK_ALIKES)
    for pattern, replacement in _STRAY:
        keys = re.sub(pattern, replacement, keys)
    first_of: dict[str, int] = {}
    for k, key in enumerate(keys.split("\n") if names else ()):
        if (other := first_of.setdefault(key, k)) != k:
            yield (other, k) if names[k] == key else (k, other)


def formulas(names: Sequence[str], is_used_once: Sequence[bool]) -> Iterator[tuple[int, int]]:
    """Pairs of positions: a name that reads as a function, a product or a quotient, and a variable in it."""
    known = {name: k for k, name in enumerate(names)}
    for k, name in enumerate(names):
        if call := _CALL.fullmatch(name):
            parts = _OPERATORS.split(call[1] or call[2] or call[3])
        elif is_used_once[k] and (product := _TWO_LETTERS.fullmatch(name)):
            parts = list(product.groups())
        else:  # With parentheses it is an indexed name, unless a variable stands inside them.
            parts = _OPERATORS.split(name)
        operands = [part for part in parts if not _NUMBER.fullmatch(part)]
        is_indexed = not call and "(" in name and len(operands) < 2
        if operands and operands != [name] and not is_indexed and all(part in known for part in operands):
            yield k, known[operands[0]]
