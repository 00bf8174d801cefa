"""Take Markdown, LaTeX and Unicode's compatibility forms off a typed model, keeping each line where it is."""

from __future__ import annotations

import re
from unicodedata import normalize

from formalsimplex.io.text import Text

BULLET, UNREAD = "\u2043", "\u29f5"  # The latter marks an unknown command, whose backslash would start a comment.
_LATEX = r"\\(?:begin\{|(?:text|frac|mbox)\{|(?:[lg]eq?|[lg]eqslant|quad)(?![A-Za-z]))|\\\(.{1,200}\\\)|(?m:^\$\$)"
_MARKDOWN = r"(?m)(?<![\w*/])\*\*[^*\n]{1,200}+\*\*|^ *+(?:```|#{2,6} \w)|^[-:| ]{0,9}(?:\| ?:?---|---:? ?\|)"
TABLE_RULE = r"(?m)^(?=[-: ]*+\|)(?=[:| ]*+-)[-:| ]++$"
# Markdown leaves these as they are: fenced text, and displayed mathematics.
_VERBATIM = r"(?s)(```.*?(?:```|\Z)|\$\$.*?(?:\$\$|\Z)|\\\[.*?(?:\\\]|\Z)|\\begin\{(?!doc).*?(?:\\end\{|\Z))"
_PROGRAM, _FENCE = r"(?is)```(?:py|python|r|julia|matlab)\n.*?(?:```|\Z)", ((r"\A```\w*+(?=\n)", ""),)
_GROUP = r" ?\{((?:[^{}\n]|\{[^{}\n]{0,99}+\}){0,200}+)\}"
_MARKS = (  # Quotes and headings with a sense, bold, italics, escapes, items.
    (r"(?m)^(?:> ?)+(?!=)|^ *+#{2,6} (?=(?i:[^\n]*?\bm(?:ax|in))(?![^\n]*?[<>\u2264\u2265]))|</?sub>", ""),
    (r"(?<![\w)])\*{2,3}((?:[^*\n]|\*(?!\*)){1,200}+)\*{2,3}", r" \1 "),
    (r"\*([^\W\d][^-+*<>=\n]{0,80}+)(?<! )\*(?![A-Za-z0-9(.])|\b__?([^\W\d_][^-+_\n]{0,80}+)__?\b", r"\1\2"),
    (r"\\([-+*_<>=.])", r"\1"),
    (r"(?m)^( *+)- (?![^\n]*\\\\)", rf"\1{BULLET} "),
)
_LAYOUT = (  # What goes with its arguments, thousands, fonts, fractions, subscripts.
    (rf"\\begin\{{(?:array|align(?:ed)?at\*?|tabular)\}}(?:\[\w\])?{_GROUP}|\\multicolumn{_GROUP}{_GROUP}", " "),
    (rf"\\(?:begin|end|label|tag|[hv]space|phantom|documentclass|usepackage)\*?(?:\[[^]\n]{{0,99}}\])?{_GROUP}", " "),
    (r"\\underset\{[\w, ]++\}|(?<=\\m(?:ax|in))(?:\\limits)?_(?:\w|\{[\w, ]++\})|\\(?:left|right)\.|[&~]", " "),
    (r"(?<=\d)(?:\\,(?=\d{3}(?!\d))|\{(,)\}|(,)\\!)", r"\1\2"),
    (rf"(?<=[_{{])\\(?:text|mathrm){_GROUP}|\\(?:math[a-z]{{2,3}}|boldsymbol|bm){_GROUP}", r"\1\2"),
    (r"(?<=\d) *+\\[dt]?frac(?:\{(\d++)\}\{(\d++)\}|(\d)(\d))", r" \1\3/\2\4 "),  # A mixed number is no product.
    *[(rf"\\[dt]?frac(?:{_GROUP}{_GROUP}|(\d)(\d))", r"((\1\3)/(\2\4))")] * 2,
    (r"(?<=_)\{\\geq? ?0\}", "+"),
    (r"(?<=[_^])\{ ?(\w++|\+) ?\}", r"\1"),
)
_COMMANDS = {
    **dict.fromkeys(("le", "leq", "leqq", "leqslant", "lt"), "<="),
    **dict.fromkeys(("ge", "geq", "geqq", "geqslant", "gt"), ">="),
    **dict.fromkeys(("dots", "ldots", "cdots", "dotsc"), "..."),
    **{"ne": "!=", "neq": "!=", "cdot": "*", "times": "*", "div": "/", "to": "->", "rightarrow": "->", "item": " "},
    **{"infty": " inf ", "max": " max ", "min": " min ", "in": " \u2208 ", "forall": " \u2200 "},
    **{"alpha": "\u03b1", "beta": "\u03b2", "lambda": "\u03bb", "mu": "\u03bc", "pi": "\u03c0", "theta": "\u03b8"},
}
_BLANK = r"q?quad|text\w*|mbox|emph|operatorname|boxed|left|right|big[lr]?|displaystyle|no(?:number|tag)|[][(),;:! $&]"
_COMMAND = r"(?m)(?<=_)\{[\w,]++\}|\\\\(?:\[[\w.]++\])?( *+$)?|\\([A-Za-z]++|.)\*?|[{}]"


def has_markup(text: Text) -> bool:
    words = text.data.decode(errors="replace")
    return text.file.lower().endswith((".md", ".tex")) or bool(re.search(_LATEX, words) or re.search(_MARKDOWN, words))


def unwrapped(text: Text) -> Text:
    """The text without markup. Subscripts stay in their names, and superscripts stay powers."""
    words, file = text.replaced({"\u3016": " (", "\u3017": ")"}).data.decode(errors="replace"), text.file.lower()
    words = re.sub(r"[\u2100-\u214f\ufb00-\uffef\U0001d400-\U0001d7ff]++", lambda run: normalize("NFKC", run[0]), words)
    is_latex = file.endswith(".tex") or re.search(_LATEX, words)
    if file.endswith(".md") or re.search(_MARKDOWN, words) or (is_latex and not file.endswith(".tex")):
        parts = re.split(_VERBATIM, re.sub(_PROGRAM, lambda code: "\n" * code[0].count("\n"), words))
        words = "".join(_replaced(part, _FENCE if k % 2 else _MARKS) for k, part in enumerate(parts))
    if is_latex:
        words = re.sub(r"(?<!\S)%[^\n]*+", "", words) if file.endswith(".tex") or "\\begin{" in words else words
        words = re.sub(_COMMAND, _plain_command, _replaced(words, _LAYOUT))
    if re.search(TABLE_RULE, words):
        words = "\n".join(map(_table_row, re.sub(TABLE_RULE, "", words).split("\n")))
    return Text(text.file, words.encode(), text.warnings())


def _replaced(words: str, replacements: tuple[tuple[str, str], ...]) -> str:
    for pattern, plain in replacements:
        words = re.sub(pattern, plain, words)
    return words


def _plain_command(found: re.Match[str]) -> str:
    whole, command = found[0], found[2]
    if command is None:  # An index, the end of a line, or a group's brace.
        return whole if whole[0] == "{" and whole[1:] else ";" if whole[1:] and found[1] is None else " "
    return " " if re.fullmatch(_BLANK, command) else _COMMANDS.get(command, UNREAD * command.isalpha() + command)


def _table_row(line: str) -> str:
    """A row of a Markdown table: as a label and its algebra if a cell holds some, and else as cells parted by tabs."""
    if "|" not in line:
        return line
    cells = [cell.strip(" $`") for cell in line.strip().removeprefix("|").removesuffix("|").split("|")]
    rows = {cell: k for k, cell in enumerate(cells) if re.search(r"\w\)? *+[<>=+\u2264\u2265]=? *+[-\w.(]", cell)}
    if not rows or any(re.fullmatch("[<>=\u2264\u2265]+", cell) for cell in cells):
        return "\t".join(cells)
    label = " ".join(cell for cell in cells if cell not in rows).strip()
    return f"{label}: " * bool(label) + "; ".join(rows)
