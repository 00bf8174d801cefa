"""The tokens of lp_solve's LP format, one at a time."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.io.text import Text

if not cython.compiled:
    from formalsimplex.io.parsing.scanner import Scanner

# The kinds of token. Those up to MINUS can be part of an expression.
NUMBER, NAME, PLUS, MINUS, AT_MOST, EQUAL, AT_LEAST, OTHER, END_OF_TEXT = range(9)
INFINITY = float("inf")
LONGEST_INDEX = 40  # A comma is part of a name only if a closing bracket follows within this many bytes.


class LpSolveTokens(Scanner):
    """The current token is the span from `start` to `end`. The one before ended at `mark`."""

    def __init__(self, text: Text) -> None:
        Scanner.__init__(self, text, False)
        self.kind = END_OF_TEXT
        self.start = self.end = self.mark = 0
        self.go_to(0)

    def advance(self) -> None:
        self.go_to(self.end)

    def go_to(self, mark: int) -> None:
        """Take the first token at or after `mark`."""
        self.mark = mark
        self.start = self.end = self._skip_space(mark)
        if self.start == self.size:
            self.kind = END_OF_TEXT
            return
        byte = self.data[self.start]
        if byte in b"+-":
            self.kind, self.end = PLUS if byte == ord("+") else MINUS, self.start + 1
        elif byte in b"<>=":
            self._scan_relation()
        elif self._is_letter(self.start):
            self._scan_name()
        else:
            self.kind, self.end = NUMBER, self.scan_fraction(self.start)
            if self.end == self.start:
                self.kind, self.end = OTHER, self.start + 1

    def is_name(self) -> bool:
        return self.kind == NAME

    def is_symbol(self, symbol: int) -> bool:
        return self.kind == OTHER and self.data[self.start] == symbol

    def is_relation(self) -> bool:
        return AT_MOST <= self.kind <= AT_LEAST

    def is_word(self, word: bytes) -> bool:
        return self.kind == NAME and self.spells(self.start, self.end, word)

    def following(self) -> int:
        """The first byte of the next token, or a line feed."""
        return self.data[min(self._skip_space(self.end), self.size - 1)]

    def word(self) -> str:
        return self.text.word(self.start, self.end)

    def _skip_space(self, position: int) -> int:
        """A comment that is never closed is left as a token."""
        while position < self.size:
            if self.data[position] in b" \t\n":
                position += 1
            elif self.data[position] != ord("/") or self.data[position + 1] not in b"/*":
                break
            elif self.data[position + 1] == ord("/"):
                position = self.line_end(position)
            else:
                end = position + 2
                while end + 1 < self.size and not (self.data[end] == ord("*") and self.data[end + 1] == ord("/")):
                    end += 1
                if end + 1 >= self.size:
                    break
                position = end + 2
        return position

    def _is_letter(self, position: int) -> bool:
        return (
            ord("a") <= self.data[position] | 32 <= ord("z")
            or self.data[position] == ord("_")
            or self.data[position] > 127
        )

    def _scan_name(self) -> None:
        position = self.start + 1
        while self._goes_on(position):
            position += 1
        self.kind, self.end = NAME, position
        if (self.is_word(b"inf") or self.is_word(b"infinity")) and self.data[position] in b" \t\n;,<>=+-":
            self.kind, self.number = NUMBER, INFINITY

    def _goes_on(self, at: int) -> bool:
        if self._is_letter(at) or self.is_digit(at) or self.data[at] in b"[]{}.&#$%~'@^":
            return True
        if self.data[at] == ord("/"):
            return self.data[at + 1] not in b"/*"
        if self.data[at] != ord(","):
            return False
        position = at + 1
        while position - at <= LONGEST_INDEX and (
            self._is_letter(position) or self.is_digit(position) or self.data[position] == ord(",")
        ):
            position += 1
        return position > at + 1 and self.data[position] == ord("]")

    def _scan_relation(self) -> None:
        first, second = self.data[self.start], self.data[self.start + 1]
        self.end = self.start + 1
        if (second == ord("=")) != (first == ord("=")) and second in b"<>=":
            self.end += 1
            first = second if first == ord("=") else first
        self.kind = AT_MOST if first == ord("<") else AT_LEAST if first == ord(">") else EQUAL
