"""The words that open the sections of an LP file, and the signs that people paste into one."""

_SPELLINGS = {
    "minimize": b"minimize minimise minimum min",
    "maximize": b"maximize maximise maximum max",
    "rows": b"st s.t. st. s.t subjectto suchthat",
    "bounds": b"bounds bound",
    "integers": b"generals general gen integers integer int",
    "binaries": b"binaries binary bin",
    "semi-continuous variables": b"semis semi",
    "special ordered sets (SOS)": b"sos",
    "piecewise-linear objectives": b"pwlobj pwl",
    "general constraints": b"gencons genconstrs",
    "end": b"end",
}
KEYWORDS: dict[bytes, str] = {word: section for section, words in _SPELLINGS.items() for word in words.split()}
SECOND_WORDS: dict[bytes, dict[bytes, str]] = {
    b"subject": {b"to": "rows"},
    b"such": {b"that": "rows"},
    b"s.": {b"t.": "rows"},
    b"lazy": {b"constraints": "lazy rows"},
    b"user": {b"cuts": "user cuts"},
    b"semi": {b"continuous": "semi-continuous variables"},
    b"general": {b"constraints": "general constraints", b"constraint": "general constraints"},
    b"multi": {b"objectives": "several objectives"},
}

PASTED_SIGNS = {
    **dict.fromkeys("\u2264\u2266\u2a7d", "<="),
    **dict.fromkeys("\u2265\u2267\u2a7e", ">="),
    **dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d", "-"),
    **dict.fromkeys("\u00d7\u22c5\u2217\u2219\u00b7", "*"),
    **dict(zip("\uff0b\uff1a\uff1c\uff1d\uff1e", "+:<=>", strict=True)),  # Full-width forms.
    "\u221e": " inf ",
}
