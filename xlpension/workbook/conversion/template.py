"""The conversion template: a small fund that follows the yellow cells, and a button for a whole member file."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

import numpy as np

from xlpension.functions.cells import Grid, setting_value
from xlpension.functions.declaration import STATUS_OK
from xlpension.functions.rule_arguments import FUND
from xlpension.functions.topics import standard_rule as functions
from xlpension.messages.language import DUTCH, _, in_both, option
from xlpension.model.standard_rule import legal_limits, terms
from xlpension.model.standard_rule.pensions import KINDS
from xlpension.model.standard_rule.summaries import COHORTS
from xlpension.workbook import priority_table, styles
from xlpension.workbook.about import NEEDS_PYTHON, add_about
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.buttons import add_buttons
from xlpension.workbook.charts import Axis, Series, add_chart
from xlpension.workbook.checks import MASTER_LABEL, Check, add_checks
from xlpension.workbook.conversion import (
    converted_file,
    files_sheet,
    labels,
    limits_sheet,
    member_sheets,
    template_inputs,
)
from xlpension.workbook.conversion.buttons import CONVERT_FILE, LOAD_CURVE, LOAD_MORTALITY
from xlpension.workbook.conversion.one_member import write_one_member
from xlpension.workbook.mapping.sheet import add_mapping
from xlpension.workbook.mortality_sheets import add_mortality
from xlpension.workbook.reconciliation.buttons import RECONCILE
from xlpension.workbook.saved_mortality import mortality_as_typed
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.styles import number, percent
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.yellow import input_name

KIND = template_inputs.KIND
_STATUS, _MASTER_CHECK, _BALANCE = Area.at("B2"), Area.at("C3"), Area.at("G6").resized(len(labels.FIGURES))
_USE = (
    _("Use"),
    _(
        "The results follow the sheets Members and Further pensions at once. The button Convert a file takes the same "
        "settings, curve, mortality and tables by age for a whole member file. Fill in the funding ratio or the "
        "assets, not both. The example members, the curve and the table are invented."
    ),
)


def template_book(language: str = "nl", given: Mapping[str, Grid] | None = None) -> Book:
    """`given` yellow cells, by defined name, take the place of the example's."""
    if given is None:
        given = {input_name(files_sheet.DUTCH_HEADERS.name): [[terms.YES if language == DUTCH else terms.NO]]}
    cells = {**template_inputs.example_cells(), **given}
    title = template_inputs.SHEET
    book = Book(KIND, title, language)
    main = book.add_sheet(title)
    main.title(title)
    main.widths({"A": 10, "B": 300, "C": 120, "D": 170, "E": 10, "F": 260, "G:I": 130, "J": 90})
    more_settings = template_inputs.write_settings(main, cells)
    members = member_sheets.add_members(book, cells)
    further = member_sheets.add_further_pensions(book, cells)
    personal = member_sheets.add_personal_capital(book)
    limits = limits_sheet.add_limits_sheet(book)
    one = _("One member")
    traced = titled_sheet(book, one, one, labels.TRACE_NOTE)
    template_inputs.add_curve(book, cells)
    rates = book.names[input_name("rates")]
    template_inputs.add_curve_chart(book, _("Zero rate"), rates.column(-1), rates)
    add_mortality(book, mortality_as_typed(cells))
    by_age = member_sheets.add_tables_by_age(book, cells)
    template_inputs.FORM.add_sheets(book, cells)
    add_mapping(book, cells)
    files_sheet.add_files(book, cells)

    fund = _fund_arguments(main)
    more = [more_settings, members.details, further, book.names[member_sheets.IDS], by_age]
    more.append(priority_table.as_argument(book))
    looks = [styles.OUTPUT | look for look in (labels.EUROS, labels.EUROS, percent(), *[labels.EUROS] * 4)]
    book.sheets[members.results.sheet].call(members.results, functions.capital, [*fund, *more], looks)
    book.define("output_members", members.results)
    book.sheets[personal.sheet].call(personal, functions.personal_capital, [*fund, *more], member_sheets.AMOUNT_OR_DASH)
    book.define("output_personal_capital", personal)
    shifts = personal.shifted(columns=personal.width).resized(width=1)
    book.sheets[shifts.sheet].call(shifts, functions.shift, [*fund, *more], member_sheets.AMOUNT_OR_DASH)
    book.define("output_shift", shifts)
    cohorts = _write_results(main, fund, more)
    verdicts = _write_limits(limits, fund, more)
    member, traced_provision = write_one_member(traced, cells, fund, more)
    _write_status(main, verdicts)
    converted_file.add_converted_file(book)
    converted_file.write_whose_figures(main, "F19", Area.at("G3:G4"), _BALANCE, cohorts)
    # The columns B and C of the wide sheet are repeated on each page, and would cut the words off.
    for sheet, place in ((limits, "B3"), (traced, "B3"), (book.sheets[personal.sheet], "D3")):
        converted_file.write_whose_figures(sheet, place)
    _add_checks(book, main, members.results, personal, cohorts, member, traced_provision)
    add_buttons(main, "F1", [CONVERT_FILE, RECONCILE, LOAD_MORTALITY, LOAD_CURVE], width=140)
    main.raw.set_portrait()
    # The inputs on one page and the results on the next.
    main.raw.print_area(0, 0, max(row for row, __ in main.filled()), 3)
    main.raw.set_header(f"&L&B{book.say(title)}")
    main.raw.print_area_range += f",{main.here(f'F3:J{cohorts.top + cohorts.height}')}"
    # One paragraph for both, since the cells below them have fixed addresses.
    use = (_USE[0], _USE[1] + " " + labels.BENEFITS_NOTE)
    add_about(book, [*labels.METHOD, use, NEEDS_PYTHON])
    return book


def _fund_arguments(main: Sheet) -> list[Area]:
    names = main.book.names
    date, manner, year = names[template_inputs.DATE], names[input_name("mortality_year")], main.here("G20")
    main.write(year.shifted(columns=-1), _("Year in the mortality table"), styles.LABEL)
    start, end = (f"DATE(YEAR({date})+{later},1,1)" for later in (0, 1))
    # The choice is told by its first letter: both spellings work, and a Dutch workbook holds no English word.
    initials = ",".join(f'LEFT(TRIM({manner}),1)="{words[0]}"' for words in in_both(option("prorated")))
    formula = f"YEAR({date})+IF(OR({initials}),({date}-{start})/({end}-{start}),0)"
    first = template_inputs.date_from({template_inputs.DATE: main.values(date)})
    new_year, next_year = (dt.date(first.year + later, 1, 1) for later in (0, 1))
    prorated = setting_value(terms.MORTALITY_YEAR, main.value(manner)) == "prorated"
    passed = (first - new_year) / (next_year - new_year) if prorated else 0
    main.formula(year, formula, first.year + passed, styles.OUTPUT)
    return [year if each.name == "year" else names[input_name(each.name)] for each in FUND]


def _write_results(main: Sheet, fund: list[Area], more: list[Area]) -> Area:
    main.write("F5:G5", labels.RECONCILIATION, styles.SECTION)
    main.write_column("F6", [label for label, __ in labels.FIGURES.values()], styles.LABEL)
    main.call(
        _BALANCE,
        functions.balance,
        [*fund, *more],
        by_row=[[styles.OUTPUT | look] for __, look in labels.FIGURES.values()],
    )
    main.book.define("output_balance", main.here(_BALANCE))
    table = Area.at("G38").resized(len(COHORTS), 4)
    headers = [labels.AGE, labels.MEMBERS, labels.PROVISION, labels.CAPITAL, _("Ratio")]
    main.write_rows(table.cell(-1, -1), [headers], [styles.HEADER_LEFT, *[styles.HEADER] * 4])
    main.write_column(table.column(-1), COHORTS, styles.LABEL)
    looks = [styles.OUTPUT | look for look in (number(0), labels.EUROS, labels.EUROS, percent())]
    main.call(table, functions.cohorts, [*fund, *more], looks)
    ratio = [Series(labels.RATIO, table.column(-1), table.column(3))]
    add_chart(main, "F22", labels.RATIO, ratio, Axis(labels.AGE), Axis("", "0%", minimum=0), "column", (735, 285))
    return main.here(table)


def _write_limits(sheet: Sheet, fund: list[Area], more: list[Area]) -> Area:
    """Gives the column of verdicts."""
    table, language, in_full = limits_sheet.TABLE, Area.at("F3"), Area.at("H3")
    choices = [_("Language"), sheet.book.language, _("In full"), functions.IN_FULL.shown(terms.YES)]
    # Arguments of the formulas below, which mean nothing to a reader.
    sheet.write_rows("E3", [choices], styles.PLAIN)
    sheet.raw.set_row(language.top, options={"hidden": True})
    looks = [limits_sheet.row_styles(each) for each in legal_limits.LIMITS.values()]
    sheet.call(table, functions.limits_of_the_law, [*fund, language, *more[:-1], in_full, more[-1]], by_row=looks)
    sheet.book.define("output_limits", sheet.here(table))
    notes = limits_sheet.NOTES.resized(functions.NOTE_ROWS, 1)
    sheet.write(limits_sheet.NOTES.shifted(-1), _("Notes"), styles.SECTION)
    sheet.call(notes, functions.notes, [*fund, language, *more], styles.PLAIN)
    return sheet.here(table.column(0))


def _write_status(main: Sheet, verdicts: Area) -> None:
    first, line = _BALANCE.cell(), _STATUS.resized(width=9)
    main.formula(line, f'IF(ISERROR({first}),WK_WHY({first}),"{STATUS_OK}")', STATUS_OK, styles.STATUS)
    main.flag(line)
    main.book.define("status", main.here(_STATUS))
    counted = (
        (Area.at("G3"), _("Legal limits breached"), legal_limits.BREACHED, styles.BAD),
        (Area.at("G4"), _("Legal limits not tested"), legal_limits.NOT_TESTED, styles.DOUBT),
    )
    for cell, label, verdict, look in counted:
        word = main.book.say(verdict)
        main.write(cell.shifted(columns=-1), label, styles.LABEL)
        count = f'IF(ISERROR({verdicts.cell()}),{verdicts.cell()},COUNTIF({verdicts},"{word}"))'
        main.formula(cell, count, main.values(verdicts).count([word]), styles.HEADLINE)
        main.highlight(cell, f"{cell}>0", look)


def _add_checks(
    book: Book, main: Sheet, results: Area, personal: Area, cohorts: Area, member: Area, traced_provision: Area
) -> None:
    def summed(area: Area) -> tuple[str, Any]:
        return f"SUM({area})", np.sum([cell or 0 for row in main.values(area) for cell in row])

    capital = main.here(_BALANCE.cell(list(labels.FIGURES).index("capital")))
    allocated = (str(capital), main.value(capital))
    checks = [
        Check(
            _("Assets less deductions are allocated"),
            summed(main.here(_BALANCE.resized(capital.top - _BALANCE.top))),
            allocated,
        ),
        Check(_("The cohorts add up to that"), summed(cohorts.column(2)), allocated),
        Check(
            _("One member's years add up to the provision"),
            (str(traced_provision), main.value(traced_provision)),
            (
                f"IF({member}=0,0,INDEX({results.column(0)},{member}))",
                main.value(results.cell(int(main.value(member)) - 1)),
            ),
        ),
        Check(
            _("The provisions by kind add up to the members' provisions"),
            summed(personal.shifted(columns=personal.width - len(KINDS)).resized(width=len(KINDS))),
            summed(results.column(0)),
        ),
    ]
    main.write("B3", MASTER_LABEL, styles.LABEL)
    add_checks(main.here(_STATUS), main.here(_MASTER_CHECK), checks, book)
