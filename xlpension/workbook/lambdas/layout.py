"""Assembles Functies.xlsx: the names, a sheet that describes them, and a worked example of each."""

import math
import re
from collections.abc import Mapping
from typing import Any

from xlpension.functions.declaration import Function
from xlpension.functions.excel_rules import LONGEST_HELP
from xlpension.functions.headers import without_headers
from xlpension.functions.topics import waarderingskader as wk
from xlpension.messages.language import DUTCH, _, in_context
from xlpension.model.waarderingskader import inputs as model
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.workbook import styles
from xlpension.workbook.about import Paragraph, add_about
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.lambdas.formulas import ALL, PUBLIC
from xlpension.workbook.sheet import Sheet, call_text
from xlpension.workbook.styles import Style
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.waarderingskader.main_sheet import AGE, INPUT_ROWS
from xlpension.workbook.yellow import yellow_cells, yellow_row

KIND = "lambdas"
# With an opslag, since y(h) is 1 throughout without one.
EXAMPLE = Inputs(b=0.02)
_TITLE = _("Waarderingskader functions without Python")
_ABOUT: tuple[Paragraph, ...] = (
    (
        _("Purpose"),
        _(
            "Seven functions of the Waarderingskader (Balter 2019) as named LAMBDAs. They take the same arguments "
            "and give the same results as the add-in's functions of those names."
        ),
    ),
    (
        _("Recalculating"),
        _(
            "They need Excel 365 or 2024, on Windows, a Mac or the web, and no Python or macros. Older versions "
            "and LibreOffice cannot calculate them; use Waarderingskader.xlsx there."
        ),
    ),
    (
        _("In your own workbook"),
        _(
            "Copy a sheet with examples to your workbook, and the functions come along. The Name Manager shows "
            "their formulas, and those of the helper functions that they call."
        ),
    ),
    (_("Tested"), _("The functions were tested in the spreadsheet engine IronCalc, not in Excel itself.")),
)
# The names of arguments that are English words.
_WORDS = {
    "premium": in_context("argument", "premium"),
    "counts": in_context("argument", "counts"),
    "entitlements": in_context("argument", "entitlements"),
    "horizons": in_context("argument", "horizons"),
    "ages": in_context("argument", "ages"),
    "pension_age": in_context("argument", "pension_age"),
    "last_age": in_context("argument", "last_age"),
    "youngest_age": in_context("argument", "youngest_age"),
}
_CHARACTERS_PER_LINE = 125
_WRAPPED = styles.LABEL | styles.WRAPPED
_RATE, _AMOUNT = styles.OUTPUT | styles.percent(3), styles.OUTPUT | styles.number()

Cells = Mapping[str, Area]


def lambda_book(language: str = DUTCH) -> Book:
    book = Book(KIND, _TITLE, language)
    _define_names(book)
    _add_descriptions(book)
    cells = _add_example(book)
    _add_benefits(book, cells)
    add_about(book, _ABOUT)
    return book


def _define_names(book: Book) -> None:
    for each in ALL:
        book.raw.define_name(each.name, f"={each.stored}")
    # Excel shows a name's comment while one types the function, and refuses a file with a longer one.
    comments = {function.name: book.say(function.help)[:LONGEST_HELP] for function in PUBLIC}
    write_plain = book.raw._write_defined_name

    def write_name(entry: list[Any]) -> None:
        name, __, formula, __ = entry
        if name in comments:
            book.raw._xml_data_element("definedName", formula, [("name", name), ("comment", comments[name])])
        else:
            write_plain(entry)

    # XlsxWriter has no option for the comment.
    book.raw._write_defined_name = write_name


def _as_typed(language: str, formula: str) -> str:
    return formula.replace(",", ";") if language == DUTCH else formula


def _add_descriptions(book: Book) -> None:
    note = _("An argument in [brackets] may be left out. Rates are fractions. Bad input gives an error value.")
    sheet = titled_sheet(book, _("Functions"), _TITLE, note)
    sheet.widths({"B": 120, "C": 800})
    sheet.raw.fit_to_pages(1, 1)
    at = Area.at("B4")

    def describe(name: str, text: str, style: Style = _WRAPPED) -> None:
        nonlocal at
        sheet.raw.set_row_pixels(at.top, 17 * math.ceil(len(book.say(text)) / _CHARACTERS_PER_LINE) + 3)
        sheet.write_rows(at, [[name, text]], [style | {"bold": True}, style])
        at = at.shifted(1)

    describe(_("Functions"), " ", styles.SECTION)
    for function in PUBLIC:
        describe(function.name, function.help, styles.WRAPPED)
        signature = re.sub(r"\w+", lambda word: book.say(_WORDS.get(word[0], word[0])), function.signature)
        describe("", _as_typed(book.language, signature), _WRAPPED | styles.NOTE)
    at = at.shifted(1)
    describe(_("Arguments"), " ", styles.SECTION)
    for argument in without_headers(wk.quantile).arguments:
        describe(_WORDS.get(argument.name, argument.name), argument.help)


def _add_example(book: Book) -> Cells:
    """Gives the yellow cells, by the name of their argument."""
    note = _("Change the yellow cells. Each result is one formula, shown on the right.")
    sheet = titled_sheet(book, _("Example"), _("Worked examples"), note)
    sheet.widths({"B": 180, "C:D": 90, "E": 50, "F:I": 100, "J": 90})
    sheet.raw.set_default_row(13)
    sheet.raw.set_portrait()
    sheet.raw.fit_to_pages(1, 1)
    sheet.write("B4:D4", _("Inputs (yellow cells)"), styles.SECTION)
    used = {argument.name for argument in wk.quantile.arguments}
    rows = [(each, getattr(EXAMPLE, each.name), symbol) for each, symbol, __ in INPUT_ROWS if each.name in used]
    rows.append((model.ALPHA, model.ALPHA.default, "α"))
    cells = {row[0].name: yellow_row(sheet, Area.at("C5").shifted(index), *row) for index, row in enumerate(rows)}

    fund = EXAMPLE.fund
    sheet.write("B14:D14", _("Fund composition"), styles.SECTION)
    sheet.write_rows("B15", [[AGE, _("Members"), _("Entitlement")]], styles.HEADER)
    ages = Area.at("B16").resized(len(fund.ages))
    sheet.write_column(ages, fund.ages, styles.INDEX)
    cells["counts"] = yellow_cells(sheet, ages.column(1), model.COUNT, fund.counts.tolist())
    pensions = fund.entitlements.tolist()
    cells["entitlements"] = yellow_cells(sheet, ages.column(2), model.ENTITLEMENT, pensions, styles.number())

    sheet.write("F4:J4", _("Results"), styles.SECTION)
    headlines = ((wk.cut, _("Cut x(0)"), _RATE), (wk.recovery_capacity, "Λ(0)", styles.OUTPUT | styles.number(4)))
    for row, (function, symbol, style) in enumerate(headlines):
        sheet.write(Area.at("F5").shifted(row), symbol, styles.HEADER)
        _work_out(sheet, Area.at("G5").shifted(row), Area.at("H5").shifted(row), function, cells, style)
    sheet.write("F14:J14", _("Horizon-dependent vaste daling (§2.2)"), styles.SECTION)
    sheet.write("F15", "h", styles.HEADER)
    columns = (
        (wk.projection_rate, "a0(h)", _RATE),
        (wk.vaste_daling, "vd(h)", _RATE),
        (wk.exponent, "y(h)", styles.OUTPUT | styles.number(4)),
    )
    for index, (function, symbol, style) in enumerate(columns):
        sheet.write(Area.at("G15").shifted(columns=index), symbol, styles.HEADER)
        sheet.write(Area.at("F8").shifted(index), symbol, styles.HEADER)
        table = _work_out(sheet, Area.at("G16").cell(0, index), Area.at("G8").cell(index), function, cells, style)
    sheet.write_column("F16", range(table.height), styles.INDEX)
    return {name: sheet.here(area) for name, area in cells.items()}


def _add_benefits(book: Book, cells: Cells) -> None:
    note = _("Horizons run down and ages across. The formula in the first cell fills the whole table.")
    sheet = titled_sheet(book, in_context("sheet of examples", "Benefits"), _("Worked examples"), note)
    sheet.widths({"B": 70, "C:W": 56})
    sheet.raw.set_default_row(13)
    sheet.raw.fit_to_pages(1, 1)
    at = Area.at("C7")
    for function, heading in (
        (wk.expected, _("First (h = 0) and expected benefit (§3)")),
        (wk.quantile, _("Quantile {symbol} of the benefit", symbol="α")),
    ):
        table = _work_out(sheet, at, at.cell(-2, -1), function, cells, _AMOUNT)
        sheet.write(at.cell(-3, -1).resized(width=table.width + 1), heading, styles.SECTION)
        ages = range(EXAMPLE.fund.pension_age, EXAMPLE.fund.last_age + 1)
        sheet.write_rows(at.cell(-1, -1), [[_("h \\ age"), *ages]], styles.HEADER)
        sheet.write_column(table.column(-1), range(table.height), styles.INDEX)
        at = at.shifted(table.height + 4)


def _work_out(sheet: Sheet, first: Area, caption: Area, function: Function, cells: Cells, style: Style) -> Area:
    """The call from `first` on, stored with the Python function's result, and its text. Gives the cells it fills."""
    arguments = [cells.get(argument.name) for argument in function.arguments]
    formula, values = call_text(function, arguments), sheet.evaluate(function, arguments)
    area = first.resized(len(values), len(values[0]))
    sheet.array_formula(area, formula, values, style, spills=True)
    sheet.write(caption, "=" + _as_typed(sheet.book.language, formula.replace("$", "")), styles.NOTE | {"indent": 1})
    sheet.book.define(f"example_{function.name}", sheet.here(area))
    return area
