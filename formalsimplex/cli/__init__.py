"""One module a command. All printing happens here."""
