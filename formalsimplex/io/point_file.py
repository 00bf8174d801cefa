"""Read a point: a CSV file with the fields `name` and `value`, or a JSON answer."""

from __future__ import annotations

import csv
import io
import json
import math
import os
import re
from typing import Any

from formalsimplex.io.decoding import load_text
from formalsimplex.io.errors import ReadError, quoted
from formalsimplex.io.text import Text
from formalsimplex.model.model import Model

SEPARATORS = ",;\t"


def read_point(path: str, model: Model, model_file: str) -> dict[str, float]:
    """Read a point by name from CSV or JSON. Of several answers in the file, the one for `model_file` is taken."""
    text = load_text(path)
    content = text.data.decode(errors="replace")
    if content.lstrip().startswith("{"):
        return _from_answer(text, content, model_file)
    heading = content.lstrip().partition("\n")[0]
    separator = max(SEPARATORS, key=heading.count)
    records = csv.reader(io.StringIO(content), delimiter=separator)
    try:
        return _from_records(records, set(model.column_names), has_decimal_commas=separator != ",")
    except (csv.Error, ValueError) as error:
        raise ReadError(text.file, records.line_num or None, str(error)) from None


def _from_records(records: Any, columns: set[str], *, has_decimal_commas: bool) -> dict[str, float]:
    filled = (record for record in records if "".join(record).strip())
    fields = [field.strip().lower() for field in next(filled, [])]
    if not {"name", "value"} <= set(fields):
        raise ValueError("a point is a JSON answer, or CSV whose first line has the fields name and value")
    point = {}
    for record in filled:
        if "".join(record[len(fields) :]).strip():
            raise ValueError(f"this line has {len(record)} cells, and the first has {len(fields)}")
        cells = dict(zip(fields, record, strict=False))
        name, value = cells.get("name", ""), cells.get("value", "").strip()
        if cells.get("kind", "").strip() == "row" or not value:
            continue
        name = name if name in columns else name.strip().removeprefix("'")  # That keeps `=x` from being a formula.
        if name in point:
            raise ValueError(f"{quoted(name)} has a second value: keep one")
        point[name] = _number(name, value.replace(",", ".") if has_decimal_commas else value)
    return point


def _number(name: str, given: Any) -> float:
    try:
        above, _, below = str(given).partition("/")
        value = float(above) / float(below or 1)
    except (ValueError, ZeroDivisionError):
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"the value of {quoted(name)} must be a finite number, not {quoted(str(given))}")
    return value


def _from_answer(text: Text, content: str, model_file: str) -> dict[str, float]:
    answers, position = [], 0
    try:
        while start := re.compile(r"\S").search(content, position):
            answer, position = json.JSONDecoder().raw_decode(content, start.start())
            answers.append(answer if isinstance(answer, dict) else {})
        if len(answers) > 1:
            answers = [
                each for each in answers if os.path.basename(str(each.get("file"))) == os.path.basename(model_file)
            ]
        if len(answers) != 1:
            raise ValueError(f"of its several answers, {len(answers)} are for {model_file}")
        if not isinstance(variables := answers[0].get("variables"), dict):
            raise ValueError("this answer has no point: `variables` must map names to numbers")
        return {name: _number(name, value) for name, value in variables.items() if value is not None}
    except (ValueError, RecursionError) as error:
        raise ReadError(text.file, getattr(error, "lineno", None), getattr(error, "msg", str(error))) from None
