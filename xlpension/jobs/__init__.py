"""What a user asks for, from start to end. Commands, buttons and the Python API all call these.

A job checks its outputs, reads, calculates and writes, each once and in that order. A command's job is the module of
its name; `renewal` and `workbook_kinds` rebuild saved workbooks.
"""
