"""The one way in for tables: `read_table` for those with a header, `read_grids` for other layouts.

table = read_table(path, [Column("age", ("leeftijd",), low=0, high=150), Column("id")], options)
ages, ids = table.numbers("age"), table.text("id")
table.reject_duplicates("id")
table.check()
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.tables import arrow, remedies
from xlpension.tables.addresses import column_letters
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.delimited import HEAD_ROWS
from xlpension.tables.footers import footer_row
from xlpension.tables.grid import Grid
from xlpension.tables.headers import Column, HeaderMatcher, is_unit_row
from xlpension.tables.marks import check_closing_record, closing_record, ruled_or_repeated
from xlpension.tables.number_columns import Range
from xlpension.tables.numbers import quote
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.problems import Finding, Problems
from xlpension.tables.sources import read_grids
from xlpension.tables.table import Table
from xlpension.tables.totals import without_totals

__all__ = ["Column", "Grid", "Range", "Table", "find_table", "read_grids", "read_table", "table_among", "table_at"]

_TITLE_ROWS = HEAD_ROWS // 2


def read_table(path: Path, columns: Sequence[Column] | HeaderMatcher, options: ReadOptions = DETECT) -> Table:
    """The table with these columns: below any title rows, on the one visible sheet that has them."""
    matcher = _matcher(columns)
    grids = read_grids(path, options, header_score=matcher.score)
    return table_among(grids, matcher, path)


def table_among(grids: Sequence[Grid], columns: Sequence[Column] | HeaderMatcher, path: object) -> Table:
    matcher = _matcher(columns)
    grids = [grid for grid in grids if not grid.hidden] or grids
    headed = [(grid, _header_row(grid, matcher)) for grid in grids]
    fitting = [(grid, row) for grid, row in headed if _is_header(grid.row(row), matcher)]
    if len(fitting) > 1:
        raise several_sheets(path, [grid for grid, __ in fitting])
    if not fitting:
        raise no_such_table(grids, matcher, path)
    return _table(*fitting[0], matcher)


def no_such_table(grids: Sequence[Grid], matcher: HeaderMatcher, path: object) -> InputError:
    """Names what the likeliest header of the likeliest sheet lacks."""
    if not grids:
        return InputError(_("{path}: has no worksheet", path=path))
    headed = [(grid, _header_row(grid, matcher)) for grid in grids]
    grid, row = max(headed, key=lambda at: (matcher.score(at[0].row(at[1])), at[0].height))
    return InputError(join(": ", (grid.place, _no_header(grid, row, matcher))))


def several_sheets(path: object, grids: Sequence[Grid]) -> AmbiguityError:
    sheets = [str(grid.sheet) for grid in grids]
    message = _(
        "{path}: the sheets {sheets} each have such a table; {remedy}",
        path=path,
        sheets=", ".join(map(repr, sheets)),
        remedy=remedies.for_choice(grids[0].options),
    )
    return AmbiguityError(message, "sheet", sheets)


def table_at(grid: Grid, header_row: int, columns: Sequence[Column], positions: Mapping[str, int]) -> Table:
    """For a layout that has found its own header row, and where each of its columns stands."""
    return _table(grid, header_row, HeaderMatcher(columns), {name: [at] for name, at in positions.items()})


def find_table(grid: Grid, columns: Sequence[Column] | HeaderMatcher) -> Table | None:
    """The table with these columns in one grid, or None if it has no such header."""
    matcher = _matcher(columns)
    row = _header_row(grid, matcher)
    return _table(grid, row, matcher) if _is_header(grid.row(row), matcher) else None


def _matcher(columns: Sequence[Column] | HeaderMatcher) -> HeaderMatcher:
    return columns if isinstance(columns, HeaderMatcher) else HeaderMatcher(columns)


def _header_row(grid: Grid, matcher: HeaderMatcher) -> int:
    """The likeliest header; failing any, the first of the fullest rows."""
    rows = list(zip(*(cells[:_TITLE_ROWS].texts().to_pylist() for cells in grid.columns), strict=True))
    for index, row in enumerate(rows):
        # The first that will do, so that no row above a repeated header is lost.
        if len(matcher.match(row)) > 1 and not matcher.missing(row):
            return index
    merits = [(matcher.score(row), sum(map(bool, row))) for row in rows]
    return merits.index(max(merits)) if merits else 0


def _is_header(row: Sequence[str], matcher: HeaderMatcher) -> bool:
    return bool(matcher.match(row)) and not matcher.missing(row)


def _no_header(grid: Grid, row: int, matcher: HeaderMatcher) -> str:
    headers = [header for header in grid.row(row) if header]
    missing = matcher.missing(headers)
    names = join(_(" and ") if missing else _(" or "), (column.title for column in missing or matcher.columns))
    if not headers:
        return _("is empty; it must have a header row with {names}", names=names)
    found = ", ".join(map(quote, headers[:12])) + (", ..." if len(headers) > 12 else "")
    return _("no column {names}; row {row} has {found}", names=names, row=row + grid.first_row, found=found)


def _table(grid: Grid, header_row: int, matcher: HeaderMatcher, found: Mapping[str, list[int]] | None = None) -> Table:
    headers = grid.row(header_row)
    found = found or matcher.match(headers)
    for name, positions in found.items():
        if len(positions) > 1:
            rivals = join(_(" and "), (f"{column_letters(i)} ({quote(headers[i])})" for i in positions))
            raise InputError(
                _(
                    "{place}: row {row}: columns {rivals} each give {name}; rename or delete all but one",
                    place=grid.place,
                    row=header_row + grid.first_row,
                    rivals=rivals,
                    name=name,
                )
            )
    body = [cells[header_row + 1 :] for cells in grid.columns]
    rows = np.arange(header_row + 1, grid.height) + grid.first_row
    keep = np.zeros(len(rows), np.bool_)
    places = {name: positions[0] for name, positions in found.items()}
    for position, (header, cells) in enumerate(zip(headers, body, strict=True)):
        if (header or position in places.values()) and not keep.all():
            keep |= ~cells.blank()
    keep &= ~ruled_or_repeated(grid, header_row)
    units: list[str] = []
    if len(found) > 1 and len(keep) and keep[0] and is_unit_row(grid.row(header_row + 1)):
        units, keep[0] = grid.row(header_row + 1), False
        headers = [
            f"{header} ({unit.strip('()[]')})" if header and unit.strip("-") else header
            for header, unit in zip(headers, units, strict=True)
        ]
    footer_start = footer_row(grid, header_row, lone_cells_are_rows=sum(c.required for c in matcher.columns) < 2)
    if closing := closing_record(grid, header_row, footer_start):
        footer_start = min(footer_start, closing.row)
    keep[footer_start - header_row - 1 :] = False
    if not keep.any():
        raise InputError(
            _(
                "{place}: has no rows below the header in row {row}",
                place=grid.place,
                row=header_row + grid.first_row,
            )
        )
    problems = Problems(grid.place)
    if grid.delimiter:
        overflow = _overflow(grid, header_row)
        overflow.mask[footer_start - header_row - 1 :] = False
        problems.add_all(overflow, lambda index: int(rows[index]))
    if not keep.all():
        rows, body = rows[keep], [cells[keep] for cells in body]
    declared = {column.name: column for column in matcher.columns}
    whole = Table(
        grid.place, grid.sheet, grid.options, grid.delimiter, rows, headers, body, declared, places, problems,
        titles=grid.lines(range(header_row)),
        footers=grid.lines(range(footer_start, grid.height)),
        above=grid.row(header_row - 1) if header_row else (),
        unit_row=units,
        day_zero=grid.day_zero,
    )  # fmt: skip
    table = without_totals(whole)
    if closing:
        check_closing_record(closing, table, grid, len(whole) - len(table))
    return table


def _overflow(grid: Grid, header_row: int) -> Finding:
    """Rows with more cells than the header, whose values have probably shifted."""
    fields = grid.field_counts[header_row]
    named = max(index for index, header in enumerate(grid.row(header_row)) if header) + 1
    mask = np.zeros(grid.height - header_row - 1, np.bool_)
    for cells in grid.columns[fields:]:
        mask |= ~cells[header_row + 1 :].blank()
    if grid.delimiter == "," and named < fields:
        mask |= arrow.matches(grid.columns[named].written[header_row + 1 :], "^[0-9]+$")
    message = _(
        "has more cells than the header's {count}; a value that contains {delimiter!r} must stand in quotes (\")",
        count=named,
        delimiter=grid.delimiter,
    )
    return Finding(mask, lambda index: message)
