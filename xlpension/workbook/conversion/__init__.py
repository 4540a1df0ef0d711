"""The workbooks of the standard rule: the report for a board, and the template with yellow cells."""
