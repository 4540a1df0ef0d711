"""Builds xlpension for Windows, with a Python of its own, on Linux."""
