"""A model, a result and a tableau as HTML, which a notebook shows. Every word passes through `_text`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import Any

from formalsimplex.model.algebra import is_restated, rounded, statements
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result, Status
from formalsimplex.model.result_dict import fraction_text
from formalsimplex.model.solution_table import solution_fields

SHOWN_LINES = 30  # Of each table, and columns of a tableau.
_HEADERS = {"columns": ("variable", "value", "reduced cost"), "rows": ("row", "activity", "shadow price")}
_LEFT = ' style="text-align:left"'
_RULE = "border-{}:1px solid;"


def model_html(model: Model) -> str:
    """The model's size, and all of its algebra if it is small."""
    sizes = f"{model.rows:,} rows, {model.columns:,} columns, {model.nonzeros:,} nonzeros"
    parts = [_paragraph(f"{model.name or 'Model'}:", f"{model.sense}, {sizes}")]
    if is_restated(model):
        lines = list(statements(model))
        if integers := [name for name, marked in zip(model.column_names, model.integer, strict=True) if marked]:
            lines.append(("integer", ", ".join(integers)))
        parts.append(_table((), lines, _LEFT))
    if len(model.objectives) > 1:
        parts.append(_paragraph("", f"It has {len(model.objectives)} objectives: see .objectives."))
    return _whole(parts)


def result_html(result: Result) -> str:
    """The verdict with its warnings, then the optimum or the conflict."""
    is_optimal, exact = result.status == Status.OPTIMAL, result.exact and result.exact.objective
    facts = {
        "objective" if is_optimal else "last objective": result.objective if exact is None else exact,
        "bound": None if is_optimal else result.bound,
        "proof": result.proof,
        "iterations": str(result.iterations),
    }
    stated = ", ".join(f"{name} {_words(fact)}" for name, fact in facts.items() if fact is not None)
    parts = [_paragraph(f"{result.status.replace('_', ' ').capitalize()}:", stated)]
    parts += [_paragraph("Warning:", warning) for warning in result.warnings]
    if is_optimal:
        parts += [_solution(result, kind) for kind in _HEADERS]
    if result.conflict is not None:
        members = result.conflict.members
        lines = ((member.name, member.kind, member.side) for member in members)
        parts += [_table(("in conflict", "kind", "bound"), lines, most=SHOWN_LINES), _rest(len(members), ".conflict")]
    return _whole(parts)


def tableau_html(entries: Any, rows: Sequence[int], columns: Sequence[int]) -> str:
    """The paper's layout: labels above and to the right, and a rule before the last column and the last row."""
    kept_rows, kept_columns = ([*range(min(len(labels), SHOWN_LINES)), -1] for labels in (rows, columns))
    lines = ["".join(f"<th>y<sub>{label}</sub></th>" for label in columns[:SHOWN_LINES]) + "<th></th><th></th>"]
    for i in kept_rows:
        rules = (_RULE.format("top") * (i < 0) + _RULE.format("left") * (j < 0) for j in kept_columns)
        cells = zip(rules, entries[i, kept_columns].tolist(), strict=True)
        label = f"<th>y<sub>{rows[i]}</sub></th>" if i >= 0 else "<th></th>"
        lines.append("".join(f'<td style="{rule}">{_text(entry)}</td>' for rule, entry in cells) + label)
    is_cut = max(len(rows), len(columns)) > SHOWN_LINES
    cut = f"A part of {len(rows):,} rows and {len(columns):,} columns: .entries has all."
    return _whole([_framed(lines), _paragraph("", cut) if is_cut else ""])


def _solution(result: Result, kind: str) -> str:
    fields = solution_fields(result, kind, ranging=False)
    name, value, price = _HEADERS[kind]
    prefix = "exact_" if result.exact is not None and result.exact.x is not None else ""
    shown = ("name", f"{prefix}value", "lower", "upper", f"{prefix}price", "status")
    lines = zip(*(fields[field] for field in shown), strict=True)
    table = _table((name, value, "lower", "upper", price, "status"), lines, most=SHOWN_LINES)
    return table + _rest(len(fields["name"]), f'.to_pandas("{kind}")') if fields["name"] else ""


def _table(headers: Sequence[str], lines: Iterable[Sequence[Any]], style: str = "", most: int | None = None) -> str:
    """A table whose lines each begin with their own heading. `style` is that of the other cells."""
    head = ["".join(f"<th>{_text(header)}</th>" for header in headers)] if headers else []
    body = (
        f"<th{style}>{_text(first)}</th>" + "".join(f"<td{style}>{_text(cell)}</td>" for cell in cells)
        for first, *cells in islice(lines, most)
    )
    return _framed([*head, *body])


def _framed(lines: Iterable[str]) -> str:
    return "<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>\n"


def _rest(count: int, source: str) -> str:
    return _paragraph("", f"... and {count - SHOWN_LINES:,} more: {source} has all.") if count > SHOWN_LINES else ""


def _paragraph(lead: str, words: str) -> str:
    return f"<p>{f'<b>{_text(lead)}</b> ' if lead else ''}{_text(words)}</p>\n"


def _whole(parts: Iterable[str]) -> str:
    """The classes keep a notebook from typesetting what stands between two dollar signs."""
    return f'<div class="tex2jax_ignore mathjax_ignore">\n{"".join(parts)}</div>'


def _words(cell: Any) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    return rounded(cell) if isinstance(cell, float) else fraction_text(cell)


def _text(cell: Any) -> str:
    """A name or a number as HTML. A character that cannot be seen, or cannot be encoded, is spelled as an escape."""
    return escape("".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in _words(cell)))
