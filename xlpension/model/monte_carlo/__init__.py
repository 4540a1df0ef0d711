"""Running a model on scenarios, and what is reported of it."""
