"""From a file or a stream to its text: unpack it, find its encoding and even out its line ends."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from importlib import import_module
from itertools import islice
from types import ModuleType
from typing import IO, Any, TypeAlias

from formalsimplex.io.errors import ReadError
from formalsimplex.io.text import Text

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

MEGABYTE = 1_000_000
LIMIT_VARIABLE = "FSIMPLEX_MAX_MEGABYTES"
DEFAULT_LIMIT = 1000  # Megabytes of text: some 25 million nonzeros, far more than a simplex method gets through.
CHUNK = 1 << 20
SAMPLE = 1024  # Enough of a file's opening to tell what it is.
USUAL_SWELLING = 40  # Packed models unpack to 5 to 20 times their size.
MAX_LAYERS = 2  # A server may pack a packed file once more.

PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
FOREIGN = {
    b"PK\x03\x04": "a zip archive or an Office document: unpack the model, or save it as plain text",
    b"\x28\xb5\x2f\xfd": "packed with zstd: unpack it first (gzip, bzip2 and xz are read as they are)",
    b"7z\xbc\xaf": "a 7-Zip archive: unpack the model first",
    b"%PDF-": "a PDF document: save the model as plain text",
    b"{\\rtf": "rich text (RTF): save the model as plain text",
}
# The opening of a zip archive or of an old Office file, and the name of a part that only a workbook has.
SPREADSHEETS = {
    b"PK\x03\x04": (b"xl/workbook", b"xl/worksheets", b"opendocument.spreadsheet"),
    b"\xd0\xcf\x11\xe0": ("Workbook".encode("utf-16-le"),),
}
TAR_MARK, TAR_MARK_AT = b"ustar\0", 257
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
BINARY = "this is a binary file, not the text of a model"
UNUSED_BYTES = {0xDC00 + byte: byte for byte in b"\x81\x8d\x8f\x90\x9d"}
DOS_END_OF_FILE = b"\x1a"
BLANKS = "\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
INVISIBLE = "\ufeff\u200b\u2060\u200e\u200f\u00ad"
PLAIN_SPACING = dict.fromkeys(BLANKS, " ") | dict.fromkeys(INVISIBLE, "") | dict.fromkeys("\u0085\u2028\u2029", "\n")


def load_text(source: Source) -> Text:
    file = _name_of(source)
    try:
        with ExitStack() as stack:
            data = _unpacked(file, _opened(source, stack))
    except FileNotFoundError:
        raise ReadError(file, None, "there is no such file") from None
    except (OSError, UnicodeError) as error:
        if os.path.isdir(file):  # Windows refuses a folder as if for want of permission.
            raise ReadError(file, None, "this is a folder: name a model file") from None
        raise ReadError(file, None, f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    text = _decoded(file, data)
    if text.data.isspace():
        raise ReadError(file, 1, "the file is empty")
    if b"\0" in text.data:
        raise text.error(text.data.index(b"\0"), "a zero byte: the file is damaged, or it mixes two encodings")
    return text


def _name_of(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "<stdin>" if source == "-" else os.fsdecode(source)
    if not hasattr(source, "read"):
        raise TypeError(f"source must be a path or an open file, not {type(source).__name__}")
    name = getattr(source, "name", None)
    return name if isinstance(name, str) and name else "<stream>"


def _opened(source: Source, stack: ExitStack) -> IO[Any]:
    if source == "-":
        if sys.stdin is None:
            raise OSError("standard input is closed")
        stream: IO[Any] = getattr(sys.stdin, "buffer", sys.stdin)
        return stream
    return stack.enter_context(open(source, "rb")) if isinstance(source, str | os.PathLike) else source


def _unpacked(file: str, stream: IO[Any]) -> bytes:
    data = _joined(_checked_chunks(file, stream))
    for _ in range(MAX_LAYERS):
        packer = _packer_of(data)
        if packer is None:
            break
        try:
            data = _unpack(file, import_module(packer), data)
        except (ReadError, MemoryError):
            raise
        except Exception as error:  # Each packer has errors of its own, and Python may be built without one.
            raise ReadError(file, None, f"cannot be unpacked, and may be damaged or cut short: {error}") from None
    return data


def _packer_of(data: bytes) -> str | None:
    return next((packer for mark, packer in PACKERS.items() if data.startswith(mark)), None)


def _unpack(file: str, packer: ModuleType, data: bytes) -> bytes:
    """What swells more than models do is measured before it is kept, so that refusing it takes little memory."""
    with packer.open(io.BytesIO(data)) as packed:
        chunks = _checked_chunks(file, packed)
        opening = _joined(islice(chunks, 1 + USUAL_SWELLING * len(data) // CHUNK))
        if sum(map(len, chunks)) == 0:
            return opening
        packed.seek(0)
        return _joined(_chunks(packed))


def _joined(chunks: Iterable[bytes]) -> bytes:
    """Join the chunks. Unlike `bytes.join`, this never holds the text twice."""
    whole = io.BytesIO()
    whole.writelines(chunks)
    return whole.getvalue()


def _checked_chunks(file: str, stream: IO[Any]) -> Iterator[bytes]:
    limit, size = _size_limit(file), 0
    for chunk in _chunks(stream):
        if size == 0 and not _packer_of(chunk):
            _refuse_spreadsheet(file, chunk)
            _refuse_foreign(file, chunk[:SAMPLE])
        size += len(chunk)
        if size > limit * MEGABYTE:
            advice = f"if it really is a model, raise the limit with {LIMIT_VARIABLE}"
            raise ReadError(file, None, f"the text is larger than the limit of {limit} MB: {advice}")
        yield chunk


def _chunks(stream: IO[Any]) -> Iterator[bytes]:
    while chunk := stream.read(CHUNK):
        yield chunk.encode() if isinstance(chunk, str) else chunk
        if len(chunk) < CHUNK and stream.isatty():  # A terminal would wait for a second end of input.
            return


def _size_limit(file: str) -> int:
    given = os.environ.get(LIMIT_VARIABLE) or str(DEFAULT_LIMIT)
    if not given.isdecimal():
        raise ReadError(file, None, f"{LIMIT_VARIABLE} must be a whole number, not {given!r}")
    return int(given)


def _refuse_spreadsheet(file: str, opening: bytes) -> None:
    for mark, parts in SPREADSHEETS.items():
        if opening.startswith(mark) and any(part in opening for part in parts):
            raise ReadError(file, 1, "this file is a spreadsheet: save the sheet with the table of coefficients as CSV")


def _refuse_foreign(file: str, opening: bytes) -> None:
    for mark, what in FOREIGN.items():
        if opening.startswith(mark):
            raise ReadError(file, 1, f"this file is {what}")
    if opening.startswith((TAR_MARK, TAR_MARK.replace(b"\0", b" ")), TAR_MARK_AT) and b"\0" in opening:
        raise ReadError(file, 1, "this file is a tar archive: unpack the model first")
    if b"\0" in opening and not _wide_encoding(opening):
        raise ReadError(file, 1, BINARY)


def _wide_encoding(opening: bytes) -> str | None:
    """Detect UTF-16 or UTF-32, from its mark or else from the zero bytes that it gives ASCII characters."""
    for mark, encoding in MARKS.items():
        if opening.startswith(mark):
            return encoding
    if b"\0" in opening:
        for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
            sample = opening.decode(encoding, errors="replace")
            if "\0" not in sample and 2 * sum(map(str.isascii, sample)) > len(sample):
                return encoding
    return None


def _decoded(file: str, data: bytes) -> Text:
    encoding = _wide_encoding(data[:SAMPLE])
    if encoding:
        try:
            data = data.decode(encoding).encode()
        except UnicodeError as error:
            raise ReadError(file, None, f"the text is not valid {encoding.upper()}: {error}") from None
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.replace(b"\f", b" ").replace(b"\v", b" ")
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(DOS_END_OF_FILE)
    return _as_utf8(file, data).replaced(PLAIN_SPACING)


def _as_utf8(file: str, data: bytes) -> Text:
    """Convert to UTF-8. Each run beyond ASCII that is not UTF-8 is read as Windows-1252, since a file may mix them."""
    try:
        if not data.isascii():
            data.decode()
    except UnicodeDecodeError as error:
        text = Text(file, re.sub(rb"[\x80-\xff]+", lambda run: _run_as_utf8(run[0]), data))
        text.warn(error.start, "the text is not UTF-8, so it was read as Windows-1252")
        return text
    return Text(file, data)


def _run_as_utf8(run: bytes) -> bytes:
    try:
        run.decode()
    except UnicodeDecodeError:
        # Windows-1252 leaves five bytes unused. They keep their own numbers, so that different names stay different.
        return run.decode("cp1252", errors="surrogateescape").translate(UNUSED_BYTES).encode()
    return run
