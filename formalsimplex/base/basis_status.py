"""The basis status of a variable. Variables 0..n-1 are a model's columns, and n..n+m-1 the activities of its rows."""

from typing import Any

# The codes are steps of the staircase in simplex/staircase.py, and a status is odd just when it is nonbasic.
BASIC = 0
AT_LOWER = -1  # Also a nonbasic variable whose bounds are equal.
AT_UPPER = 1
AT_ZERO = 3  # A nonbasic variable with no bounds.
# Only during the primal phase 1: basic, and outside its bounds.
BELOW = -2
ABOVE = 2


def is_nonbasic(statuses: Any) -> Any:
    """Whether a status is nonbasic, or for an array of statuses a Boolean mask. Compiled code cimports it inline."""
    return statuses & 1 == 1
