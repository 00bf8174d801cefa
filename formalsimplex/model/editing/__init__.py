"""A model that can be edited: the state behind `Solver`, apart from its engine."""
