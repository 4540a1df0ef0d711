"""Sizes above anything real. Larger input is refused before it is loaded; see docs/limits.md."""

TABLE_ROWS = 25_000_000
TABLE_COLUMNS = 2_000
TEXT_FILE_BYTES = 4 * 2**30
WORKBOOK_UNPACKED_BYTES = 2 * 2**30
# A packed file may always grow to the first size, and beyond it to so many times its own. Real ones grow 3 to 30 times.
SMALL_UNPACKED_BYTES, UNPACKED_TIMES = 2**27, 100
EXCEL_ROWS = 1_048_576
RANGE_CELLS = 250_000
GRID_CELLS = 50_000
OLDEST_AGE = 150
HORIZON_YEARS = 200
SCENARIOS = 1_000_000
BATCH_WORKBOOKS = 20_000
VARIANTS = 100
