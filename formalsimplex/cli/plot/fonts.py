"""Find fonts for the letters that matplotlib's own lacks."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from matplotlib import font_manager
from matplotlib.text import Text

PLACEHOLDER_FONTS = ("Last Resort", "LastResort", ".LastResort")  # They have a box for every letter.


def lend_fonts(figure: Any) -> str:
    """Give the figure's words the installed fonts that they need. Return the letters that none has."""
    texts = figure.findobj(Text)
    letters = {letter for text in texts for letter in text.get_text() if not letter.isascii()}
    missing = _lacking(font_manager.findfont(font_manager.FontProperties()), letters)
    families = []
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name):
        if missing and font.style == "normal" and font.weight == 400 and not font.name.startswith(PLACEHOLDER_FONTS):
            still_missing = _lacking(font.fname, missing)
            families += [font.name] if still_missing != missing else []
            missing = still_missing
    for text in texts if families else ():
        text.set_fontfamily([*text.get_fontfamily(), *families])
    return "".join(sorted(missing))


def _lacking(file: str, letters: set[str]) -> set[str]:
    with suppress(OSError, RuntimeError):  # matplotlib's list may name a font that is gone or damaged.
        font = font_manager.get_font(file)
        return {letter for letter in letters if not font.get_char_index(ord(letter))}
    return letters
