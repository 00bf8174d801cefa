"""The parts of a page: the title, the objective, the lines of rows, and what follows End."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from formalsimplex.io.text import Text
from formalsimplex.io.textbook.tokens import HEADING, NAME, NUMBER, RELATION, Token, Tokens, has
from formalsimplex.io.textbook.words import JOINERS, is_filler, is_word, property_of, sense_of
from formalsimplex.model.model import Sense

Line = list[Token]
OPERATORS = ("+", "-", "*", "/", RELATION)
NO_MODEL = (
    "this is no model: it needs an objective such as `maximize 3x + 2y`, or a table of coefficients, "
    "or for MPS a start with NAME or ROWS"
)


class Layout(NamedTuple):
    title: list[Line]
    sense: Sense
    sense_word: Token
    objective: Line  # With its name.
    rows: list[Line]


def split_at_end(lines: list[Line]) -> tuple[list[Line], list[Line] | None]:
    """The lines before End, and those after it if there is one."""
    for k, line in enumerate(lines):
        last = len(line) - 1 - (len(line) > 1 and line[-1].kind in (".", ";"))
        if is_word(line[last], "end") and (last == 0 or (k == len(lines) - 1 and line[last - 1].kind not in OPERATORS)):
            return [*lines[:k], line[:last]] if last else lines[:k], lines[k + 1 :]
    return lines, None


def layout_of(text: Text, lines: list[Line]) -> Layout:
    k, at = _place_of_sense(text, lines)
    word, before, after, below = lines[k][at], lines[k][:at], lines[k][at + 1 :], lines[k + 1 :]
    if before and before[-1].kind in ("->", "(", ",") and _is_algebra(before):  # As in `z = 3x + 2y -> max`.
        after = before[:-1] + [token for token in after if token.kind != ")"]
    elif "(" in word.word:  # As in `max(z) = 3x`.
        after = [word._replace(word=(name := word.word.partition("(")[2][:-1]), meaning=name), *after]
    after = after[1:] if after and after[0].kind in (".", ":") else after
    if below and _is_caption(after, below):
        after, below = [*after, *([word._replace(kind=":")] if after else []), *below[0]], below[1:]
    count = 0
    while count < len(below) and _objective_goes_on(after, below[count]):
        after += below[count]
        count += 1
    end = _objective_end(after)
    rows = _joined([line for line in (after[end:], *below[count:]) if line])
    return Layout(lines[:k], "maximize" if sense_of(word) == "max" else "minimize", word, after[:end], rows)


def has_inequality(tokens: Tokens) -> bool:
    return any(token.kind == RELATION and token.meaning != "=" and not token.word[0].isalpha() for token in tokens)


def _is_algebra(tokens: Tokens) -> bool:
    pairs = pairwise(tokens)
    return has(tokens, "+", RELATION) or any(a.kind == NUMBER and b.kind == NAME and not b.is_spaced for a, b in pairs)


def _place_of_sense(text: Text, lines: list[Line]) -> tuple[int, int]:
    """Find the line and the token of the objective's sense. A title may say "maximize", and a label "minimum"."""
    places = []
    for k, line in enumerate(lines):
        at = next((at for at, token in enumerate(line) if sense_of(token)), None)
        if at is None or has_inequality(line[:at]):
            continue
        rest = line[at + 1 :]
        own = rest[: _objective_end(rest)]
        if len(line) <= 2 and not has(own, NAME) and lines[k + 1 : k + 2] and not sense_of(lines[k + 1][0]):
            own = lines[k + 1][: _objective_end(lines[k + 1])]  # The sense has a line of its own.
        if not has_inequality(own) and _is_algebra(own if own[1:] else line[:at]):
            return k, at
        places.append((k, at))
    if not places:
        raise text.error(lines[0][0].position if lines else 0, NO_MODEL)
    first_row = next((k for k, line in enumerate(lines) if has_inequality(line)), len(lines))
    return max((place for place in places if place[0] < first_row), default=places[0])


def _is_caption(words: Tokens, below: list[Line]) -> bool:
    """Whether the objective is on the next line, since these words after the sense are no variable."""
    if has(words, NUMBER, HEADING, "+", "-", ";") or has(below[0][:1], HEADING) or has(words[-1:], RELATION):
        return False
    if has_inequality(below[0][: _objective_end(below[0])]):
        return False
    if len(words) != 1 or (has(below[0][1:2], RELATION) and below[0][0].meaning == words[0].meaning):
        return not has(words[:-1], RELATION, ":") or has(words[-1:], ":")
    return not any(token.meaning == words[0].meaning for line in below for token in line)


def _objective_goes_on(objective: Tokens, line: Tokens) -> bool:
    if has(objective[-1:], *OPERATORS):
        return True
    return line[0].kind in ("+", "-") and not has(line[: _objective_end(line)], RELATION)


def _objective_end(tokens: Tokens) -> int:
    """Where the objective ends: at a heading or a semicolon, or after a term at a comma or a word such as "with"."""
    has_begun = False
    for at, token in enumerate(tokens):
        if token.kind in (HEADING, ";") or (has_begun and (token.kind == "," or is_word(token, *JOINERS))):
            return at
        has_begun = has_begun or token.kind in (NUMBER, "+", "-")
    return len(tokens)


def _joined(lines: list[Line]) -> list[Line]:
    """Join the lines of one statement: a row that still lacks a part, or `Integers` and the names below it."""
    joined: list[Line] = []
    is_unfinished = is_list = False
    for line in lines:
        only_names = all(token.kind in (NAME, ",") and not property_of(token) for token in line)
        goes_on = bool(joined) and (
            joined[-1][-1].kind in OPERATORS
            or line[0].kind == RELATION
            or (is_unfinished and line[0].kind in ("+", "-"))
            or (is_list and only_names and not is_word(line[0], "bounds"))
        )
        if goes_on:
            joined[-1] += line
        else:
            joined.append(list(line))
            is_whole = all(map(is_filler, line)) or (
                any(map(property_of, line[1:])) and not has(line, NUMBER, "+", "-")
            )
            is_unfinished = line[-1].kind in (NAME, NUMBER, ")", *OPERATORS) and not is_whole
            is_list = bool(property_of(line[0])) and all(token.kind == ":" for token in line[1:])
        is_unfinished = is_unfinished and not has(line, RELATION)
    return joined
