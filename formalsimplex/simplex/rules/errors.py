"""The error for a pivot rule that cannot be used."""


class RuleError(ValueError):
    """A rule is unknown, cannot be loaded, has raised, or has picked a column that is not eligible."""
