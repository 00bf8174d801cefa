"""Certificates and their check, ranging, conflicts."""
