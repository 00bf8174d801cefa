"""The tokens of CPLEX's LP format, one at a time.

Gurobi parts its tokens by blanks, and a name is any word that is no number. A file with its opening comment is read so.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.io.lp_text import keywords
from formalsimplex.io.text import Text

if not cython.compiled:
    from formalsimplex.io.parsing.scanner import Scanner

# The kinds of token. Those up to STAR can be part of an expression.
NUMBER, NAME, PLUS, MINUS, STAR, AT_MOST, EQUAL, AT_LEAST, LABEL, OTHER, END_OF_TEXT = range(11)
INFINITY = float("inf")
GUROBI_HEADER = b"\\ LP format - for model browsing"
KEYWORDS = keywords.KEYWORDS
SECOND_WORDS = keywords.SECOND_WORDS
LONGEST_KEYWORD = max(map(len, KEYWORDS))


def mirrored(relation: int) -> int:
    """The relation as read from right to left."""
    return AT_MOST + AT_LEAST - relation


class LpTokens(Scanner):
    """The current token is the span from `start` to `end`; a label's leaves out its colon.

    To look ahead, note `mark`, advance, and `go_to` the mark.
    """

    def __init__(self, text: Text) -> None:
        Scanner.__init__(self, text, False)
        self.kind = END_OF_TEXT
        self.start = self.end = self.mark = self.keyword_end = 0
        self.opens_line, self.is_by_gurobi = True, text.data.find(GUROBI_HEADER, 0, self._skip_space(0)) >= 0
        self.go_to(0)

    def advance(self) -> None:
        self.go_to(self._skip_space(self.end) + 1 if self.kind == LABEL else self.end)

    def go_to(self, mark: int) -> None:
        """Take the first token at or after `mark`."""
        self.mark = mark
        self.opens_line = mark == 0
        self.start = self.end = self._skip_space(mark)
        for position in range(mark, self.start):
            self.opens_line = self.opens_line or self.data[position] == ord("\n")
        if self.start == self.size:
            self.kind = END_OF_TEXT
        elif not self._scan_free_label():
            self._scan_token()

    def is_sign(self) -> bool:
        return self.kind == PLUS or self.kind == MINUS

    def is_relation(self) -> bool:
        return AT_MOST <= self.kind <= AT_LEAST

    def is_word(self, word: bytes) -> bool:
        return self.kind == NAME and self.spells(self.start, self.end, word)

    def word(self) -> str:
        return self.text.word(self.start, self.end)

    def take_as_name(self) -> None:
        """Make a number a name, in a file of Gurobi's: there only the place tells the variable `2` from the number."""
        if self.is_by_gurobi and self.kind == NUMBER:
            self.kind = NAME

    def take_label(self) -> str:
        """The label here, or "" if there is none."""
        if self.kind != LABEL:
            return ""
        label = self.word()
        self.advance()
        return label

    def keyword(self) -> str:
        """The section that the words here would open, or "". They end at `keyword_end`."""
        if self.kind != NAME or self.end - self.start > LONGEST_KEYWORD:
            return ""
        if self.is_digit(self.end - 1):  # No keyword ends so, and most names do.
            return ""
        word = self.text.data[self.start : self.end].lower()
        self.keyword_end = self.end
        if word in SECOND_WORDS:
            mark = self.mark
            self.advance()
            if self.kind == MINUS:
                self.advance()
            section = SECOND_WORDS[word].get(self.text.data[self.start : self.end].lower(), "")
            self.advance()
            end = self.mark
            self.go_to(mark)
            if section:
                self.keyword_end = end
                return section
        return KEYWORDS.get(word, "")

    def _skip_space(self, position: int) -> int:
        while position < self.size:
            if self.data[position] == ord("\\"):
                position = self.line_end(position)
            elif self.data[position] not in b" \t\n":
                break
            position += 1
        return position

    def _ends_word(self, position: int) -> bool:
        return self.data[position] <= ord(" ") or self.data[position] in b"<>=:\\+*^"

    def _scan_free_label(self) -> bool:
        """A label that opens its line may hold a hyphen or a star, or start with a digit, as no variable can."""
        if not (self.opens_line or (self.start > self.mark and self.is_digit(self.start))):
            return False
        position = self.start
        while not self._ends_label(position):
            position += 1
        is_term = self.data[self.start] in b"-*" and not self.is_by_gurobi
        return position > self.start and not is_term and self._take_colon(position)

    def _ends_label(self, position: int) -> bool:
        if self.is_by_gurobi:
            return self.data[position] <= ord(" ") or self.data[position] in b":\\"
        return self._ends_word(position) and self.data[position] != ord("*")

    def _take_colon(self, end: int) -> bool:
        position = self._skip_space(end)
        if position == self.size or self.data[position] != ord(":"):
            return False
        self.kind, self.end = LABEL, end
        return True

    def _scan_token(self) -> None:
        byte = self.data[self.start]
        self.end = self.start + 1
        if byte in b"+-*":
            self.kind = PLUS if byte == ord("+") else MINUS if byte == ord("-") else STAR
        elif byte in b"<>=":
            self._scan_relation()
        elif self._ends_word(self.start) or byte in b"[]" or (byte in b"),;/" and not self.is_by_gurobi):
            self.kind = OTHER
        elif self.is_by_gurobi:
            self._scan_whole_word()
        else:
            self.kind, self.end = NUMBER, self.scan_fraction(self.start)
            if self.end == self.start and byte == ord("("):
                self.kind, self.end = OTHER, self.start + 1
            elif self.end == self.start:
                self._scan_name()

    def _scan_name(self) -> None:
        """Within brackets a minus is part of the name, as in x[-1]."""
        position, depth, hyphen = self.start, 0, -1
        while not (self._ends_word(position) or (depth <= 0 and self.data[position] == ord("-"))):
            depth += 1 if self.data[position] in b"[(" else -1 if self.data[position] in b"])" else 0
            hyphen = position if self.data[position] == ord("-") else hyphen
            position += 1
        self.kind, self.end = NAME, position
        if self._take_colon(position):
            return
        if depth > 0 and hyphen >= 0:
            raise self.text.error(self.start, f"a bracket in {self.text.quote(self.start, position)} is not closed")
        self._sort_out_numbers()

    def _scan_whole_word(self) -> None:
        """A word of Gurobi's. In case the file was edited, `<=` or `>=` outside brackets ends it too."""
        position, depth = self.start, 0
        while not (self._ends_label(position) or self.data[position] == ord("^")):
            if depth <= 0 and self.data[position] in b"<>" and self.data[position + 1] == ord("="):
                break
            depth += 1 if self.data[position] in b"[(" else -1 if self.data[position] in b"])" else 0
            position += 1
        self.kind, self.end = NAME, position
        if self.is_word(b"multi-objectives") or self.is_word(b"semi-continuous"):
            self.end = self.text.data.index(b"-", self.start)
        elif not self._take_colon(position):
            self._sort_out_numbers()

    def _sort_out_numbers(self) -> None:
        """Find whether the word that was taken for a name is a number, or `nan`, which is neither."""
        if self.is_by_gurobi and self._is_numeral(self.start, self.end):
            self.kind = NUMBER
        elif self.is_word(b"inf") or self.is_word(b"infinity"):
            self.kind, self.number = NUMBER, INFINITY
        elif self.is_word(b"nan"):
            self.kind = OTHER

    def _is_numeral(self, start: int, end: int) -> bool:
        """Whether the whole word is one, which is then in `number`. A name such as `1e-999x` must not be scanned."""
        for position in range(start, end):
            if not (self.is_digit(position) or self.data[position] in b".eE+-"):
                return False
        return self.scan_numeral(start) == end

    def _scan_relation(self) -> None:
        first, second = self.data[self.start], self.data[self.end]
        if second == ord("=") or (first == ord("=") and second in b"<>"):
            self.end += 1
            first = second if first == ord("=") else first
        self.kind = AT_MOST if first == ord("<") else AT_LEAST if first == ord(">") else EQUAL
