"""Charts that are stacked from differences: shaded bands around a line, and a waterfall.

Excel can only shade between two lines by stacking their difference on an invisible base. Those differences are
formulas in spare columns far to the right of the data, on the same rows, so hiding a row hides it in the chart too.
"""

from collections.abc import Sequence
from typing import Any

from xlpension.messages.language import _
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.charts import SMALL, Axis, Series, line_look, place_chart, source
from xlpension.workbook.sheet import Place, Sheet

_INVISIBLE = {"fill": {"none": True}, "border": {"none": True}}


def add_band_chart(
    sheet: Sheet,
    place: Place,
    title: str | Area,
    series: Sequence[Series],
    x: Axis,
    y: Axis,
    *,
    data: Sheet | None = None,
    size: tuple[int, int] = (500, 280),
    indent: int = 0,
) -> None:
    """The first series' `x` has evenly spaced values such as years; the axis' step counts rows.

    `data` is the sheet that holds the columns, already written, if it is not the chart's own.
    """
    data = data or sheet
    areas, middles = map(sheet.book.raw.add_chart, ({"type": "area", "subtype": "stacked"}, {"type": "line"}))
    categories, below, unnamed = source(data, _labels(data, series[0].x, int(x.step or 1))), None, []
    for index, each in enumerate(series):
        line = line_look(each, index)
        for depth, (name, low, high) in enumerate(each.bands):
            unnamed.append(len(areas.series))
            base = {"name": " ", "values": source(data, _difference(data, low, below))}
            areas.add_series(base | {"categories": categories} | _INVISIBLE)
            fill = {"color": line["color"], "transparency": max(78 - 14 * depth, 40)}
            width = {"name": source(sheet, name), "values": source(data, _difference(data, high, low))}
            areas.add_series(width | {"categories": categories, "fill": fill, "border": {"none": True}})
            below = high
        cells = {"name": source(sheet, each.name), "categories": categories, "values": source(data, each.y)}
        middles.add_series(cells | {"line": line})
    areas.combine(middles)
    legend = {"position": "bottom", "font": SMALL, "delete_series": unnamed}
    place_chart(sheet, place, areas, title, x, y, legend, size, indent, by_category=True)


def add_waterfall(
    sheet: Sheet,
    place: Place,
    title: str,
    labels: Area,
    amounts: Area,
    totals: Sequence[int],
    y: Axis,
    *,
    size: tuple[int, int] = (500, 280),
    indent: int = 0,
) -> None:
    """A column of written amounts. The rows in `totals`, the first among them, are levels; the others change it."""
    figures = [row[0] or 0.0 for row in sheet.values(amounts)]
    starts = [max(total for total in totals if total <= row) for row in range(len(figures))]

    def spare(formula: str, value: Any, for_totals: bool) -> Area:
        area = sheet.spare_column(amounts)
        for row, amount in enumerate(figures):
            if (row in totals) == for_totals:
                level = f"SUM({amounts.cell(starts[row]).on('')}:{amounts.cell(row).on('')})"
                text = formula.format(amount=amounts.cell(row).on(""), level=level)
                sheet.formula(area.cell(row), text, value(amount, sum(figures[starts[row] : row + 1])), styles.SPARE)
        return area

    base = spare("{level}-MAX({amount},0)", lambda amount, level: level - max(amount, 0), False)
    levels = spare("{amount}", lambda amount, __: amount, True)
    down = spare("-MIN({amount},0)", lambda amount, __: -min(amount, 0), False)
    up = spare("MAX({amount},0)", lambda amount, __: max(amount, 0), False)
    chart = sheet.book.raw.add_chart({"type": "column", "subtype": "stacked"})

    def stack(area: Area, look: dict[str, Any], sign: str | None = None, ink: str = "#000000") -> None:
        cells = {"name": " ", "categories": source(sheet, labels), "values": source(sheet, area), "gap": 40}
        position = "inside_base" if sign else "center"
        shown = {"value": True, "num_format": f"{sign}{y.number_format};;", "position": position}
        chart.add_series(
            cells | look | ({} if sign is None else {"data_labels": shown | {"font": SMALL | {"color": ink}}})
        )

    stack(base, _INVISIBLE)
    stack(levels, {"fill": {"color": styles.NAVY}}, "", "#FFFFFF")
    # A step is often too thin for its figure, so an invisible copy on top of it carries that.
    for area, colour, sign in ((down, styles.ORANGE, "-"), (up, styles.BLUE, "+")):
        stack(area, {"fill": {"color": colour}})
        stack(area, _INVISIBLE, sign)
    place_chart(sheet, place, chart, title, Axis(), y, {"none": True}, size, indent, by_category=True)


def _labels(data: Sheet, across: Area, step: int) -> Area:
    """Blank between the steps, since LibreOffice ignores an axis' own step and crowds in all that it can."""
    if step == 1:
        return across
    area = _spare_column(data, across)
    for row, (label,) in enumerate(data.values(across)):
        if row % step == 0:
            cell = across.cell(row).relative
            data.formula(area.cell(row), f'IF({cell}="","",{cell})', label, styles.SPARE)
    return area


def _spare_column(data: Sheet, rows: Area) -> Area:
    area = data.spare_column(rows)
    if area.top:
        data.write(area.cell(-1), _("For a chart"), styles.SPARE)
    return area


def _difference(data: Sheet, upper: Area, lower: Area | None) -> Area:
    """A blank counts as 0."""
    if lower is None:
        return upper
    area = _spare_column(data, upper)
    above, below = (
        [cell if isinstance(cell, float) else 0.0 for (cell,) in data.values(each)] for each in (upper, lower)
    )
    data.formulas(
        area,
        lambda row, __: f"SUM({upper.cell(row).relative})-SUM({lower.cell(row).relative})",
        [[high - low] for high, low in zip(above, below, strict=True)],
        styles.SPARE,
    )
    return area
