"""An answer as one line of JSON. Building and encoding a dict of a million columns would take longer than the solve."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Reals


class Named(NamedTuple):
    """Stands for the map from each name to its entry of the vector."""

    names: Sequence[str]
    vector: Reals | None


def json_line(fields: dict[str, Any]) -> str:
    """What `json.dumps` would give if each Named field were a dict."""
    members = (
        f"{json.dumps(key)}: {_map(*value) if isinstance(value, Named) else json.dumps(value, allow_nan=False)}"
        for key, value in fields.items()
    )
    return f"{{{', '.join(members)}}}"


def _map(names: Sequence[str], vector: Reals | None) -> str:
    if vector is None or not names:
        return "null" if vector is None else "{}"
    numbers = np.full(len(vector), "0.0", object)
    nonzero = np.flatnonzero(vector)
    numbers[nonzero] = list(map(repr, vector[nonzero].tolist()))
    numbers[~np.isfinite(vector)] = "null"
    # JSON escapes a NUL inside a name, so a bare one marks the end of a key.
    keys = json.dumps(names, separators=("\0", ""))[1:-1]
    template = keys.replace("%", "%%").replace("\0", ": %s, ") + ": %s"
    return f"{{{template % tuple(numbers.tolist())}}}"
