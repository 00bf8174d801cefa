"""What the two LP dialects share."""
