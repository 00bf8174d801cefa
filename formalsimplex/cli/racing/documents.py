"""The report of a race as Markdown, or as a LaTeX document whose plain tables can be copied into a paper."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from formalsimplex.cli.racing import words
from formalsimplex.cli.tableau.files import markdown_text
from formalsimplex.cli.tableau.latex import latex_text
from formalsimplex.cli.tables import column_blocks
from formalsimplex.comparison.race import Conditions, Outcome
from formalsimplex.comparison.standings import standings
from formalsimplex.comparison.tables import Table, tables
from formalsimplex.io.atomic import atomic_write

PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=15mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{2ex}
\begin{document}"""
PAGE_WIDTH, PAGE_ROWS = 96, 54  # The width is counted in digits.


def write_document(path: str, outcomes: Sequence[Outcome], conditions: Conditions) -> None:
    table = standings(outcomes, conditions)
    above = " ".join([*words.subject(outcomes, table, conditions), words.fairness(conditions)])
    below, sheets = " ".join(words.findings(outcomes, table, conditions)), tables(table, conditions)
    if path.lower().endswith(".md"):
        parts = [markdown_text(above), *map(_in_markdown, sheets), markdown_text(below)]
    else:
        pieces = (piece for sheet in sheets for piece in _pieces(sheet))
        parts = [PREAMBLE, latex_text(above), *map(_in_latex, pieces), latex_text(below), r"\end{document}"]
    with atomic_write(path) as stream:
        stream.write("\n\n".join(parts) + "\n")


def _in_markdown(table: Table) -> str:
    head, *body = ([markdown_text(cell) for cell in row] for row in (table.headers, *table.rows))
    lines = (f"| {' | '.join(row)} |" for row in (head, ["---", *["---:"] * (len(head) - 1)], *body))
    return "\n".join([f"**{table.title}**", "", *lines])


def _pieces(table: Table) -> Iterator[Table]:
    """Cut a table into pieces that each fit a page. All have its first column and its headers."""
    widths = [max(map(len, column)) + 1 for column in zip(table.headers, *table.rows, strict=True)]
    title = table.title
    for block in column_blocks(widths, PAGE_WIDTH):
        headers, *rows = ([row[column] for column in block] for row in (table.headers, *table.rows))
        for first in range(0, len(rows), PAGE_ROWS):
            yield Table(title, headers, rows[first : first + PAGE_ROWS])
            title = f"{table.title} (continued)"


def _in_latex(table: Table) -> str:
    head, *body = (" & ".join(map(latex_text, row)) + r" \\" for row in (table.headers, *table.rows))
    return "\n".join(
        [
            r"\begin{minipage}{\linewidth}",
            rf"\textbf{{{table.title}}}\par\smallskip",
            rf"\begin{{tabular}}{{l{'r' * (len(table.headers) - 1)}}}",
            *(r"\hline", head, r"\hline", *body, r"\hline"),
            r"\end{tabular}",
            r"\end{minipage}",
        ]
    )
