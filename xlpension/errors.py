"""Tracebacks of version 0.1.0 show this path, so users' scripts may import it."""

from xlpension.messages.errors import InputError

__all__ = ["InputError"]
