"""Lays the sheet out. Rows that hold nothing are hidden, so that each table follows right below the last."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from xlpension.functions.cells import Grid, is_blank
from xlpension.inputs.mapping.roles import OPEN
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.buttons import add_buttons
from xlpension.workbook.mapping import blocks, buttons
from xlpension.workbook.mapping.blocks import SHEET, Block, Part
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.yellow import prompt

_WIDTHS = {"B": 190, "C": 190, "D": 210, "E": 270, "F:G": 95, "H:J": 120, "K": 200, "L": 120}
_SHOWN = styles.LABEL | styles.WRAPPED | {"num_format": "@"}
_LOOKS = {"shown": _SHOWN, "text": styles.TEXT_INPUT | {"valign": "top"}, "number": styles.INPUT | {"valign": "top"}}
_TO_CHOOSE = {"bg_color": "#FFC7A0"}


def add_mapping(book: Book, cells: Mapping[str, Grid], live: bool = True) -> Sheet:
    """Without `live` it has no buttons, and is hidden if it is empty."""
    note = _("What the member file means. A header, sheet or code that is not listed here is refused.")
    sheet = titled_sheet(book, SHEET, SHEET, note)
    sheet.widths(_WIDTHS)
    lists = _Lists(sheet)
    width, is_empty = len(blocks.COLUMNS.parts), is_blank(cells.get(blocks.COLUMNS.yellow.name) or [[None]])
    sheet.write("B3", blocks.FILE.label, styles.LABEL)
    blocks.FILE.write(sheet, "C3", cells.get(blocks.FILE.name, []))
    outcome = blocks.OUTCOME_AREA
    sheet.write(outcome.cell(-1).resized(width=width), _("Outcome"), styles.SECTION)
    sheet.write(
        outcome,
        None if not live else blocks.UNUSED if is_empty else _("Press Check mapping to see what is open."),
        {"num_format": "@"},
    )
    book.define(blocks.OUTCOME, sheet.here(outcome))
    _hide(sheet, outcome, 1)
    for block in blocks.BLOCKS:
        _write_block(sheet, block, cells.get(block.yellow.name, []), lists, width)
    sheet.write(blocks.FIRST_SETTING.cell(-1, -2).resized(width=width), _("Settings"), styles.SECTION)
    for row, (part, yellow) in enumerate(blocks.SETTING_CELLS.items()):
        cell = blocks.FIRST_SETTING.cell(row)
        sheet.write(cell.cell(0, -2).resized(width=2), part.header, styles.LABEL)
        sheet.write(cell, _in_own_language(part, (cells.get(yellow.name) or [[None]])[0][0]), _LOOKS[part.kind])
        sheet.write(cell.cell(0, 1), part.help, styles.UNIT)
        lists.validate(cell, part)
        sheet.highlight(cell, f'{cell.relative}="{OPEN}"', _TO_CHOOSE)
        book.define_input(yellow.name, sheet.here(cell))
    sheet.raw.freeze_panes(1, 0)
    if live:
        add_buttons(sheet, "C1", [buttons.READ, buttons.CHECK, buttons.SAVE, buttons.LOAD, buttons.CLEAR], 165)
    sheet.raw.print_area(0, 0, blocks.FIRST_SETTING.top + len(blocks.SETTINGS) - 1, width)
    sheet.raw.fit_to_pages(1, 0)
    if is_empty and not live:
        sheet.hide()
    return sheet


def _write_block(sheet: Sheet, block: Block, given: Grid, lists: "_Lists", width: int) -> None:
    area, rows = block.area, block.yellow.fitted(given)
    sheet.write(area.cell(-3).resized(width=width), block.title, styles.SECTION)
    sheet.write(area.cell(-2), block.note, styles.NOTE)
    sheet.write_rows(area.cell(-1), [[part.header for part in block.parts]], styles.HEADER_LEFT)
    rows = [list(map(_in_own_language, block.parts, row)) for row in rows]
    sheet.write_rows(area, rows, [_LOOKS[part.kind] for part in block.parts])
    for index, part in enumerate(block.parts):
        if part.kind != "shown":
            lists.validate(area.column(index), part)
    first, choice = area.cell().fixed_column, area.cell(0, 2).fixed_column
    if block in (blocks.COLUMNS, blocks.CODES, blocks.SHEETS):
        sheet.highlight(area.column(2), f'AND({first}<>"",{choice}="")', _TO_CHOOSE)
    sheet.highlight(area, f'{area.cell().relative}="{OPEN}"', _TO_CHOOSE)
    sheet.book.define_input(block.yellow.name, sheet.here(area))
    used = max((index + 1 for index, row in enumerate(rows) if not is_blank([row])), default=0)
    _hide(sheet, area, max(used + block.spare, 1))


def _in_own_language(part: Part, cell: Any) -> Any:
    """A workbook may be renewed into the other language. What is no choice stays, to be refused when it is used."""
    with suppress(InputError):
        return part.cell(part.value(cell)) if part.options else cell
    return cell


def _hide(sheet: Sheet, area: Area, used: int) -> None:
    for row in range(area.top + used, area.top + area.height):
        sheet.raw.set_row(row, options={"hidden": True})


class _Lists:
    """The choices stand in cells out of sight, since a list inside a validation may have only 255 characters."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._areas = sheet, dict[Sequence[str], Area]()

    def validate(self, area: Area, part: Part) -> None:
        sheet, words = self._sheet, tuple(part.options.values())
        rule: dict[str, Any] = {"validate": "any"}
        if words:
            if words not in self._areas:
                self._areas[words] = sheet.spare_column(Area(0, 0, len(words)))
                sheet.write_column(self._areas[words], words, styles.SPARE)
            rule = {"validate": "list", "source": f"={self._areas[words]}"}
        elif part.kind == "number":
            rule = {"validate": "decimal", "criteria": ">", "value": -1e18}
        sheet.raw.data_validation(*area.corners, rule | prompt(sheet, part.header, part.help))
