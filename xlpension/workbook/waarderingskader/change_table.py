"""What the comparison and the sensitivity sheet share: rows that end in the change in capital by age.

A button fills such rows later, so they get their look from their columns and cost nothing while empty.
"""

from collections.abc import Sequence
from typing import NamedTuple

from xlpension.messages.language import _
from xlpension.model.waarderingskader.inputs import Fund
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.paging import page_starts
from xlpension.workbook.sheet import Place, Sheet
from xlpension.workbook.styles import Style

AGES = Fund().ages.tolist()
CHANGE = _("Change in capital by age")


class Field(NamedTuple):
    """A column before those of the ages."""

    header: str
    pixels: int
    style: Style


def table_area(top_left: str, height: int, fields: Sequence[Field]) -> Area:
    return Area.at(top_left).resized(height, len(fields) + len(AGES))


def style_columns(sheet: Sheet, table: Area, fields: Sequence[Field]) -> None:
    sheet.widths({"A": 10})
    for column, field in enumerate(fields, table.left):
        sheet.raw.set_column_pixels(column, column, field.pixels, sheet.book.format(field.style))
    ages = _age_columns(table)
    sheet.raw.set_column_pixels(ages.left, ages.corners[3], 54, sheet.book.format(styles.percent()))


def set_pages(sheet: Sheet, table: Area, is_filled: bool) -> None:
    """A sheet that waits for its button gets no print area, or LibreOffice would print it although it is hidden."""
    starts = page_starts(sheet.raw, table.left + table.width, repeated=2)
    if is_filled:
        sheet.print_across(table.shifted(-2).resized(table.height + 2), starts)
    else:
        sheet.raw.fit_to_pages(len(starts) + 1, 0)
    sheet.repeat_on_pages(first_columns=True)


def write_headers(sheet: Sheet, table: Area, fields: Sequence[Field], heading: str) -> None:
    """The two rows above the table."""
    ages = _age_columns(table)
    sheet.write(table.row(-2).resized(width=len(fields)), heading, styles.SECTION)
    sheet.write(ages.row(-2), CHANGE, styles.SECTION)
    aligned = [
        styles.HEADER | {key: field.style[key] for key in ("align", "indent") if key in field.style} for field in fields
    ]
    sheet.write_rows(table.cell(-1), [[field.header for field in fields]], aligned)
    sheet.write_rows(ages.cell(-1), [AGES], styles.HEADER)


def chart_rows(
    sheet: Sheet, place: Place, title: str, table: Area, size: tuple[int, int], is_filled: bool = False
) -> None:
    """A line for each of the first rows. Rows that wait for a button get their colour in the margin, and no legend.

    A legend would make up names for the rows that stay empty.
    """
    ages, colours = _age_columns(table), styles.SERIES_COLOURS[: table.height]
    series = [Series(table.cell(row), ages.row(-1), ages.row(row), colour) for row, colour in enumerate(colours)]
    age_axis = Axis(_("Age"), minimum=AGES[0], maximum=AGES[-1], step=5)
    if not is_filled:
        title = _("{title} (colours as in the table)", title=title)
        for row, colour in enumerate(colours):
            sheet.highlight(table.cell(row, -1), f'{table.cell(row)}<>""', {"bg_color": colour})
    add_chart(sheet, place, title, series, age_axis, Axis("", "0.0%"), size=size, has_legend=is_filled)


def _age_columns(table: Area) -> Area:
    return table.shifted(columns=table.width - len(AGES)).resized(width=len(AGES))
