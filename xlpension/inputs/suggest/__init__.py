"""Proposes a mapping from the words and cells of a member file. Nothing that calculates imports it.

A word that is missing here may cost a question or a warning, but no money: see `conflicts` and `stakes`.
"""
