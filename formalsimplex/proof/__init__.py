"""The checks of a verdict, in floats and in fractions. They share no code with the engines."""
