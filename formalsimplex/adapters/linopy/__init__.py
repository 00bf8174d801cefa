"""linopy, and through it PyPSA."""
