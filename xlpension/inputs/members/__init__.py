"""Reads a table by a mapping, and never looks at the words of a header. `reading.read_members` takes the steps.

`layout` puts the mapping on the table, `people` says who the rows are, and `holdings` what they have.
"""
