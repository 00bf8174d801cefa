"""`python -m formalsimplex.benchmark`: the command, its parts, and what they share."""
