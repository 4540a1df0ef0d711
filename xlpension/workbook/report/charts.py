"""A declared chart as a native one, over the cells of its exhibits."""

from dataclasses import replace

from xlpension.display.chart import Chart, Line
from xlpension.display.exhibit import is_blank
from xlpension.display.report import Report
from xlpension.messages.language import _, capitalised
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.band_charts import add_band_chart, add_waterfall
from xlpension.workbook.book import Book
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.report.cells import output_name

LABELS = "label"
"""The name of a column that labels the axis of a chart with bands, for rows that a button may change."""
_MILLIONS = ((5e9, "#,##0,,"), (5e6, "#,##0.0,,"))


def draw(book: Book, report: Report, chart: Chart, place: Area, size: tuple[int, int], indent: int, live: bool) -> None:
    """`place` carries its sheet. A chart without any line is not drawn."""
    rows = None if live else _rows_with_a_band(report, chart)

    def cells_of(over: str, column: str) -> Area:
        block = book.names[output_name(over)]
        block = block.shifted(rows.start).resized(len(rows)) if rows else block
        return block.resized(block.height + (chart.kind == "waterfall")).column(report.named[over].index(column))

    chart = report.bound(chart, cells_of, live)
    if not chart.lines:
        return
    sheet, first, title = book.sheets[place.sheet], chart.lines[0], capitalised(chart.title)
    data, x_label, exhibit = book.sheets[first.y.sheet], capitalised(chart.x_label), report.named[first.over]
    values = (cell for line in chart.lines for (cell,) in data.values(line.y) if isinstance(cell, float))
    y = _value_axis(chart, 0 if live else max(values, default=0))
    lines = list(map(_series, chart.lines))
    if chart.kind == "waterfall":
        add_waterfall(sheet, place, title, first.x, first.y, [0, first.y.height - 1], y, size=size, indent=indent)
    elif any(each.bands for each in lines):
        count = len(exhibit.rows)
        step = 10 if count > 50 else 5 if exhibit.fields[0].form and (live or count > 10) else 1
        if any(each.name == LABELS for each in exhibit.fields):
            lines[0], step = replace(lines[0], x=cells_of(first.over, LABELS)), 1
        add_band_chart(sheet, place, title, lines, Axis(x_label, step=step), y, data=data, size=size, indent=indent)
    else:
        add_chart(sheet, place, title, lines, Axis(x_label, "0", *chart.x_range or ()), y, chart.kind, size, indent)


def _series(line: Line) -> Series:
    bands = [(shade.label, *band) for shade, band in zip(line.shades, line.bands, strict=True)]
    return Series(line.label, line.x, line.y, line.colour, line.dashed, bands)


def _rows_with_a_band(report: Report, chart: Chart) -> range | None:
    """From the first to the last, since a band would run down to zero in a blank row."""
    lows = (report.named[x.over or chart.over].column(x.shades[0].low) for x in chart.lines if x.shades)
    rows = [row for column in lows for row, value in enumerate(column) if not is_blank(value)]
    return range(min(rows), max(rows) + 1) if rows else None


def _value_axis(chart: Chart, largest: float) -> Axis:
    in_millions = [form for least, form in _MILLIONS if largest > least and not chart.is_percent]
    form = in_millions[0] if in_millions else styles.of_form(chart.form)["num_format"]
    return Axis(_("€ million") if in_millions else "", form, chart.minimum, chart.maximum)
