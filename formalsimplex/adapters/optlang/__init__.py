"""The classes of `formalsimplex.optlang_interface`."""

# optlang finds a class's siblings through its `__module__`, and pickles store that name, so each class gives this one.
INTERFACE = "formalsimplex.optlang_interface"
