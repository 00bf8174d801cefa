"""One module a command: its flags, and the order of its work."""
