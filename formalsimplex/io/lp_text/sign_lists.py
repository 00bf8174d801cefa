"""A textbook's last line: `x, y >= 0`, or `x >= 0, y <= 0, z free`. Neither LP format gives that a meaning.

Such a line is taken out before the parser sees it, and its conditions become bounds of the parsed model.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from formalsimplex.io.errors import quoted
from formalsimplex.io.parsing.entries import BOUND, Entries
from formalsimplex.io.parsing.numerals import NUMERAL
from formalsimplex.io.parsing.parsed_model import ParsedModel
from formalsimplex.io.parsing.tables import Ledger
from formalsimplex.io.text import Text

_NAME = rb"[A-Za-z_\x80-\xff](?:[\w.'\x80-\xff]|\[[\w,]*+\]|\([\w,]*+\))*+"
_LIMIT = rb"(?:(>=?|=>|<=?|=<)[ \t]*+([+-]?%s)|(?<=[ \t])(?i:free|unrestricted|urs)\b)" % (NUMERAL % b"eE")
_COMMA = rb"[ \t]*+,[ \t]*+"
_CONDITION = rb"(%s(?:%s%s)*+)[ \t]*+%s" % (_NAME, _COMMA, _NAME, _LIMIT)
_AND = rb"(?:[ \t]*+,)?[ \t]++and[ \t]++"
_OPENING = rb"\w++[ \t]*+:[ \t]*+|(?i:where|with|and)[ \t]++(?=%s[ \t]*+[,<>=])" % _NAME
_LINE = rb"(?m)^[ \t]*+(?:%s)?(?=[^\n,]*+,|[^\n]* and )(%s(?:(?:%s|%s)%s)*+)[ \t]*+[.;]?[ \t]*+$" % (
    _OPENING,
    _CONDITION,
    _AND,
    _COMMA,
    _CONDITION,
)


class SignCondition(NamedTuple):
    """A side that it says nothing of is None."""

    name: str
    position: int
    lower: float | None
    upper: float | None


def without_sign_lists(text: Text, uncommented: bytes, commas_join_names: bool) -> tuple[Text, list[SignCondition]]:
    """`uncommented` is the text with its comments blanked. In CPLEX's format `x,y` is one name, and stays so."""
    lines = [
        line
        for line in (re.finditer(_LINE, uncommented) if b"," in uncommented or b" and " in uncommented else ())
        if _is_a_list(line[1], commas_join_names)
    ]
    if not lines:
        return text, []
    data = bytearray(text.data)
    for line in lines:
        data[line.start() : line.end()] = _blanked(text.data, line)
    return Text(text.file, bytes(data), text.warnings()), [each for line in lines for each in _conditions(line)]


def _blanked(data: bytes, line: re.Match[bytes]) -> bytes:
    """What belongs to a comment stays."""
    own = data[line.start() : line.end()]
    return bytes(byte if shown == ord(" ") else ord(" ") for byte, shown in zip(own, line[0], strict=True))


def _is_a_list(conditions: bytes, commas_join_names: bool) -> bool:
    outside_brackets = re.sub(rb"\[[^\]]*\]|\([^)]*\)", b"", conditions)
    marks = rb",[ \t]|[ \t],|[<>=].*," if commas_join_names else rb","
    return bool(re.search(marks + rb"| and ", outside_brackets))


def _conditions(line: re.Match[bytes]) -> Iterator[SignCondition]:
    """`x <= 0` here means that x may be negative, as it does in a textbook."""
    for condition in re.compile(_CONDITION).finditer(line.string, line.start(1), line.end(1)):
        relation, value = condition[2] or b"", float(condition[3] or math.inf)
        lower = value if b">" in relation else -math.inf if not relation or value <= 0 else None
        upper = value if b"<" in relation else None
        for name in re.compile(_NAME).finditer(line.string, *condition.span(1)):
            yield SignCondition(name[0].decode(), name.start(), lower, upper)


def with_sign_conditions(parsed: ParsedModel, conditions: list[SignCondition], typed: Text) -> ParsedModel:
    """Of several bounds on one side the tightest holds. `typed` is the text that still has the lists."""
    if not conditions:
        return parsed
    columns = {name: j for j, name in enumerate(parsed.column_names)}
    for condition in conditions:
        if condition.name not in columns:
            message = f"{quoted(condition.name)} is in neither the objective nor a row: is it misspelt?"
            raise typed.error(condition.position, message)
    sides = {}
    for side, way in (("lower", 1), ("upper", -1)):
        given: Entries = getattr(parsed, side)
        bounds = {j: (value, source) for _, j, value, source in zip(*(array.tolist() for array in given), strict=True)}
        for condition in conditions:
            j, value = columns[condition.name], getattr(condition, side)
            if value is not None and (j not in bounds or way * value > way * bounds[j][0]):
                bounds[j] = value, condition.position
        ledger = Ledger()
        for j, (value, source) in bounds.items():
            ledger.add(BOUND, j, value, source)
        sides[side] = ledger.entries()
    return parsed._replace(lower=sides["lower"], upper=sides["upper"])
