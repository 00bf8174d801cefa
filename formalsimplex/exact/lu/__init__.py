"""FTRAN and BTRAN in exact arithmetic."""
