"""The solver in the shapes that modelling tools expect. Each tool is imported only by its own adapter."""
