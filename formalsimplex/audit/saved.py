"""A saved answer, as `fsimplex solve --json` prints it. It may hold anything, so each field is checked as read."""

from __future__ import annotations

import json
import math
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NoReturn, TypeVar

import numpy as np

from formalsimplex.base.arrays import Reals

T = TypeVar("T")

_KINDS: dict[type, str] = {dict: "an object", list: "a list", str: "a string", bool: "true or false", int: "an integer"}
_SHOWN_CHARACTERS = 40


class UnusableAnswer(ValueError):
    """The file is not an answer, or not one for this model."""


class Saved:
    """One JSON object of the answer. A field that is null counts as absent.

    It remembers which fields were read, so that `unread` can name those that no check has seen.
    """

    def __init__(self, fields: dict[str, Any], path: str = "") -> None:
        self._fields, self._path = fields, path
        self._read: dict[str, Saved | None] = {}

    def __contains__(self, key: str) -> bool:
        return self._fields.get(key) is not None

    def names(self) -> list[str]:
        return list(self._fields)

    def path(self, key: str) -> str:
        return f"{self._path}.{key}" if self._path else key

    def get(self, key: str, kind: type[T]) -> T:
        value = self._required(key)
        if type(value) is not kind:
            self._refuse(key, _KINDS[kind])
        return value

    def certificate_kind(self) -> str | None:
        return self.part("certificate").get("kind", str) if "certificate" in self else None

    def part(self, key: str) -> Saved:
        return self._opened(key, self.get(key, dict))

    def parts(self, key: str) -> list[Saved]:
        items = self.items(key)
        return [items.part(index) for index in items.names()]

    def items(self, key: str) -> Saved:
        """Return a list as an object whose keys are the positions."""
        return self._opened(key, {str(index): item for index, item in enumerate(self.get(key, list))})

    def unread(self, skipped: Sequence[str] = ()) -> Iterator[str]:
        """Yield the path of each field that has not been read, at any depth, leaving out the `skipped` keys."""
        for key in (key for key in self._fields if key not in skipped):
            if part := self._read.get(key):
                yield from part.unread()
            elif key in self and key not in self._read:
                yield self.path(key)

    def number(self, key: str) -> float:
        value = self._required(key)
        # By way of Decimal, an integer beyond the floats becomes infinite instead of raising.
        number = float(Decimal(value)) if type(value) is int else value
        if type(number) is not float or not math.isfinite(number):
            self._refuse(key, "a finite number")
        return number

    def fraction(self, key: str) -> Fraction:
        """Decimal reads integers of any length, where `int` stops at 4,300 digits."""
        written = re.fullmatch(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?", self.get(key, str))
        if written is None:
            self._refuse(key, 'a fraction such as "7/5"')
        return Fraction(int(Decimal(written[1])), int(Decimal(written[2] or 1)))

    def vector(self, key: str, names: Sequence[str]) -> Reals:
        values = self.named(key, names)
        return np.array([values.number(name) for name in names], np.float64)

    def fractions(self, key: str, names: Sequence[str]) -> list[Fraction]:
        values = self.named(key, names)
        return [values.fraction(name) for name in names]

    def named(self, key: str, names: Sequence[str]) -> Saved:
        """A map that holds no name but these."""
        known = set(names)
        for name in self.get(key, dict):
            if name not in known:
                raise UnusableAnswer(f"{self.path(key)} holds {name!r}, which the model does not have")
        return self.part(key)

    def _opened(self, key: str, fields: dict[str, Any]) -> Saved:
        part = self._read[key] = self._read[key] or Saved(fields, self.path(key))
        return part

    def _required(self, key: str) -> Any:
        if key not in self:
            raise UnusableAnswer(f"{self.path(key)} is missing")
        self._read.setdefault(key, None)
        return self._fields[key]

    def _refuse(self, key: str, wanted: str) -> NoReturn:
        found = json.dumps(self._fields[key])
        shown = found if len(found) <= _SHOWN_CHARACTERS else f"{found[:_SHOWN_CHARACTERS]}..."
        raise UnusableAnswer(f"{self.path(key)} must be {wanted}, not {shown}")


def is_answer(content: bytes) -> bool:
    """Whether this is meant as the JSON of `fsimplex solve`, and not as a bare point."""
    text = content.decode(json.detect_encoding(content), errors="replace").lstrip()
    return not text or text[0] == "[" or (text[0] == "{" and bool(re.search(r'"(?:schema|status)"\s*+:', text)))


def load_answer(content: bytes, model_file: str) -> Saved:
    """The one answer in `content`, or of several (one solve of many files) the one for `model_file`."""
    answers = _objects(content)
    if len(answers) == 1:
        return answers[0]
    for spelling in (os.path.abspath, os.path.basename):
        found = [one for one in answers if "file" in one and spelling(one.get("file", str)) == spelling(model_file)]
        if len(found) == 1:
            return Saved(found[0]._fields)  # Choosing it by its file has not checked that.
    raise UnusableAnswer(f"it holds {len(answers)} answers, and {len(found)} of them are for {model_file}")


def _objects(content: bytes) -> list[Saved]:
    decoder, blanks = json.JSONDecoder(object_pairs_hook=_without_repeats), re.compile(r"\s*")
    answers, position = [], 0
    try:
        text = content.decode(json.detect_encoding(content)).strip()
        while position < len(text):
            answer, end = decoder.raw_decode(text, position)
            if not isinstance(answer, dict):
                raise UnusableAnswer("it must hold the object that `fsimplex solve --json` prints")
            answers.append(Saved(answer))
            gap = blanks.match(text, end)
            position = gap.end() if gap else end
    except UnusableAnswer:
        raise
    except (ValueError, RecursionError) as error:
        raise UnusableAnswer(f"it is not the JSON that `fsimplex solve --json` prints: {error}") from None
    if not answers:
        raise UnusableAnswer("it is empty")
    return answers


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Readers of JSON differ on which of two values counts, so the one that was checked might not be the one used."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise UnusableAnswer(f"{Counter(key for key, _ in pairs).most_common(1)[0][0]!r} is given twice")
    return fields
