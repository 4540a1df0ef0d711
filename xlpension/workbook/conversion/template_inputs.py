"""The conversion template's settings, date and curve as yellow cells, and what they mean."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from xlpension.address_book import FORMAT_VERSION, entries
from xlpension.functions import cells as coercion
from xlpension.functions.cells import Grid
from xlpension.functions.curve_arguments import ZERO_RATES, read_rates
from xlpension.functions.rule_settings import without_prefilled
from xlpension.messages.errors import InputError
from xlpension.messages.language import ENGLISH, _, join, recognised
from xlpension.messages.notes import is_warning
from xlpension.model._settings import named
from xlpension.model.curve import SYNTHETIC, Curve, synthetic_curve
from xlpension.model.mortality import synthetic_table
from xlpension.model.standard_rule import terms
from xlpension.model.standard_rule.terms import Terms
from xlpension.running import limits
from xlpension.workbook import mortality_sheets, styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.conversion import files_sheet, member_sheets
from xlpension.workbook.form import Column, Form
from xlpension.workbook.mapping.blocks import INPUTS as MAPPING_INPUTS
from xlpension.workbook.priority_table import PRIORITY_TABLE
from xlpension.workbook.saved_mortality import MORTALITY_INPUTS
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import table_heading, titled_sheet, yellow_block
from xlpension.workbook.yellow import Yellow, input_name
from xlpension.workbook.yellow import day_number as day_number

DATE, SETTINGS, CURVE_SOURCE = input_name("date"), input_name("settings"), "curve_source"
MORE_SETTINGS, CURVE_DATE = "table_more_settings", input_name("curve_date")
KIND, SHEET = "conversion", _("Conversion")
VALUATION_DATE = Yellow(
    DATE,
    label=_("Valuation date"),
    help=_("The date of the conversion, such as 01-01-2027. Ages are taken on this date."),
    group=_("Starting points"),
    is_date=True,
)
_DATE_OF_CURVE = Yellow(
    CURVE_DATE,
    label=_("Curve date"),
    help=_("Optional: the button warns if it is far from the valuation date."),
    is_date=True,
)
CURVE_INPUTS = (Yellow.block(ZERO_RATES, limits.HORIZON_YEARS), Yellow(CURVE_SOURCE, is_watched=False), _DATE_OF_CURVE)
_MALE_SHARE = replace(*named(Terms, "male_share"), blank=_("that of the member file, and 50% for the sheet Members"))
FORM = Form(
    KIND,
    (VALUATION_DATE, *(Yellow.cell(_MALE_SHARE if each == _MALE_SHARE else each) for each in terms.SETTINGS)),
    (*files_sheet.INPUTS, *MAPPING_INPUTS, *CURVE_INPUTS, *MORTALITY_INPUTS),
    tables=[PRIORITY_TABLE],
    columns=[Column(SHEET, "C")],
    headings={
        input_name("assets"): _("Assets and deductions"),
        input_name("N_justified"): _("Rule and valuation"),
        input_name("equal_adjustment"): _("Benefits"),
        input_name("contract"): _("Contract and entitlements"),
    },
)
"""All that the button Convert a file reads, but for the tables by age."""
YELLOW_SETTINGS = tuple(each.setting for each in (*FORM.listed, *files_sheet.INPUTS) if each.setting)
_EXAMPLE_DATE, _DAY_ZERO = dt.date(2027, 1, 1), dt.date(1899, 12, 30)
_EXAMPLE_SETTINGS = {"F": 1.2}


def example_cells() -> dict[str, list[list[Any]]]:
    """Every yellow cell, by defined name."""
    return {
        **{each.name: each.default for each in FORM.inputs},
        DATE: [[day_number(_EXAMPLE_DATE)]],
        **{input_name(name): [[value]] for name, value in _EXAMPLE_SETTINGS.items()},
        **member_sheets.example_cells(),
        **curve_cells(synthetic_curve()),
        **mortality_sheets.mortality_cells(synthetic_table()),
    }


def write_settings(sheet: Sheet, cells: Mapping[str, Grid]) -> Area:
    """The label in B, the value in C, and in D the name by which the functions know it.

    Gives their argument `more_settings`: the released second block, and the newer settings below it.
    """
    is_english = sheet.book.language == ENGLISH
    FORM.write(sheet, SHEET, cells, lambda x: (x.setting.name if is_english else x.setting.words) if x.setting else "")
    for name in (SETTINGS, MORE_SETTINGS):
        sheet.book.define(name, sheet.here(entries(KIND)[name].cells))
    more = sheet.book.names[MORE_SETTINGS]
    more = more.resized(max(place.top for place in FORM.places.values()) + 1 - more.top)
    FORM.write_blanks(sheet, SHEET, letters=72)
    if not is_english:
        # Here a setting is known by its words, which would only repeat the label.
        sheet.raw.set_column("D:D", None, None, {"hidden": True})
    return more


def curve_cells(curve: Curve) -> dict[str, list[list[Any]]]:
    if (curve.maturities % 1).any():
        raise InputError(_("the workbook holds rates for whole years only; use xlpension convert for this curve"))
    rates = np.full(int(curve.maturities[-1]), np.nan)
    rates[curve.maturities.astype(np.int64) - 1] = curve.rates
    # A warning is not kept: it is given anew for the rates and dates of each conversion.
    source = join("; ", (note for note in curve.notes if not is_warning(note)))
    return {input_name(ZERO_RATES.name): rates[:, None].tolist(), CURVE_SOURCE: [[source]]}


def add_curve(book: Book, cells: Mapping[str, Grid]) -> None:
    title, maturity = _("Curve"), _("Maturity")
    sheet = titled_sheet(book, title, title, recognised(cells[CURVE_SOURCE][0][0], SYNTHETIC))
    book.define(CURVE_SOURCE, sheet.here("B2"))
    sheet.widths({"B:C": 90, "D": 16})
    sheet.write("B3", _DATE_OF_CURVE.label, styles.LABEL)
    _DATE_OF_CURVE.write(sheet, "C3", cells[CURVE_DATE])
    sheet.write("D3", _DATE_OF_CURVE.help, styles.UNIT)
    rate = _("Zero rate")
    table = table_heading(sheet, "B4", [maturity, rate], range(1, limits.HORIZON_YEARS + 1), lines=1)
    yellow_block(sheet, table, ZERO_RATES, cells[input_name(ZERO_RATES.name)], styles.percent(3))
    is_filled = not coercion.is_blank(cells[input_name(ZERO_RATES.name)])
    sheet.raw.print_area(0, 0, table.top + (99 if is_filled else 39), 12)
    sheet.repeat_on_pages(table.top)
    sheet.raw.set_portrait()


def add_curve_chart(book: Book, title: str, maturities: Area, rates: Area) -> None:
    sheet, x = book.sheets[book.names[CURVE_SOURCE].sheet], Axis(_("Maturity"), maximum=100)
    add_chart(sheet, "E5", title, [Series(title, maturities, rates)], x, Axis("", "0.0%"))


def date_from(cells: Mapping[str, Grid], name: str = DATE) -> dt.date:
    """Excel sends a date as such; LibreOffice sends its day number."""
    cell = cells[name][0][0]
    if isinstance(cell, dt.date):
        return dt.date(cell.year, cell.month, cell.day)
    if isinstance(cell, Real) and 20_000 < float(cell) < 110_000:
        return _DAY_ZERO + dt.timedelta(float(cell))
    value = coercion.not_a_number(cell) or cell
    if name == CURVE_DATE:
        raise InputError(_("the curve date is {value}; it must be a date or blank", value=value))
    raise InputError(_("the valuation date is {value}; it must be a date", value=value))


def terms_from(cells: Mapping[str, Grid], format_version: int = FORMAT_VERSION) -> Terms:
    values = FORM.values(cells)
    return Terms(**without_prefilled(values) if format_version == 1 else values)


def curve_from(cells: Mapping[str, Grid]) -> Curve:
    source = recognised(cells[CURVE_SOURCE][0][0], SYNTHETIC)
    notes = (_("curve in the workbook: {source}", source=source),) if source else ()
    date = None if coercion.is_blank(cells.get(CURVE_DATE, [[None]])) else date_from(cells, CURVE_DATE)
    return replace(read_rates(cells[input_name(ZERO_RATES.name)]), notes=notes, date=date)
