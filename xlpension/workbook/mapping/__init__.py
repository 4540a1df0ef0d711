"""The sheet Koppeling: a mapping of format 2 as yellow cells."""
