"""A `Report` on sheets: `sheets` lays out a new workbook, and `cells` gives what a button writes into a saved one."""
