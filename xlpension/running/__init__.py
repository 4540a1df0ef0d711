"""How work runs: how large it may be, on several cores, telling its progress, and leaving nothing when it stops."""
