"""The template's sheet for one member: the outcome in euros, beside the years that it is the sum of."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from xlpension.functions.cells import Grid
from xlpension.functions.member_arguments import as_text
from xlpension.functions.topics import standard_rule as functions
from xlpension.messages.language import _
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.conversion import labels
from xlpension.workbook.conversion.member_sheets import IDS
from xlpension.workbook.sheet import Sheet, call_text
from xlpension.workbook.tables import table_heading
from xlpension.workbook.yellow import Yellow, input_name, prompt

MEMBER = Yellow.text(
    "member", _("Id, or row number"), _("The member's id on the sheet Members, or the number of their row.")
)
NOT_FOUND = _("No member has this id or row.")
_CELL, _ROW, _YEARS = Area.at("D4"), Area.at("L5"), 125
_WEATHERS = _("For the legal weathers, old beside new: the sheet Transition overview of Transitie.xlsm.")


def row_of(cell: Any, ids: Grid, ages: Grid) -> int:
    """From 1, or 0 if there is none. A number is a row before it is an id; for text it is the reverse."""
    known = [as_text(each).casefold() if each not in (None, "") else None for (each,) in ids]
    text, by_row = "" if cell is None else as_text(cell).strip().casefold(), 0
    by_id = known.index(text) + 1 if text in known else 0
    with suppress(ValueError, IndexError):
        by_row = int(text) if int(text) > 0 and ages[int(text) - 1][0] not in (None, "") else 0
    return (by_id or by_row) if isinstance(cell, str) else (by_row or by_id)


def write_one_member(
    sheet: Sheet, cells: Mapping[str, Grid], fund: Sequence[Area], more: Sequence[Area]
) -> tuple[Area, Area]:
    """Gives the cell with the member's row, and that with the sum of their years' provisions."""
    sheet.widths({"B": 60, "C": 110, "D:F": 130, "G": 70, "H:I": 105, "J": 16, "K": 300, "L": 120})
    sheet.raw.set_portrait()
    _write_choice(sheet, cells.get(MEMBER.name, [[1]])[0][0])
    headers = [_("Year"), *(label for label, __ in labels.TRACE.values())]
    table = table_heading(sheet, "B7", headers, range(1, _YEARS + 1), lines=2)
    arguments = [_ROW, *fund, table.cell(table.height - 1, -1), *more]
    formula = f'IF({_ROW}=0,"",{call_text(functions.trace, arguments)})'
    looks = [styles.OUTPUT | look for __, look in labels.TRACE.values()]
    sheet.array_formula(table, formula, sheet.evaluate(functions.trace, arguments), looks)
    sheet.write(table.row(-2).resized(width=5), _("Total"), styles.HEADLINE | {"align": "left"})
    for column in (5, 6):
        total = sum(cell or 0 for (cell,) in sheet.values(table.column(column)))
        sheet.formula(table.cell(-2, column), f"SUM({table.column(column)})", total, styles.HEADLINE | labels.EUROS)
    # The years are the workings; the printed page is the outcome.
    sheet.print_areas(_write_outcome(sheet))
    return sheet.here(_ROW), sheet.here(table.cell(-2, 5))


def _write_choice(sheet: Sheet, given: Any) -> None:
    names = sheet.book.names
    ids, ages = names[IDS], names[input_name("ages")]
    sheet.write("B4:C4", MEMBER.label, styles.LABEL)
    # As text, a typed id keeps its leading zeros.
    sheet.write(_CELL, given, styles.TEXT_INPUT | {"align": "right"})
    sheet.raw.data_validation(*_CELL.corners, {"validate": "any"} | prompt(sheet, MEMBER.label, MEMBER.help))
    sheet.book.define_input(MEMBER.name, sheet.here(_CELL))
    by_id = f'IFERROR(MATCH(TRIM({_CELL}&""),{ids},0),IFERROR(MATCH({_CELL}*1,{ids},0),0))'
    by_row = f"IFERROR(IF(AND({_CELL}*1>0,{_CELL}*1=INT({_CELL}*1),ISNUMBER(INDEX({ages},{_CELL}*1))),{_CELL}*1,0),0)"
    formula = f"IF(ISNUMBER({_CELL}),IF({by_row}>0,{by_row},{by_id}),IF({by_id}>0,{by_id},{by_row}))"
    sheet.write(_ROW.shifted(columns=-1), _("Row on the sheet Members"), styles.LABEL)
    sheet.formula(_ROW, formula, row_of(given, sheet.values(ids), sheet.values(ages)))
    alarm = {"bold": True, "font_color": styles.RED, "indent": 1}
    sheet.formula("E4", f'IF({_ROW}=0,"{sheet.book.say(NOT_FOUND)}","")', "", alarm)


def _write_outcome(sheet: Sheet) -> Area:
    """The member's cells of the other sheets, each under its header there."""
    names, at, row = sheet.book.names, _ROW.shifted(columns=-1), int(sheet.value(_ROW)) - 1
    results, personal = names["output_members"], names["output_personal_capital"]
    given = (names[input_name(each)] for each in ("ids", "ages", "pension_ages", "pensions", "partner_pensions"))
    columns = [*given, results.column(0), *map(personal.column, (1, 2, 3, 4, 0)), results.column(3), personal.column(5)]
    sheet.write(at.cell(-1).resized(width=2), _("The outcome, in euros"), styles.SECTION)
    for line, column in enumerate(columns, 1):
        found, look = f"INDEX({column},{_ROW})", labels.EUROS if line > 3 else styles.PLAIN
        sheet.write(at.cell(line), sheet.value(column.cell(-1)), styles.LABEL)
        formula = f'IF({_ROW}=0,"",IF({found}="","",{found}))'
        sheet.formula(at.cell(line, 1), formula, sheet.value(column.cell(row)), styles.OUTPUT | look)
    note = at.cell(len(columns) + 2).resized(3, 2)
    sheet.raw.merge_range(*note.corners, "", sheet.book.format(styles.NOTE))
    sheet.write(note.cell(), _WEATHERS, styles.NOTE | styles.WRAPPED)
    return at.cell(-1).resized(len(columns) + 6, 2)
