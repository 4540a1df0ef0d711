"""The first sheet: yellow cells on the left, charts and figures on the right."""

from collections.abc import Mapping, Sequence

from xlpension.display.report import Report
from xlpension.messages.language import ENGLISH, _, in_both, join
from xlpension.model.monte_carlo.presentation import Figure
from xlpension.model.monte_carlo.result import Simulation
from xlpension.model.parameters import Choice, Setting
from xlpension.model.scenarios.economy import CP2022, FILE, OWN_VAR, SOURCE
from xlpension.model.simulations import Case
from xlpension.tables.addresses import column_letters
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.report.charts import draw
from xlpension.workbook.sheet import Rows, Sheet
from xlpension.workbook.simulation import results
from xlpension.workbook.simulation.draft import Draft
from xlpension.workbook.simulation.layout import Layout
from xlpension.workbook.tables import WRAPPED_HEADER
from xlpension.workbook.yellow import input_name

STATUS, FRESHNESS, MASTER_CHECK = Area.at("B2"), Area.at("F3"), Area.at("C3")
_ORIGIN, _INPUTS, _CHARTS, _SUMMARY = Area.at("B4"), Area.at("B5"), Area.at("F5"), Area.at("F19")
_RESULTS_WIDTH, _CHART_ROWS, _ROW_PIXELS, _UPPER_ROW_PIXELS = 940, 14, 20, 26
_ERROR_LOOK = {"font_color": styles.GREY, "font_size": 8, "align": "left"}
_CONCLUSION_LOOK = {"bold": True, "font_color": styles.NAVY}
_INPUT_WIDTHS = {"B": 245, "C": 100, "D": 150, "E": 10}


def last_column(layout: Layout) -> int:
    """One more follows the figures, to fill up the width of the charts."""
    return _SUMMARY.left + 2 * len(layout.presentation.variants) + 1


def write_inputs(sheet: Sheet, draft: Draft, layout: Layout) -> None:
    value_width, error_width = 76 if len(layout.presentation.variants) > 2 else 110, 54
    rest = _RESULTS_WIDTH - 280 - (value_width + error_width) * len(layout.presentation.variants)
    sheet.widths({"A": 10, **_INPUT_WIDTHS, "F": 280, column_letters(last_column(layout)): rest})
    for column in range(_SUMMARY.left + 1, last_column(layout), 2):
        sheet.widths({column_letters(column): value_width, column_letters(column + 1): error_width})
    changes = {input_name(name): [[value]] for name, value in draft.case.changes.items()}
    cells = {**changes, **draft.given}
    layout.form.write(sheet, layout.sheet, cells, lambda each: _unit(sheet.book.language, layout, each.setting))
    layout.form.add_sheets(draft.book, cells)
    _strike_out_idle_settings(sheet, draft, layout)


def _strike_out_idle_settings(sheet: Sheet, draft: Draft, layout: Layout) -> None:
    """Those that the chosen source does not take, or a reader would think that the results rest on them."""
    always_idle, (chosen,) = Case(layout.model).idle_settings(), draft.inputs(SOURCE.name)
    for source in (OWN_VAR, FILE, CP2022):
        spellings = ",".join(f'TRIM({chosen.on("")})="{word}"' for word in in_both(SOURCE.shown(source)))
        idle = [name for name in Case(layout.model, {SOURCE.name: source}).idle_settings() if name not in always_idle]
        for cell in draft.inputs(*sorted(idle)):
            sheet.highlight(cell, f"OR({spellings})", {"font_strikeout": True, "font_color": styles.GREY})


def _unit(language: str, layout: Layout, setting: Setting | None) -> str:
    """The name that --set takes, and any remark. Names are English, so Dutch shows only a symbol."""
    if setting is None:
        return ""
    symbols = [each for each in (setting.name, *setting.aliases) if len(each) == 1]
    names = [setting.name] if language == ENGLISH else symbols[:1]
    remark = "" if isinstance(setting, Choice) else layout.units.get(setting.name, "")
    return join("; ", filter(None, (*names, remark)))


def write_results(sheet: Sheet, draft: Draft, layout: Layout, result: Simulation, cells: Mapping[str, Rows]) -> None:
    sheet.write_rows(_ORIGIN, cells[results.ORIGIN], {"bold": True})
    draft.book.define(results.ORIGIN, sheet.here(_ORIGIN))
    conclusion = sheet.here(_CHARTS.resized(results.CONCLUSION_ROWS))
    sheet.write(conclusion, None, _CONCLUSION_LOOK)
    sheet.write_rows(conclusion, cells[results.CONCLUSION], _CONCLUSION_LOOK)
    draft.book.define(results.CONCLUSION, conclusion)
    shown = layout.presentation
    width = 2 * len(shown.variants)
    headers: list[str] = [_("Figure (± standard error)")]
    headers += [label for variant in shown.variants.values() for label in (variant, "")]
    spanning = WRAPPED_HEADER | {"align": "center_across", "left": 0, "text_wrap": False}
    sheet.write_rows(_SUMMARY, [headers], [styles.HEADER_LEFT, *[spanning] * width])
    sheet.raw.set_row_pixels(_SUMMARY.top, _ROW_PIXELS)
    at = _SUMMARY.shifted(1, 1)
    for name, figures in ((results.SUMMARY, shown.figures), (results.LATER_SUMMARY, shown.later_figures)):
        if figures:
            block = sheet.here(at.resized(len(figures), width))
            _write_figures(sheet, draft, block, figures, result, cells[name])
            draft.book.define(name, block)
            at = at.shifted(len(figures))

    # The notes keep the place that they have in format 1, so the charts above them make room for later figures.
    lower_rows = (len(shown.view.charts) - 1) // 2 * _CHART_ROWS
    notes = _SUMMARY.shifted(len(shown.figures) + 2 + lower_rows).resized(results.NOTE_ROWS)
    sheet.write(notes, None, styles.NOTE)
    sheet.write_rows(notes, cells[results.NOTES], styles.NOTE)
    flag = sheet.book.say(_("WARNING: {note}", note=""))
    starts = (f'LEFT({notes.cell().relative},{len(each)})="{each}"' for each in (flag, results.WARNING_INDENT))
    sheet.highlight(notes, f"OR({','.join(starts)})", {"font_color": styles.RED})
    draft.book.define(results.NOTES, sheet.here(notes))
    pointer = _("Read the warning in the notes, from row {row}.", row=notes.top + 1)
    is_warned = f'LEFT({notes.cell()},{len(flag)})="{flag}"'
    stored = pointer if str(cells[results.NOTES][0][0]).startswith(flag) else ""
    look = {"bold": True, "font_color": styles.RED}
    sheet.formula(FRESHNESS.shifted(1), f'IF({is_warned},"{sheet.book.say(pointer)}","")', stored, look)
    sheet.raw.print_area(0, 0, notes.top + notes.height - 1, last_column(layout))


def _write_figures(
    sheet: Sheet, draft: Draft, block: Area, figures: Sequence[Figure], result: Simulation, rows: Rows
) -> None:
    """Each variant has two columns: the figure and its standard error."""
    for row, figure in enumerate(figures):
        style = styles.of_form(figure.form)
        error = styles.OUTPUT | _ERROR_LOOK | {"num_format": '" ± "' + _one_more_decimal(style["num_format"])}
        sheet.write(block.cell(row, -1), figure.label, styles.LABEL | {"shrink": True})
        sheet.write_rows(block.row(row), [rows[row]], [styles.HEADLINE | style, error] * (block.width // 2))
        names = result.presentation.names_of(figure, result.estimates)
        draft.figures |= {name: block.cell(row, 2 * index) for index, name in enumerate(names) if name}


def _one_more_decimal(number_format: str) -> str:
    digits, percent, __ = number_format.partition("%")
    return digits + ("0" if "." in digits else ".0") + percent


def add_charts(sheet: Sheet, book: Book, report: Report) -> None:
    """Two between the conclusion and the figures; the others over the whole width, above the notes."""
    charts, width = report.named["table"].charts, _RESULTS_WIDTH // 2 - 14
    for row in range(_CHARTS.top, _SUMMARY.top):
        sheet.raw.set_row_pixels(row, max(sheet.raw._size_row(row), _UPPER_ROW_PIXELS))
    size = (width, (_CHART_ROWS - results.CONCLUSION_ROWS) * _UPPER_ROW_PIXELS - 6)
    for side, chart in enumerate(charts[:2]):
        draw(book, report, chart, sheet.here(_CHARTS.shifted(results.CONCLUSION_ROWS)), size, side * (width + 6), True)

    figures = book.names.get(results.LATER_SUMMARY, book.names[results.SUMMARY])
    charts, top, end = charts[2:], figures.top + figures.height + 1, book.names[results.NOTES].top
    across = 2 if len(charts) == 4 else 3
    pitch, width = (
        (end - top) // -(-len(charts) // across),
        (sum(_INPUT_WIDTHS.values()) + _RESULTS_WIDTH - 20) // across,
    )
    row_pixels = _CHART_ROWS * _ROW_PIXELS // pitch
    for row in range(top, end):
        sheet.raw.set_row_pixels(row, row_pixels)
    for index, chart in enumerate(charts):
        place, size = Area(top + index // across * pitch, _INPUTS.left), (width - 6, pitch * row_pixels - 6)
        draw(book, report, chart, sheet.here(place), size, index % across * width, True)
