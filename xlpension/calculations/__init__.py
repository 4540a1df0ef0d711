"""From inputs that have been read to a result with its notes. Nothing here reads or writes a file."""
