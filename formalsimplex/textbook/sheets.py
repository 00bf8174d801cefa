"""The model's own tableau at the slack basis, at the end of a solve, or at the basis of one of its steps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from formalsimplex.base.basis_status import AT_LOWER
from formalsimplex.base.lazy import lazy_module
from formalsimplex.model.basis import own_statuses
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result
from formalsimplex.textbook.floating import float_position
from formalsimplex.textbook.position import Position, slack_header
from formalsimplex.textbook.sheet import Sheet, TableauError

if TYPE_CHECKING:
    from formalsimplex.textbook.rational import vertex
else:
    vertex = lazy_module("formalsimplex.textbook.rational.vertex")

NO_BASIS = "there is no tableau, because the solve ended before it had a basis"


def first_sheet(model: Model, exact: bool) -> Sheet:
    header = slack_header(model.rows, model.columns)
    return _sheet_at(model, header, [AT_LOWER] * len(header), exact)


def has_tableau(result: Result) -> bool:
    return result._header is not None and result.basis is not None


def final_sheet(result: Result) -> Sheet:
    """The tableau at which a solve ended: in fractions if the result has any, and otherwise in floats."""
    if result._header is None or result.basis is None:
        raise TableauError(NO_BASIS)
    exact = result.exact is not None and any(part is not None for part in result.exact)
    return _sheet_at(result.model, result._header.tolist(), own_statuses(result.basis).tolist(), exact)


def model_sheet(model: Model, position: Position) -> Sheet:
    """The tableau of a position's basis with the model's costs and bounds, which phase 1 has put aside."""
    return _sheet_at(model, [*position.rows, *position.columns], position.statuses, position.exact)


def _sheet_at(model: Model, header: Sequence[int], statuses: Sequence[int], exact: bool) -> Sheet:
    if not exact:
        return Sheet(model, float_position(model, header, statuses))
    return Sheet(model, vertex.vertex_at(model, header, statuses))
