"""A column of maturities and one of rates. With a column of periods, as DNB gives them, there are several curves."""

from collections.abc import Sequence

from xlpension.inputs.curve.layouts.layout import HEADERS, Layout, Quotes, Wanted, choose_column, choose_period
from xlpension.messages.language import _
from xlpension.tables import arrow
from xlpension.tables.reader import Grid, Table, table_among, table_at


def is_header(texts: Sequence[str]) -> bool:
    found = HEADERS.match(texts)
    return "maturity" in found and len(found.get("rate", ())) == 1


def read(grid: Grid, row: int, wanted: Wanted) -> Quotes:
    table = table_among([grid], HEADERS, grid.place)
    if wanted.column:
        keys = {name: at for name, at in table.positions.items() if name != "rate"}
        others = {at: header for at, header in enumerate(grid.row(row)) if header and at not in keys.values()}
        table = table_at(grid, row, HEADERS.columns, keys | {"rate": choose_column(others, grid, wanted.column)})
    return one_period(table, grid, wanted)


def one_period(table: Table, grid: Grid, wanted: Wanted) -> Quotes:
    if "period" not in table:
        return Quotes(table)
    different, index_of = arrow.distinct(table.text("period", allow_blank=False))
    table.check()
    periods = different.to_pylist()
    index, dated = choose_period(periods, grid, wanted)
    return Quotes(table.select(index_of == index), _("period {period}", period=periods[index]), dated)


LAYOUT = Layout(is_header, read)
