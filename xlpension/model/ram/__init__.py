"""The fund with a return adjustment mechanism (RAM) of De Jong and Schotman."""
