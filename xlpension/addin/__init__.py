"""VBA, packaging, buttons and installation."""
