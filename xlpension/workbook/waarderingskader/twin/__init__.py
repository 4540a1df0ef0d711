"""The formula-only twin: the same outputs from ordinary Excel 2016 formulas, with every step in a cell."""
