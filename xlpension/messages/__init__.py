"""What the user is told: the two languages, notes, refusals and unexpected failures."""
