"""A mapping: what the columns, codes and rows of a member file mean. It is stated, and never inferred here."""
