"""Algebra as a page has it. The text becomes tokens, those lines, the lines statements, and those a model."""
