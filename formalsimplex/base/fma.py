"""The interpreted version of the exact product in fma.h."""

SPLITTER = 2.0**27 + 1


def product_error(a: float, b: float, product: float) -> float:
    """What rounding took from `product = a * b`. Each factor is split into halves whose products are exact."""
    a_high, b_high = SPLITTER * a - (SPLITTER * a - a), SPLITTER * b - (SPLITTER * b - b)
    a_low, b_low = a - a_high, b - b_high
    return ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low
