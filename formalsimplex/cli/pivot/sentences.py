"""What `fsimplex pivot` says of a move, of a tableau and of the end. All is said of the tableau that is shown."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from formalsimplex.cli.tableau.output import STATED_VALUES
from formalsimplex.cli.terminal import number
from formalsimplex.model.model import sense_sign
from formalsimplex.model.result import Status
from formalsimplex.textbook.position import Number
from formalsimplex.textbook.rational.by_hand import Hint, Move, crossed_bounds
from formalsimplex.textbook.sheet import Sheet

LISTED = 6  # Ratios.


def on_ratios(sheet: Sheet, ratios: Mapping[int, Number]) -> str:
    least = sorted(ratios, key=ratios.__getitem__)[:LISTED]
    listed = ", ".join(f"{number(ratios[variable])} for {sheet.called(variable)}" for variable in least)
    return f"Ratios: {listed}{', ...' if len(ratios) > LISTED else '.'}"


def on_move(sheet: Sheet, move: Move) -> str:
    if move.chosen == move.partner:
        return f"{sheet.called(move.chosen)} goes to its other bound: a bound flip, with no pivot."
    entering, leaving = sorted((move.chosen, move.partner), key=sheet.has_row)
    pivot = number(sheet.line(entering)[leaving])
    return f"{sheet.called(entering)} enters and {sheet.called(leaving)} leaves. The pivot is {pivot}."


def on_hint(sheet: Sheet, hint: Hint, move: Move | None) -> str:
    chosen, is_row = sheet.called(hint.chosen), sheet.has_row(hint.chosen)
    if hint.phase == 1 and sheet.formal:
        return "Neither this tableau nor the primal one is feasible. Type formal to turn back, and begin there."
    if hint.is_blands:
        reason = "a basis has come round again, so Bland's rule takes the first variable that can help"
    elif hint.phase == 1:
        reason = "it brings the basic variables toward their bounds at the best rate"
    else:
        reason = "it is the farthest outside its bounds" if is_row else "it improves the corner at the best rate"
    advice = f"Let {chosen} {'leave' if is_row else 'enter'}: {reason}."
    if move is None or move.partner == move.chosen:
        return advice
    return f"{advice} The least ratio is that of {sheet.called(move.partner)}."


def on_standing(sheet: Sheet, before: Sheet | None) -> Iterator[str]:
    """Whether the tableau is feasible, and what the move from `before` has spoiled."""
    broken, improving = _out_of_order(sheet)
    if before is not None:
        was_broken, was_improving = _out_of_order(before)
        if broken and not was_broken:
            yield f"That pivot breaks feasibility: {_outside(sheet, broken)}. Type undo to take it back."
            return
        if was_broken and improving and not was_improving:
            yield "That pivot breaks dual feasibility: the last row is no longer optimal. Type undo to take it back."
        elif not was_broken and sheet.corner > before.corner:
            yield "That move makes the corner worse. Type undo to take it back."
    if broken:
        yield f"This tableau is not feasible: {_outside(sheet, broken)}."
    if broken and not improving:
        yield "Its last row is optimal, so name a row to leave, or type formal."


def on_ending(primal: Sheet, status: Status, witness: int | None) -> Iterator[str]:
    """What follows the verdict's title, and then any further sentences. `witness` has the line that proves it."""
    model, position = primal.model, primal.position
    if status == Status.OPTIMAL:
        yield f"objective {number(sense_sign(model) * position.objective)}"
        shown = [j for j in range(model.columns) if model.columns <= STATED_VALUES or position.values[j]]
        if values := [f"{model.column_names[j]} = {number(position.values[j])}" for j in shown]:
            yield f"Values: {', '.join(values)}{'.' if len(shown) == model.columns else ', and the others are 0.'}"
    elif crossed := crossed_bounds(position):
        yield f"the lower bound of {primal.name(crossed[0])} is above its upper bound"
    elif witness is None:
        yield "no move can bring the variables any nearer to their bounds"
    elif status == Status.UNBOUNDED:
        yield f"{primal.name(witness)} improves the objective, and no row stops it"
    else:
        yield f"no variable can bring {primal.name(witness)} toward its bounds"


def _out_of_order(sheet: Sheet) -> tuple[list[int], list[int]]:
    """The rows that are outside their bounds, and the columns that can improve the corner."""
    found = [
        variable for variable in (*sheet.position.rows, *sheet.position.columns) if sheet.position.shortfall(variable)
    ]
    return [each for each in found if sheet.has_row(each)], [each for each in found if not sheet.has_row(each)]


def _outside(sheet: Sheet, broken: list[int]) -> str:
    others = f" (and {len(broken) - 1:,} more)" if len(broken) > 1 else ""
    return f"{sheet.called(broken[0])} is {number(sheet.margin(broken[0]))}, outside its bounds{others}"
