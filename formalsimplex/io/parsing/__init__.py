"""What every parser is built from: a scanner, growing tables, exact numerals and the way to a Model."""
