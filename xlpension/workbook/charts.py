"""Native charts in one style. They point at cells, so they follow every recalculation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlpension.workbook import styles
from xlpension.workbook.area import Area, as_area
from xlpension.workbook.paging import Picture
from xlpension.workbook.sheet import Place, Sheet

_KINDS: dict[str, dict[str, str]] = {
    "xy": {"type": "scatter", "subtype": "straight"},
    "line": {"type": "line"},
    "column": {"type": "column"},
}
_NO_BOUNDS = dict.fromkeys(("min", "max", "major_unit"))
SMALL = {"size": 9, "color": styles.GREY, "bold": False}


@dataclass(frozen=True)
class Series:
    """Areas without a sheet lie on the chart's own. A cell holding text, even "", plots as zero."""

    name: str | Area
    x: Area
    y: Area
    colour: str | None = None
    dashed: bool = False
    bands: Sequence[tuple[str | Area, Area, Area]] = ()
    """For `add_band_chart`: the name, the lower and the upper column of each, the widest first."""


@dataclass(frozen=True)
class Axis:
    title: str = ""
    number_format: str = "0"
    minimum: float | None = None
    maximum: float | None = None
    step: float | None = None
    logarithmic: bool = False


def add_chart(
    sheet: Sheet,
    place: Place,
    title: str | Area,
    series: Sequence[Series],
    x: Axis,
    y: Axis,
    kind: str = "xy",
    size: tuple[int, int] = (500, 280),
    indent: int = 0,
    has_legend: bool = True,
) -> None:
    """`kind` is "xy" (lines over a numeric axis), "line" or "column"; `size` and `indent` are in pixels."""
    chart = sheet.book.raw.add_chart(_KINDS[kind])
    for index, each in enumerate(series):
        line = line_look(each, index)
        look = {"fill": {"color": line["color"]}, "gap": 40} if kind == "column" else {"line": line}
        cells = {"categories": source(sheet, each.x), "values": source(sheet, each.y)}
        chart.add_series({"name": source(sheet, each.name)} | cells | look)
    key = {"position": "bottom", "font": SMALL} if has_legend and len(series) > 1 else {"none": True}
    place_chart(sheet, place, chart, title, x, y, key, size, indent, by_category=kind != "xy")


def line_look(series: Series, index: int) -> dict[str, Any]:
    colour = series.colour or styles.SERIES_COLOURS[index % len(styles.SERIES_COLOURS)]
    dashes = "dash" if series.dashed else styles.DASHES.get(colour, "solid")
    return {"color": colour, "width": 2.25 if dashes == "solid" else 1.75, "dash_type": dashes}


def place_chart(
    sheet: Sheet,
    place: Place,
    chart: Any,
    title: str | Area,
    x: Axis,
    y: Axis,
    legend: dict[str, Any],
    size: tuple[int, int],
    indent: int,
    by_category: bool,
) -> None:
    """Give an XlsxWriter chart that has its series the common look, and put it on the sheet."""
    chart.set_title({"name": source(sheet, title), "name_font": {"size": 11, "bold": True, "color": styles.NAVY}})
    chart.set_x_axis(_axis(sheet, x) | ({"interval_unit": x.step, **_NO_BOUNDS} if by_category else {}))
    gridlines = {"visible": True, "line": {"color": styles.RULE, "width": 0.5}}
    chart.set_y_axis(_axis(sheet, y) | {"major_gridlines": gridlines, "line": {"none": True}})
    chart.set_legend(legend)
    chart.set_chartarea({"border": {"color": styles.RULE}})
    chart.set_size({"width": size[0], "height": size[1]})
    area = as_area(place)
    description = "" if isinstance(title, Area) else sheet.book.say(title)
    position = {"object_position": 2, "x_offset": indent, "description": description}
    sheet.raw.insert_chart(area.top, area.left, chart, position)
    # Makes XlsxWriter state the height of every row. A program would otherwise fit them to the font, and the chart
    # would come to lie over the rows below it.
    sheet.raw.original_row_height = 0
    sheet.pictures.append(Picture(area.top, area.left, indent + size[0], size[1]))


def source(sheet: Sheet, given: str | Area) -> Any:
    if isinstance(given, Area):
        return [given.sheet or sheet.name, *given.corners]
    return sheet.book.say(given)


def _axis(sheet: Sheet, axis: Axis) -> dict[str, Any]:
    return {
        "name": sheet.book.say(axis.title) or None,
        "name_font": SMALL,
        "num_font": SMALL,
        "major_tick_mark": "none",
        "num_format": axis.number_format,
        "min": axis.minimum,
        "max": axis.maximum,
        "major_unit": axis.step,
        "log_base": 10 if axis.logarithmic else None,
        "label_position": "low",
        "line": {"color": styles.GREY},
    }
