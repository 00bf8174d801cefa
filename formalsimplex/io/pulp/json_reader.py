"""Read the JSON that PuLP 3 and 4 write. It is checked here, for plain messages, and then read by PuLP."""

from __future__ import annotations

import json
import math
import warnings
from typing import Any

import pulp

from formalsimplex.io.errors import ORDERED_SETS, ReadError, quoted, row_named_twice
from formalsimplex.io.names import named_rows
from formalsimplex.io.pulp import layout as pulp_layout
from formalsimplex.io.pulp.bridge import numbers_of
from formalsimplex.io.text import Text
from formalsimplex.model.model import Model, Origin

KINDS: dict[type, str] = {dict: "an object", list: "a list", str: "a string", float: "a number"}
REQUIRED = object()


def read_json(text: Text) -> Model:
    return _JsonFile(text).read()


def position_of(text: Text, name: str) -> int:
    """Where this string first stands: a parsed document no longer knows its lines."""
    spellings = (json.dumps(name, ensure_ascii=escaped).encode(errors="replace") for escaped in (True, False))
    return max(0, *map(text.data.find, spellings))


class _JsonFile:
    """PuLP is handed numbers for names, since it would change some of the file's."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self.columns: dict[str, str] = {}
        self.labels: dict[str, int] = {}

    def read(self) -> Model:
        document = self._document()
        parameters, objective = self._get(document, "parameters", dict), self._get(document, "objective", dict)
        checked = {
            "parameters": pulp_layout.parameters("model", self._sense(parameters, (1, -1), "parameters")),
            "variables": [self._variable(record) for record in self._get(document, "variables", list)],
            "objective": {"name": None, "coefficients": self._coefficients(objective, "objective")},
            "constraints": [self._constraint(*item) for item in enumerate(self._get(document, "constraints", list))],
            "sos1": [],
            "sos2": [],
        }
        rows = len(checked["constraints"])
        try:
            with warnings.catch_warnings(action="ignore"):
                variables, problem = pulp.LpProblem.fromDict(checked)
            return Model(
                **numbers_of(problem, [variables[name] for name in self.columns.values()], range(rows)),
                name=self._get(parameters, "name", str, ""),
                objective_name=self._get(objective, "name", str, ""),
                row_names=named_rows({row: name for name, row in self.labels.items()}, rows, "_C", ()),
                column_names=self.columns,
                origin=Origin(self.text.file, "pulp", self.text.warnings()),
            )
        except ReadError:
            raise
        except (pulp.PulpError, ValueError) as error:
            raise self.text.error(0, f"this is no usable model: {error}") from None

    def _document(self) -> Any:
        source = self.text.data.decode()
        try:
            document = json.loads(source, parse_int=float)
        except json.JSONDecodeError as error:
            raise self.text.error(len(source[: error.pos].encode()), f"this is not valid JSON: {error.msg}") from None
        except RecursionError:
            raise self.text.error(0, "this JSON is nested too deeply to be a model") from None
        if not isinstance(document, dict) or "parameters" not in document:
            raise self.text.error(0, "this JSON is no model: expected what PuLP's LpProblem.toJson writes")
        for key in ("sos1", "sos2"):
            if document.get(key):
                raise self._error(key, ORDERED_SETS)
        return document

    def _error(self, near: str, message: str) -> ReadError:
        return self.text.error(position_of(self.text, near), message)

    def _get(self, record: Any, key: str, kind: type, default: Any = REQUIRED) -> Any:
        """A record's field, checked to be of this kind. A null counts as absent."""
        if not isinstance(record, dict):
            raise self._error(key, f"expected an object with the field {key!r}, as PuLP writes it")
        value = record.get(key)
        if value is None and default is not REQUIRED:
            return default
        owner = record["name"] if isinstance(record.get("name"), str) else None
        field = f"the field {key!r}" + (f" of {quoted(owner)}" if owner else "")
        if not isinstance(value, kind):
            raise self._error(owner or key, f"{field} must be {KINDS[kind]}")
        if isinstance(value, float) and math.isnan(value):
            raise self._error(owner or key, f"{field} is not a number (NaN)")
        if isinstance(value, str) and value.encode(errors="replace").decode() != value:
            raise self._error(value, f"{field} is not valid Unicode")
        return value

    def _sense(self, record: Any, allowed: tuple[int, ...], near: str) -> int:
        sense = self._get(record, "sense", float)
        if sense not in allowed:
            raise self._error(near, f"the sense of {quoted(near)} must be one of {allowed}, not {sense:g}")
        return int(sense)

    def _variable(self, record: Any) -> dict[str, Any]:
        name, category = self._get(record, "name", str), self._get(record, "cat", str)
        if name in self.columns:
            raise self._error(name, f"two variables are named {quoted(name)}: rename one")
        if category not in ("Continuous", "Integer", "Binary"):
            raise self._error(category, f"{quoted(category)} is no category: use Continuous, Integer or Binary")
        self.columns[name] = f"x{len(self.columns)}"
        lower = self._get(record, "lowBound", float, -math.inf if "lowBound" in record else 0.0)
        upper = self._get(record, "upBound", float, math.inf)
        return pulp_layout.variable(self.columns[name], lower, upper, False) | {"cat": category}

    def _constraint(self, row: int, record: Any) -> dict[str, Any]:
        name = self._get(record, "name", str, "")
        if name and self.labels.setdefault(name, row) != row:
            raise self._error(name, row_named_twice(name))
        sense = self._sense(record, (-1, 0, 1), name or "constraints")
        coefficients = self._coefficients(record, name or "constraints")
        return pulp_layout.constraint(f"c{row}", sense, coefficients, self._get(record, "constant", float, 0.0))

    def _coefficients(self, record: Any, owner: str) -> list[dict[str, Any]]:
        values: dict[str, float] = {}
        for term in self._get(record, "coefficients", list):
            name, value = self._get(term, "name", str), self._get(term, "value", float)
            if name not in self.columns:
                raise self._error(name, f"{quoted(name)} is not among the variables")
            if name in values or math.isinf(value):
                fault = "a second" if name in values else "an infinite"
                raise self._error(owner, f"{quoted(name)} has {fault} coefficient in {quoted(owner)}")
            values[name] = value
        return [{"name": self.columns[name], "value": value} for name, value in values.items()]
