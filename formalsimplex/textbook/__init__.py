"""The paper to the letter, in floats or fractions."""
