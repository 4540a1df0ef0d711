"""A row for each date, with the maturities across."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlpension.inputs.curve.layouts.layout import HEADERS, MATURITY, PERIOD, RATE, Layout, Quotes, Wanted
from xlpension.inputs.curve.layouts.rates_down import one_period
from xlpension.inputs.curve.maturities import years_in
from xlpension.tables import arrow
from xlpension.tables.cells import Cells
from xlpension.tables.leftovers import leftover_notes
from xlpension.tables.reader import Column, Grid, table_at

_FEWEST = 3


def is_header(texts: Sequence[str]) -> bool:
    positions = _maturities(texts)
    if len(positions) < _FEWEST or positions[0] == 0:
        return False
    found = HEADERS.match(texts)
    years = [years_in(texts[at]) or 0 for at in positions]
    is_named = "period" in found or "maturity" in found or not any(texts[: positions[0]])
    return is_named and years == sorted(set(years)) and years[-1] >= 10


def read(grid: Grid, row: int, wanted: Wanted) -> Quotes:
    headers = grid.row(row)
    positions = _maturities(headers)
    period_at = HEADERS.match(headers).get("period", [positions[0] - 1])[0]
    columns = {str(at): at for at in positions}
    quotes = one_period(
        table_at(grid, row, [PERIOD, *map(Column, columns)], {"period": period_at} | columns), grid, wanted
    )
    wide = quotes.table
    turned = replace(
        wide,
        rows=np.tile(wide.rows, len(positions)),
        # A corner such as `Looptijd (maanden)` gives the unit of the maturities.
        headers=[headers[period_at] if "maturity" in HEADERS.match(headers) else MATURITY.name, RATE.name],
        columns=[
            Cells.of(arrow.from_texts([headers[at] for at in positions for __ in wide.rows])),
            Cells.join([wide.columns[at] for at in positions]),
        ],
        declared={column.name: column for column in (MATURITY, RATE)},
        positions={MATURITY.name: 0, RATE.name: 1},
    )
    return replace(quotes, table=turned, notes=leftover_notes(wide))


def _maturities(texts: Sequence[str]) -> list[int]:
    return [at for at, text in enumerate(texts) if 0 < (years_in(text) or 0) < 1000]


LAYOUT = Layout(is_header, read)
