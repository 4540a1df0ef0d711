"""The Waarderingskader workbook, in the layout of the original."""
