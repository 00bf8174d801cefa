"""The inner loops of writing a model: spell numbers, find where lines end, and copy pieces of text into place."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, GivenInts, GivenLongs, GivenReals, Longs
    from formalsimplex.base.fma import product_error

LONGEST_NUMERAL = 24
# Between these, `repr` writes no exponent, and the power of ten that gives a number 17 digits is itself a float.
SMALLEST_PLAIN, LARGEST_PLAIN = 1e-4, 1e15
SEVENTEEN_DIGITS = 1e16
TOO_CLOSE = 1e-6  # To call, in units of the 17th digit. Round-off in the distances is below 1e-13.


def numeral(value: float) -> str:
    """The shortest decimal that gives the float back."""
    return repr(value + 0.0).removesuffix(".0")


def spell_numbers(values: GivenReals, text: Flags, ends: Longs) -> None:
    """Write the `numeral` of each value into `text`, one after the other, and note where each ends."""
    spacings, end = np.spacing(np.minimum(np.abs(values), LARGEST_PLAIN)), 0
    for k in range(len(values)):
        start, size = end, abs(values[k])
        text[start] = ord("-")
        first = start + (1 if values[k] < 0 else 0)
        whole = int(min(size, LARGEST_PLAIN))
        if size == whole:
            end = _put_decimal(text, first, whole, 0)
        elif SMALLEST_PLAIN <= size < LARGEST_PLAIN:
            end = _put_shortest(text, first, size, spacings[k])
        if end <= start:
            end = start
            for letter in numeral(float(values[k])).encode():
                text[end] = letter
                end += 1
        ends[k] = end


def _put_shortest(text: Flags, start: int, size: float, spacing: float) -> int:
    """Write the first of the decimals with 15, 16 and 17 digits that lies within half a spacing of the float.

    The float times a power of ten is exactly `scaled + error`. Return the end, or 0 if it is too close to call.
    """
    places, power = 0, 1.0
    while size * power < SEVENTEEN_DIGITS:
        places, power = places + 1, power * 10
    scaled, reach, step = size * power, 0.5 * spacing * power, 100
    digits = int(scaled)
    error = product_error(size, power, scaled)
    while step > 0:
        beyond = digits % step + error  # The distance above a multiple of the step. It is more than -16.
        steps = int(beyond / step + 16.5)
        steps -= 16
        distance = abs(beyond - steps * step)
        if abs(distance - reach) < TOO_CLOSE or abs(distance - 0.5 * step) < TOO_CLOSE:
            break
        if distance < reach:
            return _put_decimal(text, start, digits - digits % step + steps * step, places)
        step //= 10
    return 0


def _put_decimal(text: Flags, start: int, digits: int, places: int) -> int:
    """Write `digits / 10**places` with no zeros at the end of its fraction, and return the end."""
    while places > 0 and digits % 10 == 0:
        digits, places = digits // 10, places - 1
    count, limit = 1, 10
    while digits >= limit:
        count, limit = count + 1, limit * 10
    end = start + max(count, places + 1) + (1 if places > 0 else 0)
    for position in range(end - 1, start - 1, -1):
        if places > 0 and position == end - 1 - places:
            text[position] = ord(".")
        else:
            text[position] = ord("0") + digits % 10
            digits //= 10
    return end


def break_lines(widths: GivenLongs, starts_line: Flags, room: int, indent: int) -> None:
    """Mark as starting a line each further item for which the line above has no room. Such a line is indented."""
    used = 0
    for k in range(len(widths)):
        if starts_line[k]:
            used = 0
        elif used > 0 and widths[k] > 0 and used + widths[k] > room:
            starts_line[k], used = 1, indent
        used += widths[k]


def copy_pieces(pool: Flags, starts: GivenLongs, pieces: GivenInts) -> str:
    """Join the pieces with these numbers. Piece k is `pool[starts[k]:starts[k + 1]]`, in UTF-8."""
    size = 0
    for k in range(len(pieces)):
        size += starts[pieces[k] + 1] - starts[pieces[k]]
    text, size = np.empty(size, np.int8), 0
    for k in range(len(pieces)):
        for position in range(starts[pieces[k]], starts[pieces[k] + 1]):
            text[size] = pool[position]
            size += 1
    return np.asarray(text).tobytes().decode()
