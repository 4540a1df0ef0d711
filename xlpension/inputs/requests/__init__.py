"""What a job is asked to read, and all of it read in one pass, before anything is calculated."""
