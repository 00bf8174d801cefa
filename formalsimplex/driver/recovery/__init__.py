"""The way on from a verdict that the strict check has refused, or that holds only because data were rounded."""
