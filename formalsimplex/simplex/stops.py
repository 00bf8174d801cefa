"""Why a loop stops."""

GOING = 0  # Only its allowance of iterations is spent.
OPTIMAL = 1  # No column gains.
UNBOUNDED = 2  # No row blocks the entering column.
REFACTORISE = 3  # The tableau asks for it, or has offered a pivot or a number that cannot be trusted.
STALLED = 4  # Many pivots in a row were degenerate.
# From a whole side rather than its loop:
INFEASIBLE = 5  # Phase 1 ended outside the rows' intervals.
STUCK = 6  # Numerical trouble that no refactorisation mends, or much work with no progress.
STEP_TOO_LONG = 7  # The next step might take a skipped row past its breakpoint.
OUT_OF_WORK = 8  # The counted work has reached its limit.
OUT_OF_BUDGET = 9  # The time or the iterations have run out.
