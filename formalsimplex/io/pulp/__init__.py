"""PuLP's problems, its JSON, and the reader that goes through it."""
