"""The three contracts of Van Bilsen, Laeven and Nijman (2013)."""
