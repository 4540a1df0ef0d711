"""Moved to `xlpension.running.limits`."""

from xlpension.running.limits import *  # noqa: F403
