"""Moved to `xlpension.running.progress`."""

from xlpension.running.progress import *  # noqa: F403
