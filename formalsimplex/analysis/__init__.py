"""What is worked out from a verdict: ranging, conflicts and sweeps."""
