"""The mathematics: arrays and frozen dataclasses in and out, nothing of Excel or files."""
