"""Cell addresses, sheets, charts, styles and labels."""
