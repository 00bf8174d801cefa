"""A typed model as its reader understood it."""

from __future__ import annotations

from rich.console import Console

from formalsimplex.cli.tables import print_rows
from formalsimplex.cli.terminal import counted, text
from formalsimplex.model.algebra import MAX_RESTATED, is_restated, statements
from formalsimplex.model.model import Model


def print_as_read(screen: Console, model: Model) -> None:
    """Print how a typed model was understood, so that its author can check it."""
    if not model.origin.typed_as:
        return
    unsigned = model.origin.unsigned
    if is_restated(model):
        screen.print("The model as it was read", style="bold")
        print_rows(screen, None, statements(model), labels=2)
    if unsigned:
        who = ", ".join(unsigned) if len(unsigned) <= MAX_RESTATED else counted(len(unsigned), "variable")
        screen.print(text(f"No lower bound was given for {who}, so it is 0."))
    if unsigned or is_restated(model):
        screen.print()
