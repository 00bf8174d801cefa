"""`fsimplex pivot`: the dialogue, and its sentences."""
