"""A table of coefficients, as a spreadsheet saves or pastes it."""
