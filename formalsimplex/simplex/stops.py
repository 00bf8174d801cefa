"""Why a loop stops."""

GOING = 0  # Only its budget of iterations is spent.
OPTIMAL = 1  # No column gains.
UNBOUNDED = 2  # No row blocks the entering column.
WORN = 3  # The tableau asks for a refresh, or has offered a pivot that cannot be trusted.
STALLED = 4  # Many pivots in a row have gone nowhere.
# From a whole side rather than its loop:
INFEASIBLE = 5  # Phase 1 ended outside the rows' intervals.
STUCK = 6  # Numerical trouble that no refresh mends.
