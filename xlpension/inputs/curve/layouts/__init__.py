"""The layouts in which one sheet or text file can hold zero rates.

To add one, write a module with a `LAYOUT`, and put that in LAYOUTS.
"""

from xlpension.inputs.curve.layouts import curves_across, ecb, eiopa, maturities_across, rates_down
from xlpension.inputs.curve.layouts.layout import Layout
from xlpension.tables.reader import Grid

LAYOUTS = (
    eiopa.LAYOUT,
    ecb.LAYOUT,
    rates_down.LAYOUT,
    maturities_across.LAYOUT,
    eiopa.WITHOUT_PARAMETERS,
    curves_across.LAYOUT,
)
"""The first that recognises a header reads the table, so the more particular come first."""
_TITLE_ROWS = 100


def find_layout(grid: Grid) -> tuple[Layout, int] | None:
    """The layout of a grid, and the row of its header."""
    rows = [grid.row(row) for row in range(min(grid.height, _TITLE_ROWS))]
    fitting = ((layout, row) for layout in LAYOUTS for row, texts in enumerate(rows) if layout.is_header(texts))
    return next(fitting, None)
