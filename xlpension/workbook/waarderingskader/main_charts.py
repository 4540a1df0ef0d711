"""The three charts on the main sheet."""

import math
from typing import Any

from xlpension.messages.language import _
from xlpension.model.parameters import show
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.band_charts import add_band_chart
from xlpension.workbook.book import Book
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.waarderingskader import addresses as at
from xlpension.workbook.waarderingskader.change_table import CHANGE
from xlpension.workbook.waarderingskader.main_sheet import AGE, FAN_HEADERS, FAN_TITLE
from xlpension.workbook.waarderingskader.wording import worded

_SIZE = (502, 300)
_POINTS = Area.at("B6:F26")
_TITLE, _BAND_NAME = Area.at("B3"), Area.at("B4")
_MEDIAN = _("Median")


def add_charts(book: Book, main: Sheet) -> None:
    series = [Series(CHANGE, at.AGES, at.CHANGE)]
    ages = Axis(AGE, minimum=main.value(at.AGES), maximum=main.value(at.AGES.cell(at.AGES.height - 1)), step=5)
    add_chart(main, "K2", CHANGE, series, ages, Axis("", "0.0%"), size=_SIZE)

    horizons, daling, cap = (area.shifted(1).resized(area.height - 1) for area in (at.HORIZONS, at.VD, at.CAP_LINE))
    add_chart(
        main,
        "K18",
        _("Vaste daling and the legal cap"),
        [
            Series("vd(h)", horizons, daling),
            Series(_("Cap"), horizons, cap, styles.RED, dashed=True),
        ],
        Axis(_("Horizon h (years)"), minimum=0, maximum=20, step=2),
        Axis("", "0.0%"),
        size=_SIZE,
    )
    _add_fan(book, main)


def _add_fan(book: Book, main: Sheet) -> None:
    data = book.add_sheet(_("Chart data"))
    data.widths({"A": 10, "B:F": 110})
    data.title(_("Points of the benefit fan"))
    _write_fan_labels(data, main)
    _write_fan_points(data, main)
    ages, low, mean, high, median = (data.here(_POINTS.column(index)) for index in range(_POINTS.width))
    add_band_chart(
        main,
        "K34",
        # Not the cell that names the age: LibreOffice would keep showing its old text.
        FAN_TITLE,
        [
            Series(_MEDIAN, ages, median, bands=[(data.here(_BAND_NAME), low, high)]),
            Series(_("Expected"), ages, mean, styles.ORANGE, dashed=True),
        ],
        Axis(AGE),
        Axis(_("Per year"), "#,##0"),
        data=data,
        size=_SIZE,
    )
    _place_by_value(main.raw.charts[-1][2])


def _place_by_value(chart: Any) -> None:
    """Only on a date axis does an area chart put equal categories, here the ages already passed, at one place."""
    chart.date_category = chart.combined.date_category = True
    # XlsxWriter would let Excel choose the kind of axis from the cells, which hold no dates.
    chart._write_auto = lambda _is_automatic: None


def _fan_title(age: object) -> str:
    return _("Benefit of a member now aged {age}", age=age)


def _band_name(low: object, high: object) -> str:
    return _("{low}% to {high}% quantile", low=low, high=high)


def _write_fan_labels(data: Sheet, main: Sheet) -> None:
    age, *levels = (main.here(at.SETTINGS[name]) for name in ("fan_age", "alpha1", "alpha2"))
    data.formula(_TITLE, worded(data, _fan_title("{age}"), age=str(age)), _fan_title(int(main.value(age))), styles.NOTE)
    low, high = (f"ROUND(100*{level},4)" for level in levels)
    stored = _band_name(*(show(round(100 * main.value(level), 4)) for level in levels))
    data.formula(_BAND_NAME, worded(data, _band_name("{low}", "{high}"), low=low, high=high), stored, styles.NOTE)
    data.write_rows(_POINTS.cell(-1), [[AGE, *FAN_HEADERS, _MEDIAN]], styles.HEADER)


def _write_fan_points(data: Sheet, main: Sheet) -> None:
    """A chart draws a blank result as zero, so ages already passed repeat the first point instead."""
    age_cell, w, sigma = (main.here(at.SETTINGS[name]) for name in ("fan_age", "w", "sigma"))
    age, ages, fan = main.value(age_cell), main.here(at.FAN_AGES), main.here(at.FAN)
    paid_at = [row[0] for row in main.values(ages)]
    shown = [max(age, each) for each in paid_at]
    data.formulas(
        _POINTS.column(0),
        lambda row, __: f"MAX({age_cell},{ages.cell(row).relative})",
        [[each] for each in shown],
        styles.INDEX,
    )
    benefits = [main.values(fan.row(paid_at.index(each)))[0] for each in shown]
    amount = styles.OUTPUT | styles.number()
    data.formulas(
        _POINTS.column(1).resized(width=3),
        lambda row, column: f"INDEX({fan.column(column).fixed_row},MATCH({_POINTS.cell(row).fixed_column},{ages},0))",
        benefits,
        amount,
    )
    variance = (main.value(w) * main.value(sigma)) ** 2
    data.formulas(
        _POINTS.column(4),
        lambda row, __: (
            f"{_POINTS.cell(row, 2).relative}*EXP(-({_POINTS.cell(row).relative}-{age_cell})*({w}*{sigma})^2/2)"
        ),
        [[row[1] * math.exp(-(then - age) * variance / 2)] for then, row in zip(shown, benefits, strict=True)],
        amount,
    )
