"""Whether the exhibits still belong to the yellow cells. Plain formulas compare each input with the one last used."""

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from xlpension.functions.cells import Grid
from xlpension.functions.curve_arguments import ZERO_RATES
from xlpension.functions.mortality_arguments import MEN, TABLE_YEAR, WOMEN
from xlpension.inputs.transition_settings import IN_CELLS
from xlpension.language import _, capitalised, join
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.checksums import ROUNDING, checksum, checksum_formula
from xlpension.workbook.conversion import files_sheet, template_inputs
from xlpension.workbook.conversion.labels import setting_style
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.transition.input_tables import COMPENSATION, FUNDINGS, LIFE_CYCLE
from xlpension.workbook.transition.settings import FILES
from xlpension.workbook.yellow import input_name, setting_label

USED, STATE = "used_inputs", "results_state"
CURRENT = _("The results belong to the inputs")
OUTDATED = _("OUT OF DATE: the inputs have changed; press Calculate transition")
_MEMBER_FILE = files_sheet.MEMBER_FILE
_CELLS = {
    template_inputs.DATE: _("Valuation date"),
    template_inputs.CURVE_DATE: _("Curve date"),
    **{input_name(key): label for key, (label, __) in FILES.items()},
    **{input_name(each.name): setting_label(each) for each in (*IN_CELLS, TABLE_YEAR)},
    **{
        _MEMBER_FILE.name(option): capitalised(join(", ", (_MEMBER_FILE.title, files_sheet.option_words(option))))
        for option in _MEMBER_FILE.options
    },
}
_BLOCKS = {
    input_name(each.name): setting_label(each)
    for each in (*LIFE_CYCLE, *COMPENSATION, FUNDINGS, ZERO_RATES, MEN, WOMEN)
}
_WATCHED = _CELLS | _BLOCKS
_LOOKS = {
    **{input_name(each.name): setting_style(each) for each in IN_CELLS},
    **{name: {"num_format": "dd-mm-yyyy"} for name in (template_inputs.DATE, template_inputs.CURVE_DATE)},
}


def used_inputs(cells: Mapping[str, Grid]) -> list[list[Any]]:
    """What a calculation leaves behind: each single cell, and for each block its checksum and count of numbers."""
    blocks = ([[_plain(cell) for cell in row] for row in cells[name]] for name in _BLOCKS)
    return [
        *([_plain(cells[name][0][0]), None] for name in _CELLS),
        *([checksum(grid), sum(isinstance(cell, int | float) for row in grid for cell in row)] for grid in blocks),
    ]


def _plain(cell: Any) -> Any:
    """Excel sends a date as such, and a cell with a currency format as a decimal."""
    if isinstance(cell, dt.date):
        return template_inputs.day_number(dt.date(cell.year, cell.month, cell.day))
    return float(cell) if isinstance(cell, Decimal) else cell


def add_used_inputs(book: Book, is_calculated: bool) -> tuple[str, int]:
    """Gives a formula for the number of inputs that have changed, and its value."""
    note = _("A table stands here as a checksum. A change inside a file is not noticed.")
    sheet = titled_sheet(book, _("Inputs used"), _("Inputs of the last calculation"), note)
    sheet.widths({"B": 420, "C:D": 150, "E:F": 80})
    sheet.raw.set_portrait()
    table, names = Area.at("B5").resized(len(_WATCHED), 5), list(_WATCHED)
    headers = [_("Name"), _("Now"), _("Used"), _("Numbers"), _("Changed")]
    sheet.write_rows(table.row(-1), [headers], [styles.HEADER_LEFT, *[styles.HEADER] * 4])
    sheet.repeat_on_pages(table.top)
    used = used_inputs({name: sheet.values(book.names[name]) for name in names})

    def now(row: int) -> str:
        source = book.names[names[row]]
        return checksum_formula(source) if names[row] in _BLOCKS else f'IF(ISBLANK({source}),"",{source})'

    def changed(row: int, _column: int) -> str:
        new, old, count = (table.cell(row, column).relative for column in (1, 2, 3))
        # A blank equals 0 in a formula, but not as an input.
        is_same = f'{new}={old},({new}="")=({old}="")'
        if names[row] in _BLOCKS:
            is_same = f"ABS({new}-{old})<={ROUNDING}*ABS({old}),COUNT({book.names[names[row]]})={count}"
        return f"IFERROR(IF(AND({is_same}),0,1),1)"

    flags = [[int(not is_calculated and value != "" and count != 0)] for value, count in used]
    sheet.write_column(table, _WATCHED.values(), styles.LABEL)
    for row, (name, (value, count)) in enumerate(zip(names, used, strict=True)):
        look = styles.OUTPUT | _LOOKS.get(name, {})
        sheet.formula(table.cell(row, 1), now(row), value, look)
        sheet.write_rows(table.cell(row, 2), [[value, count] if is_calculated else [None, None]], [look, styles.OUTPUT])
    sheet.formulas(table.column(4), changed, flags)
    sheet.highlight(table, f"{table.cell(0, 4).fixed_column}=1", styles.BAD)
    book.define(USED, sheet.here(table.column(2).resized(width=2)))
    return f"SUM({sheet.here(table.column(4))})", sum(flag for (flag,) in flags)


def write_state(sheet: Sheet, line: Area, changed: tuple[str, int]) -> None:
    """Green or red."""
    current, outdated = sheet.book.say(CURRENT), sheet.book.say(OUTDATED)
    formula = f'IF({changed[0]}=0,"{current}","{outdated}")'
    sheet.formula(line, formula, outdated if changed[1] else current, {"bold": True})
    sheet.highlight(line, f'{line.cell()}="{current}"', styles.GOOD)
    sheet.highlight(line, f'{line.cell()}<>"{current}"', styles.BAD)


def write_alarm(sheet: Sheet, changed: tuple[str, int]) -> None:
    """Nothing, unless the results are out of date."""
    outdated = sheet.book.say(OUTDATED)
    look = {"bold": True, "font_color": styles.RED}
    sheet.formula("B3", f'IF({changed[0]}=0,"","{outdated}")', outdated if changed[1] else "", look)
