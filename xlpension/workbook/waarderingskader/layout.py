"""Assembles the Waarderingskader workbook."""

from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.waarderingskader.inputs import Fund, Inputs
from xlpension.model.waarderingskader.valuation import value
from xlpension.workbook.about import NEEDS_PYTHON, Paragraph, add_about
from xlpension.workbook.book import Book
from xlpension.workbook.buttons import add_buttons
from xlpension.workbook.waarderingskader import addresses as at
from xlpension.workbook.waarderingskader import main_sheet
from xlpension.workbook.waarderingskader.buttons import BUTTONS
from xlpension.workbook.waarderingskader.checks import add_identity_checks
from xlpension.workbook.waarderingskader.comparison import add_comparison
from xlpension.workbook.waarderingskader.main_charts import add_charts
from xlpension.workbook.waarderingskader.other_payout import add_other_payout
from xlpension.workbook.waarderingskader.outputs import write_function_calls
from xlpension.workbook.waarderingskader.sensitivity import Lists, add_sensitivity
from xlpension.workbook.waarderingskader.sensitivity_grid import add_sensitivity_grid
from xlpension.workbook.waarderingskader.twin.formulas import write_plain_formulas
from xlpension.workbook.waarderingskader.yellow_cells import input_cells

_ABOUT: tuple[Paragraph, ...] = (
    (
        _("Purpose"),
        _(
            "Shows how pension entitlements turn into personal capital and then into a variable benefit. Change "
            "only the yellow cells. Cell B12 says OK, or what is wrong with the inputs."
        ),
    ),
    (
        _("Source"),
        _(
            "Balter (2019), Notities behorend bij 'Excel tool Waarderingskader'. Section numbers refer to it; "
            "inputs and outputs stand at the addresses of its Table 1."
        ),
    ),
    (
        _("Assumptions"),
        _(
            "Ages 25 to 87, a payment at every age from 67 to 87, a flat, continuously compounded rate and no "
            "mortality. Amounts are nominal, in the unit of the entitlements."
        ),
    ),
    (
        "Opslag",
        _(
            "The opslag b raises the first benefit and is paid for wholly out of the next year's. Later benefits "
            "do not change. The oldest age gets no opslag."
        ),
    ),
    (
        _("Constant decline"),
        _(
            "Column H is the constant vaste daling that makes the first benefit the entitlement × exp(b). Column "
            "I is the jump in the first benefit when everybody gets the decline in C11. Before age 67, capital "
            "grows at r until the pension date for this purpose."
        ),
    ),
    (
        _("Departures from the note"),
        _(
            "Discounting is exp(−h·r) throughout; y(p) in the recursion is an exponent; the bounds 65 and 85 are "
            "read as 67 and 87; in the quantile the root covers h alone."
        ),
    ),
)
_NEEDS_NO_PYTHON: Paragraph = (
    _("Recalculating"),
    _(
        "This workbook has ordinary formulas only and calculates without Python or macros. Every step is on "
        "the sheet Workings; the tests of the inputs are on the sheet Input checks."
    ),
)


def waarderingskader_book(
    inputs: Inputs, language: str = "nl", plain_formulas: bool = False, lists: Lists | None = None
) -> Book:
    """With `plain_formulas` it is the twin: no Python functions and no buttons."""
    _refuse_what_does_not_fit(inputs)
    result = value(inputs)
    book = Book(at.KIND, "Waarderingskader", language)
    main = book.add_sheet(at.SHEET)
    main_sheet.write_frame(main, inputs)
    at.FORM.add_sheets(book, {name: [[value]] for name, value in input_cells(inputs).items()})
    if plain_formulas:
        write_plain_formulas(book, main, result)
    else:
        write_function_calls(main)
        add_buttons(main, "D1", BUTTONS, width=132)
    main_sheet.write_totals(main)
    main_sheet.write_second_page(main)
    add_identity_checks(book, main, inputs)
    add_charts(book, main)
    add_sensitivity_grid(book, main, (lists or Lists()).grid, is_live=not plain_formulas)
    add_comparison(book)
    add_sensitivity(book, main, lists or Lists(), with_button=not plain_formulas)
    add_other_payout(book, main, result.other_payout())
    add_about(book, [*_ABOUT, _NEEDS_NO_PYTHON if plain_formulas else NEEDS_PYTHON])
    return book


def _refuse_what_does_not_fit(inputs: Inputs) -> None:
    given, fixed = ((fund.youngest_age, fund.pension_age, fund.last_age) for fund in (inputs.fund, Fund()))
    if given != fixed:
        raise InputError(
            _(
                "the youngest, pension and last age are {given}; the workbook's layout fixes {fixed}",
                given=str(given),
                fixed=str(fixed),
            )
        )
