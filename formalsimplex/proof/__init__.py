"""The checks of a verdict, in floats and in fractions, and of a saved answer. They share no code with the engines."""
