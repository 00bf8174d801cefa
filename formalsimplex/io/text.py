"""The text of a model, and how to point at a place in it."""

from __future__ import annotations

from formalsimplex.io.errors import EXCERPT_WIDTH, ReadError, and_more, located, quoted


class Text:
    """`data` is UTF-8, and each of its lines ends in a line feed, so a scan that stops at one never leaves it.

    Parsers keep positions, and lines are counted only for a message.
    """

    def __init__(self, file: str, data: bytes, earlier_warnings: tuple[str, ...] = ()) -> None:
        self.file = file
        self.data = data if data.endswith(b"\n") else data + b"\n"
        self._earlier_warnings = earlier_warnings
        self._doubts: dict[str, tuple[int, str, int]] = {}  # Of each kind: the first's position and subject; how many.

    def copy(self) -> Text:
        return Text(self.file, self.data, self.warnings())

    def replaced(self, signs: dict[str, str]) -> Text:
        """The same text with signs from outside ASCII exchanged for others."""
        data = self.data
        if not data.isascii():
            for sign, plain in signs.items():
                data = data.replace(sign.encode(), plain.encode())
        return Text(self.file, data, self.warnings())

    def word(self, start: int, end: int) -> str:
        return self.data[start:end].decode(errors="replace")

    def quote(self, start: int, end: int) -> str:
        return quoted(self.word(start, end))

    def error(self, position: int, message: str) -> ReadError:
        """A ReadError at this position. One past the last word stands for that word."""
        if position >= len(self.data) - 1:
            position = max(len(self.data.rstrip()) - 1, 0)
        return ReadError(self.file, self._line(position), message, self._excerpt(position))

    def warn(self, position: int, message: str, name: str = "", count: int = 1) -> None:
        """Record a warning, with `name` in place of `{}`. All that share a message are reported as one."""
        position, name, before = self._doubts.get(message, (position, name, 0))
        self._doubts[message] = (position, name, before + count)

    def subjects(self) -> list[str]:
        """The names that the warnings so far are about, in lower case."""
        return [name.lower() for _, name, _ in self._doubts.values()]

    def warnings(self) -> tuple[str, ...]:
        return self._earlier_warnings + tuple(
            located(self.file, self._line(position), message.format(quoted(name)) + and_more(count))
            for message, (position, name, count) in sorted(self._doubts.items(), key=lambda doubt: doubt[1][0])
        )

    def _line(self, position: int) -> int | None:
        return self.data.count(b"\n", 0, position) + 1 if position >= 0 else None

    def _excerpt(self, position: int) -> str:
        if position < 0:
            return ""
        first, last = self.data.rfind(b"\n", 0, position) + 1, self.data.find(b"\n", position)
        start = max(first, min(position - EXCERPT_WIDTH // 2, last - EXCERPT_WIDTH))
        end = min(last, start + EXCERPT_WIDTH)
        shown = self.data[start:end].decode(errors="ignore").replace("\t", " ").rstrip()
        shown = "".join(sign if sign.isprintable() else "?" for sign in shown)
        return ("..." if start > first else "") + shown + ("..." if end < last else "")
