"""A declared chart as a native one, over the cells of its exhibits."""

from xlpension.display.chart import Chart
from xlpension.display.report import Report
from xlpension.language import _, capitalised
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.band_charts import Band, Fan, add_band_chart, add_waterfall
from xlpension.workbook.book import Book
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.report.cells import output_name

LABELS = "label"
"""The name of a column that labels the axis of a chart with bands, for rows that a button may change."""
_MILLIONS = ((5e9, "#,##0,,"), (5e6, "#,##0.0,,"))


def draw(book: Book, report: Report, chart: Chart, place: Area, size: tuple[int, int], indent: int, live: bool) -> None:
    """`place` carries its sheet. A chart without any line is not drawn."""

    def cells_of(over: str, column: str) -> Area:
        block = book.names[output_name(over)]
        return block.resized(block.height + (chart.kind == "waterfall")).column(report.named[over].index(column))

    chart = report.bound(chart, cells_of, live)
    if not chart.lines:
        return
    sheet, first, title = book.sheets[place.sheet], chart.lines[0], capitalised(chart.title)
    data, x_label = book.sheets[first.y.sheet], capitalised(chart.x_label)
    largest = max(
        (cell for line in chart.lines for (cell,) in data.values(line.y) if isinstance(cell, float)), default=0
    )
    y = _value_axis(chart, 0 if live else largest)
    lines = [Series(x.label, x.x, x.y, x.colour, x.dashed) for x in chart.lines if not x.shades]
    if chart.kind == "waterfall":
        add_waterfall(sheet, place, title, first.x, first.y, [0, first.y.height - 1], y, size=size, indent=indent)
    elif len(lines) == len(chart.lines):
        x = Axis(x_label, "0", *chart.x_range or ())
        add_chart(sheet, place, title, lines, x, y, chart.kind, size, indent)
    else:
        fans = [
            Fan(
                x.label,
                x.y,
                [Band(shade.label, *band) for shade, band in zip(x.shades, x.bands, strict=True)],
                x.colour or styles.NAVY,
            )
            for x in chart.lines
            if x.shades
        ]
        exhibit = report.named[first.over]
        step = 10 if len(exhibit.rows) > 50 else 5 if exhibit.fields[0].form and (live or len(exhibit.rows) > 10) else 1
        has_labels = any(each.name == LABELS for each in exhibit.fields)
        across, x = (
            (cells_of(first.over, LABELS), Axis(x_label, step=1)) if has_labels else (first.x, Axis(x_label, step=step))
        )
        add_band_chart(sheet, place, title, across, fans, x, y, data=data, lines=lines, size=size, indent=indent)


def _value_axis(chart: Chart, largest: float) -> Axis:
    in_millions = [form for least, form in _MILLIONS if largest > least and not chart.is_percent]
    form = in_millions[0] if in_millions else styles.of_form(chart.form)["num_format"]
    return Axis(_("€ million") if in_millions else "", form, chart.minimum, chart.maximum)
