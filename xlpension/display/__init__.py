"""Results for the eye. A result describes itself as one `Report`, which a terminal, a notebook or a workbook draws."""
