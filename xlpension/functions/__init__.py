"""The worksheet functions: one declaration each, and the coercion of cells."""
