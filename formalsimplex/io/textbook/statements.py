"""Part the lines below the objective into statements, and take off what only dresses them: bullets, labels, remarks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from formalsimplex.io.errors import quoted
from formalsimplex.io.textbook.layout import Line, has_inequality
from formalsimplex.io.textbook.page import Page
from formalsimplex.io.textbook.tokens import DOTS, HEADING, NAME, NUMBER, PROPERTY, RELATION, Tokens, has, spelled
from formalsimplex.io.textbook.words import JOINERS, is_filler, is_word, property_of
from formalsimplex.io.textbook.wrapping import BULLET

BULLETS = frozenset("*{}\u2022\u25e6\u25aa\u25cf\u25cb\u25a0\u2023\u2043\u27a2\uf0b7\uf0a7\u23a7\u23a8\u23a9\u23aa")
INDICES = ("i", "j", "k")
LONGEST_REMARK = 40  # Tokens.
DASHES = (
    "each row starts with a dash, which may be a bullet or a minus: remove it, or write a minus with no blank after"
)
MIXED = "only some rows start with a dash, which is dropped as a bullet: write a minus with no blank after it"
SENTENCE = "this line is taken for a sentence, and is ignored: write it as algebra if it is a condition"
_LIST_NUMBER = re.compile(r"\d{1,3}(?:\.\d{1,2})?[a-z]?|[a-zA-Z]\d{0,2}|[ivx]{1,4}|[IVX]{1,4}")


class Statement(NamedTuple):
    """One row, or what is said of some variables. It has a label or a body, or both."""

    label: Tokens
    body: Tokens
    remark: str
    opens_line: bool
    is_indexed: bool  # Its line ends like `for all i`.


def statements_of(page: Page, lines: list[Line]) -> Iterator[Statement]:
    _check_dashes(page, lines)
    _check_list_numbers(page, lines)
    _check_equation_numbers(page, lines)
    for line in lines:
        if _is_sentence(page, line):
            page.text.warn(line[0].position, SENTENCE)
            continue
        end = _quantifier_start(line)
        for count, piece in enumerate(_pieces(page, line[:end])):
            label, rest = _labelled(page, _without_marker(piece))
            body, remark = without_remark(page, rest)
            if label or body:
                yield Statement(label, body, remark, count == 0, end < len(line))


def without_remark(page: Page, tokens: Tokens) -> tuple[Tokens, str]:
    """Take off closing punctuation, and words or an equation's number in brackets. Return the words too."""
    tokens = _trimmed(tokens)
    if not has(tokens[-1:], ")", "]"):
        return tokens, ""
    openings = (
        at for at in range(len(tokens) - 2, max(len(tokens) - LONGEST_REMARK, 0), -1) if tokens[at].kind in "(["
    )
    at = next(openings, 0)
    inside = tokens[at + 1 : -1]
    if (
        at == 0
        or not has(tokens[at - 1 : at], NAME, NUMBER, PROPERTY, DOTS, ")", ",", ".")
        or _is_factor(page, tokens, at)
    ):
        return tokens, ""
    if any(property_of(token) in ("integer", "binary", "free") for token in inside):
        return [*_trimmed(tokens[:at]), *inside], ""
    words = spelled(inside)
    return _trimmed(tokens[:at]), "" if _LIST_NUMBER.fullmatch(words) else words


def _is_factor(page: Page, tokens: Tokens, at: int) -> bool:
    """Whether the brackets that open here, and close the statement, are algebra."""
    before, inside = tokens[at - 1], tokens[at + 1 : -1]
    if before.kind == DOTS or has(inside, PROPERTY):
        return False
    if has(inside, "+", RELATION, ")", "]"):
        return True
    if not all(page.is_variable(token) for token in inside if token.kind == NAME):
        return not tokens[at].is_spaced and has(inside, "-")
    if len(inside) == 1 and tokens[at].is_spaced and before.kind == NUMBER and page.is_variable(inside[0]):
        word = inside[0].word
        raise page.error(
            inside[0], f"{quoted(word)} may be a factor or a remark: leave out the brackets, or put # first"
        )
    return not (tokens[at].is_spaced and _LIST_NUMBER.fullmatch(spelled(inside)))


def _trimmed(tokens: Tokens) -> Tokens:
    end = len(tokens)
    while end and tokens[end - 1].kind in (".", ",", "}", DOTS):
        end -= 1
    return tokens[:end]


def _is_sentence(page: Page, line: Line) -> bool:
    """Whether a line with a relation is prose, as `The optimal solution is x = 2` and `We have at most 9 hours` are."""
    cut = next((at for at, token in enumerate(line) if token.kind == RELATION), 0)
    left = line[max((at for at in range(cut) if line[at].kind == ":"), default=0) : cut]
    is_prose = [token.kind == NAME and not (page.is_variable(token) or is_filler(token)) for token in left]
    is_algebra = has(left, "+", "-", HEADING) or has_inequality(line) or any(map(property_of, line))
    return not is_algebra and (True, True) in pairwise(is_prose)


def _check_dashes(page: Page, lines: list[Line]) -> None:
    """Check for leading dashes that may be bullets. They are surely a minus only if some row does without them."""
    rows = [line for line in lines if has(line, RELATION) and not has(line, ":")]
    dashed = [line for line in rows if line[0].kind == "-" and line[1].is_spaced]
    if dashed and not any(has(line[1:], "+", "-") for line in rows if line[0].kind != "-" or not line[1].is_spaced):
        page.doubt(dashed[0][0].position, DASHES)
    limits = [line for line in rows if has_inequality(line) and (has(line, "+", "-") or line[-1].word not in "0.")]
    if 0 < len(items := [line for line in limits if line[0].kind == BULLET]) < len(limits):
        page.text.warn(items[0][0].position, MIXED)


def _check_list_numbers(page: Page, lines: list[Line]) -> None:
    """Check for a list's numbers with no blank after the full stop, which run into the first coefficient."""
    firsts = enumerate((line[0] for line in lines if has(line, RELATION)), 1)
    counted = [first for _, first in takewhile(lambda row: row[1].word.startswith(f"{row[0]}."), firsts)]
    if counted[1:] and (tight := [first for first in counted if not first.word.endswith(".")]):
        message = "{} is read as a coefficient: if its first digit only counts the rows, put a blank after the point"
        page.text.warn(tight[0].position, message, tight[0].word)


def _check_equation_numbers(page: Page, lines: list[Line]) -> None:
    """Check for a number in brackets at a row's end that may be an equation's or a factor.

    After a number, one in brackets may be a factor. An equation's number is spaced, and is one of a series.
    """
    closed = [line for line in map(_trimmed, lines) if [token.kind for token in line[-3:]] == ["(", NUMBER, ")"]]
    counts = {_count_of(line[-2].word) for line in closed}
    for *_, opening, number, _ in (line for line in closed if has(line[-4:-3], NUMBER)):
        count = _count_of(number.word)
        is_in_series = count is not None and bool({count - 1, count + 1} & counts)
        if is_in_series and not opening.is_spaced:
            message = "may be a factor or an equation's number: put * before a factor, or else a blank"
            page.doubt(number.position, f"({number.word}) {message}")
        elif opening.is_spaced and not is_in_series and (count or 0) > len(lines) + 1:
            message = "{} is dropped as an equation's number: put * before it if it is a factor"
            page.text.warn(number.position, message, f"({number.word})")


def _count_of(number: str) -> int | None:
    """The last part of an equation's number, such as the 3 of `2.3`."""
    return int(number.rpartition(".")[2]) if _LIST_NUMBER.fullmatch(number) else None


def _quantifier_start(line: Line) -> int:
    """Where `for all i` or `j = 1, ..., 4` starts, or else the line's length."""
    letters: set[str] = set()  # Those that end a name of the line, as j ends xj.
    for at, token in enumerate(line):
        following = line[at + 1 : at + 2]
        is_announced = is_word(token, "for") and any(
            is_word(word, "all", "each", "every", *INDICES) for word in following
        )
        is_counted = token.word in letters and has(following, RELATION, "\u2208") and line[at - 1].kind not in "+-"
        if at and (is_announced or is_counted or token.kind == "\u2200"):
            return at - (line[at - 1].kind == "(")
        if token.kind == NAME and len(token.meaning) in (2, 3):
            letters.update(letter for letter in token.meaning[1:] if letter in INDICES)
    return len(line)


def _pieces(page: Page, line: Line) -> Iterator[Tokens]:
    """Split a line into statements. A comma or "and" does so only after a whole one: before that it parts names."""
    start, depth, is_whole = 0, 0, False
    last_relation = max((at for at, token in enumerate(line) if token.kind == RELATION), default=0)
    for at, token in enumerate(line):
        if is_whole and at < last_relation and _starts_next_row(line[max(at - 3, start) : at], line[at : at + 2]):
            yield line[start:at]
            start, is_whole = at, False
        depth = max(depth + (token.kind in "([") - (token.kind in ")]"), 0)
        is_joiner = token.kind == "," or (is_word(token, *JOINERS) and not page.is_variable(token))
        if token.kind in (HEADING, ";") or (is_joiner and not depth and (is_whole or at == start)):
            if at > start:
                yield line[start:at]
            start, is_whole = at + 1, False
        elif token.kind == RELATION or (at > start and property_of(token) and not page.is_variable(token)):
            is_whole = True
    if start < len(line):
        yield line[start:]


def _starts_next_row(before: Tokens, ahead: Tokens) -> bool:
    """Whether a new row starts after a mere blank: at a label, or at what the right-hand side cannot multiply."""
    if ahead[0].kind == NAME and ahead[1].kind == ":":
        return before[-1].kind in (NUMBER, NAME) and has(before[-2:], RELATION, "+", "-", NUMBER)
    is_closed = [token.kind for token in before] == [NAME, RELATION, NUMBER] and ahead[0].is_spaced
    return is_closed and (ahead[0].kind == NUMBER or (ahead[0].kind == NAME and before[-1].word == "0"))


def _without_marker(tokens: Tokens) -> Tokens:
    """Take off a bullet, and a list's number: `1.`, `a)` or `(ii)`."""
    is_dash = tokens[0].kind == "-" and has(tokens, ":")
    is_ring = tokens[0].word == "o" and has(tokens[1:2], NAME, NUMBER)  # Word's second bullet is this letter.
    is_times = re.fullmatch(r"\*\d+ ?[-+<>=]+", spelled(tokens[:3]))  # As a web page may have x1.
    tokens = tokens[1:] if is_dash or is_ring or (tokens[0].kind in BULLETS and not is_times) else tokens
    for length in range(1, min(5, len(tokens))):
        found = re.fullmatch(r"\((.+)\)|(.+)[.)]", spelled(tokens[:length]))
        if found and _LIST_NUMBER.fullmatch(found[1] or found[2]):
            rest = tokens[length:]
            is_named = found[2] and tokens[length - 1].kind == ")" and len(found[2]) > 1 and found[2][-1].isdigit()
            is_coefficient = found[1] and (not rest[0].is_spaced or re.search(r"[+-] ?\([\d.]+\) ?\w", spelled(rest)))
            if is_coefficient or rest[0].kind in ("+", "*", "/", RELATION) or (is_named and tokens[0].kind == NAME):
                return tokens
            return rest
    return tokens


def _labelled(page: Page, tokens: Tokens) -> tuple[Tokens, Tokens]:
    """The label before a colon, or before a parenthesis as LINDO has it, and the rest."""
    if len(tokens) > 2 and tokens[0].kind == NAME and tokens[1].kind == ")":
        return tokens[:1], tokens[2:]
    colon = next((at for at, token in enumerate(tokens) if token.kind in (":", "+", RELATION)), None)
    if colon is None or tokens[colon].kind != ":":
        return (), tokens
    label, body = tokens[:colon], tokens[colon + 1 :]
    if body and not has(body, RELATION) and any(map(property_of, label)):  # As in `Integers: x, y`.
        return (), tokens
    pair = [*label, *body[:1]]
    is_ratio = len(pair) == 2 and has(body[1:2], RELATION) and all(map(page.is_variable, pair))
    if is_ratio and pair[0].meaning != pair[1].meaning:
        page.doubt(label[0].position, "this colon may end a label or make a ratio: multiply a ratio out")
    return () if all(map(is_filler, label)) and len(spelled(label)) > 2 else label, body
