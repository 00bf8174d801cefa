"""Make typed or pasted LP text plain, keeping each line where it is."""

from __future__ import annotations

import re
import unicodedata

from formalsimplex.io.lp_text.keywords import PASTED_SIGNS
from formalsimplex.io.text import Text

# Lines above the model that other languages take for comments.
FOREIGN_COMMENTS = rb"(?:[ \t]*+(?:[#!%][^\n]*+)?\n)*+"
_INVISIBLE = "\u2061\u2062\u2063\u2064\u202a-\u202e\u2066-\u2069\u061c\u180e\ufe00-\ufe0f"
_JOINERS = "\u200c\u200d"  # Some scripts spell words with these, so they go only from beside an ASCII character.
_VULGAR_FRACTION = r"(?<![^\W\d])(?<![\w.\]])(\d*) ?([\u00bc-\u00be\u2150-\u215e])"


def plain_text(text: Text) -> Text:
    found = re.match(FOREIGN_COMMENTS, data := text.data)
    data = b"\n" * found[0].count(b"\n") + data[found.end() :] if found and found[0].strip() else data
    if not data.isascii():
        words = re.sub(r"(?<=[\w)\]])\u2062(?=\w)", "*", data.decode())  # MathML's invisible times.
        words = re.sub(f"[{_INVISIBLE}]|(?<=[ -~\n])[{_JOINERS}]+|[{_JOINERS}]+(?=[ -~\n])", "", words)
        words = re.sub(r"(?<![\w.])(\d+ ?)[\u2044\u2215\u00f7](?= ?\d)", r"\1/", words)
        data = re.sub(_VULGAR_FRACTION, _spelled_out, words).encode()
    return Text(text.file, data, text.warnings()).replaced(PASTED_SIGNS)


def _spelled_out(found: re.Match[str]) -> str:
    """A fraction character as a quotient, with any whole number before it added: 1½ becomes 3/2."""
    above, below = map(int, unicodedata.normalize("NFKC", found[2]).split("\u2044"))
    return f" {int(found[1][:100] or 0) * below + above}/{below} "
