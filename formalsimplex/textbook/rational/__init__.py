"""The textbook's pivots in fractions, each from a whole vertex that can be shown or given to a user's rule."""
