"""Tables of plain words that fit the screen. They are laid out here because rich takes a second for 1,000 rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from formalsimplex.cli.terminal import printable

GAP = "  "
NARROWEST_FOLD = 12
WHOLE_UP_TO = 20  # Lines of a table that was asked for.


def print_rows(screen: Console, headers: Sequence[str] | None, rows: Iterable[Sequence[str]], labels: int = 1) -> None:
    """Print `labels` columns of words, then those of numbers. Nothing is cut short. A header may have lines.

    Where room is short, long words fold. A number never does: the columns that are left over follow in further
    blocks, which repeat the first column.
    """
    upward = zip_longest(*(reversed(header.split("\n")) for header in headers or ()), fillvalue="")
    header_lines = list(upward)[::-1]
    lines = [[printable(cell) for cell in row] for row in (*header_lines, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    least = [min(width, max(NARROWEST_FOLD, screen.width // 4)) for width in widths[:labels]] + widths[labels:]
    for count, block in enumerate(column_blocks(least, screen.width)):
        if count:
            screen.print()
        words = [widths[column] for column in block if column < labels]
        numbers = [widths[column] for column in block if column >= labels]
        fitted = _narrowed(words, screen.width - sum(len(GAP) + width for width in numbers)) + numbers
        laid_out = (_laid_out(screen, [line[column] for column in block], fitted, len(words)) for line in lines)
        for _ in header_lines:
            screen.out(next(laid_out), style="dim")
        screen.file.writelines(line + "\n" for line in laid_out)


def print_rest(screen: Console, count: int, shown: int | None, flag: str) -> None:
    """Say that a table of `count` rows was cut, if it was, and which flag gives it whole."""
    if shown is not None and count > shown:
        screen.print(f"... and {count - shown:,} more: {flag} gives every one", style="dim")


def _span(widths: Sequence[int]) -> int:
    return sum(widths) + len(GAP) * (len(widths) - 1)


def column_blocks(widths: Sequence[int], room: int) -> Iterator[list[int]]:
    """Runs of columns that fit `room` beside column 0. A run has one column even if that does not fit."""
    block = [0]
    for column in range(1, len(widths)):
        if len(block) > 1 and _span([widths[each] for each in (*block, column)]) > room:
            yield block
            block = [0]
        block.append(column)
    yield block


def _narrowed(widths: Sequence[int], room: int) -> list[int]:
    """The widths, cut to fit `room`. The widest columns give way first."""
    for cap in range(min(max(widths, default=0), room), NARROWEST_FOLD, -1):
        if _span(capped := [min(width, cap) for width in widths]) <= room:
            return capped
    return [min(width, NARROWEST_FOLD) for width in widths]


def _laid_out(screen: Console, cells: Sequence[str], widths: Sequence[int], labels: int) -> str:
    gaps = [width - cell_len(cell) for cell, width in zip(cells, widths, strict=True)]
    if min(gaps) >= 0:
        padded = (
            cell + " " * gap if column < labels else " " * gap + cell
            for column, (cell, gap) in enumerate(zip(cells, gaps, strict=True))
        )
        return GAP.join(padded).rstrip()
    folded = (_folded(screen, cell, width) for cell, width in zip(cells, widths, strict=True))
    return "\n".join(_laid_out(screen, line, widths, labels) for line in zip_longest(*folded, fillvalue=""))


def _folded(screen: Console, cell: str, width: int) -> list[str]:
    return [line.plain.rstrip() for line in Text(cell).wrap(screen, width, overflow="fold")] if cell else []
