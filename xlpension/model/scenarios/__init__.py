"""Economic scenarios: one interface for every simulation."""
