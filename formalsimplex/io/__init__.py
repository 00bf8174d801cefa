"""Bytes to Model and back."""
