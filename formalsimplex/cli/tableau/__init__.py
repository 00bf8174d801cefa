"""Tableaux on the screen, in JSON and in files."""
