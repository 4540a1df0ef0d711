"""The files that `reconcile` compares."""
