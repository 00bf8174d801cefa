"""Pivot rules, one a file. Each is written once and serves every method."""
