"""How long work runs: on several cores, and so that it can be stopped without leaving anything behind."""
