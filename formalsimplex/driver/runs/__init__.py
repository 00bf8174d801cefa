"""The ways to a verdict. Each is a run that owns its state, and can be paused and taken up again."""
