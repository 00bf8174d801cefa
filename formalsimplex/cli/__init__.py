"""The `fsimplex` command. All printing happens here."""
