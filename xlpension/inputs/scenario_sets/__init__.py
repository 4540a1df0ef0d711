"""Scenario sets from files: DNB's workbooks and CSV, and those that xlpension wrote."""
