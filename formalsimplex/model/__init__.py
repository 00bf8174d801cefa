"""The records: a model, its matrix, a basis, the options and a result. `editing/` holds the edits of a model."""
