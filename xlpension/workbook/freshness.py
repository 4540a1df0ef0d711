"""Whether the results still belong to the yellow cells. Plain formulas compare each input with the one last used.

An input of format 1 or 2 has its copy in a shared block, as the address book says. Any other has a copy of its own.
"""

import datetime as dt
from collections.abc import Callable, Mapping
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from xlpension.address_book import Entry, entries
from xlpension.functions.cells import Grid, is_blank
from xlpension.messages.language import _, join
from xlpension.model.parameters import Choice
from xlpension.workbook import styles
from xlpension.workbook.area import Area
from xlpension.workbook.book import Book
from xlpension.workbook.checks import Check
from xlpension.workbook.form import Form
from xlpension.workbook.sheet import Sheet
from xlpension.workbook.tables import titled_sheet
from xlpension.workbook.yellow import Yellow, day_number

USED, STATE = "used_inputs", "results_state"
CURRENT = _("The results belong to the inputs")
_FIRST_COPY = Area.at("I5")
# A checksum means nothing to a reader.
_AS_WORDS = {"num_format": join("", ('"', _("checksum"), '"')), "font_color": styles.GREY}
_ROUNDING = 1e-12
_ROW_STEP, _COLUMN_STEP, _MODULUS = 389, 757, 1009


class Changed(NamedTuple):
    """How many inputs differ from the last calculation."""

    formula: str
    value: int
    words: str
    """What the workbook says if any does."""
    settings: list[Area]
    """The blocks of the table that hold settings: their labels, and on the right their values now."""

    @property
    def check(self) -> Check:
        return Check(_("Inputs changed since the last calculation"), (self.formula, self.value), ("0", 0))


def used_inputs(form: Form, cells: Mapping[str, Grid], translated: bool = False) -> dict[str, list[list[Any]]]:
    """What a calculation leaves behind. With `translated`, a shared block has a choice in the workbook's language."""
    used: dict[str, list[list[Any]]] = {}
    for each, entry in _watched(form):
        if each.name not in cells:
            continue
        grid = [[_plain(cell) for cell in row] for row in cells[each.name]] or [[None]]
        if entry is None:
            while len(grid) > 1 and is_blank(grid[-1:]):
                grid.pop()
            used[_copy_name(each)] = grid
            continue
        row = [each.setting.shown(grid[0][0]) if translated and each.setting else grid[0][0], None]
        if entry.copied_as == "checksum":
            row = [_checksum(grid), sum(isinstance(cell, int | float) for row in grid for cell in row)]
        used.setdefault(entry.copied_to, []).append(row[: _address(form, entry.copied_to).width])
    return used


def add_used_inputs(
    book: Book, form: Form, is_calculated: bool = True, translate: Callable[[Choice], str] | None = None
) -> Changed:
    """`translate` gives the formula for a choice in the workbook's language."""
    note = _("A table stands here as a checksum. A change inside a file is not noticed.")
    sheet = titled_sheet(book, _("Inputs used"), _("Inputs of the last calculation"), note)
    watched, first = _watched(form), _address(form, USED)
    headers = [_("Name"), _("Now"), _("Used"), *[_("Numbers")] * (first.width - 1), _("Changed")]
    table = first.cell(0, -2).resized(len(watched), len(headers))
    sheet.widths({"B": 420, "C:D": 150, "E:F": 80})
    sheet.write_rows(table.row(-1), [headers], [styles.HEADER_LEFT, *[styles.HEADER] * (table.width - 1)])
    cells = {each.name: sheet.values(book.names[each.name]) for each, __ in watched}
    used, copies, flags = used_inputs(form, cells, bool(translate)), _own_copies(book, form), []
    for index, (each, entry) in enumerate(watched):
        row, source, look = table.row(index), book.names[each.name], styles.OUTPUT | each.style
        is_table = entry.copied_as == "checksum" if entry else source != source.cell()
        label = join(": ", (each.group, each.label)) if is_table and not entry and each.group else each.label
        label = _("Table: {label}", label=label) if is_table else label
        sheet.write(row, label, styles.LABEL)
        is_translated = translate and entry and isinstance(each.setting, Choice)
        now = f'IF(ISBLANK({source}),"",{translate(each.setting) if is_translated else source})'  # type: ignore[misc, arg-type]
        if entry:
            values = used[entry.copied_to][entry.copy_row - 1]
            look = styles.OUTPUT | _AS_WORDS if is_table else look
            sheet.formula(row.cell(0, 1), _checksum_formula(source) if is_table else now, values[0], look)
            sheet.write_rows(row.cell(0, 2), [values if is_calculated else []], [look, styles.OUTPUT])
            is_same = _equals_shared_copy(row, source if is_table else None, first.width > 1)
        else:
            copy, values = copies[each.name], used[_copy_name(each)]
            sheet.write(copy.cell(-1), label, styles.NOTE | {"shrink": True})
            sheet.write_rows(copy, values if is_calculated else [], styles.SPARE)
            book.define(_copy_name(each), sheet.here(copy))
            if not is_table:
                sheet.formula(row.cell(0, 1), now, values[0][0], look)
                sheet.formula(row.cell(0, 2), f'IF(ISBLANK({copy}),"",{copy})', sheet.value(copy), look)
            is_same = f'SUMPRODUCT(({source}<>{copy})+(({source}="")<>({copy}="")))=0'
        flags.append(int(not is_calculated and not is_blank(cells[each.name])))
        sheet.formula(row.cell(0, table.width - 1), f"IFERROR(IF({is_same},0,1),1)", flags[-1])
    for name in dict.fromkeys(entry.copied_to for __, entry in watched if entry):
        book.define(name, sheet.here(_address(form, name)))
    verdicts = table.column(table.width - 1)
    sheet.highlight(table, f"{verdicts.cell().fixed_column}=1", styles.BAD)
    sheet.raw.set_portrait()
    sheet.raw.print_area(0, 0, *table.corners[2:])
    sheet.repeat_on_pages(table.top)
    return Changed(f"SUM({sheet.here(verdicts)})", sum(flags), form.outdated, _settings(form, sheet.here(table)))


def write_state(sheet: Sheet, line: Area, changed: Changed) -> None:
    """Green or red."""
    current, outdated = sheet.book.say(CURRENT), sheet.book.say(changed.words)
    formula = f'IF({changed.formula}=0,"{current}","{outdated}")'
    sheet.formula(line, formula, outdated if changed.value else current, {"bold": True})
    sheet.highlight(line, f'{line.cell()}="{current}"', styles.GOOD)
    sheet.highlight(line, f'{line.cell()}<>"{current}"', styles.BAD)


def write_alarm(sheet: Sheet, changed: Changed) -> None:
    """Nothing, unless the results are out of date."""
    outdated, look = sheet.book.say(changed.words), {"bold": True, "font_color": styles.RED}
    sheet.formula("B3", f'IF({changed.formula}=0,"","{outdated}")', outdated if changed.value else "", look)


def _watched(form: Form) -> list[tuple[Yellow, Entry | None]]:
    """In the order of the table, each with its entry if its copy is in a shared block."""
    shared = {name: entry for name, entry in entries(form.kind).items() if entry.copied_to}
    watched = [(each, shared.get(each.name)) for each in form.inputs if each.is_watched or each.name in shared]
    return sorted(watched, key=lambda pair: (0, pair[1].copied_to, pair[1].copy_row) if pair[1] else (1, "", 0))


def _settings(form: Form, table: Area) -> list[Area]:
    listed = {each.name for each in form.listed if each.setting}
    runs = groupby(enumerate(_watched(form)), lambda row: row[1][0].name in listed)
    rows = ([index for index, __ in run] for is_setting, run in runs if is_setting)
    return [table.cell(run[0]).resized(len(run), 2) for run in rows]


def _own_copies(book: Book, form: Form) -> dict[str, Area]:
    """Side by side on the right of the table; a new one comes after those in the address book."""
    own, known = [each for each, entry in _watched(form) if not entry], entries(form.kind)
    copies = {each.name: _address(form, _copy_name(each)) for each in own if _copy_name(each) in known}
    for each in (each for each in own if each.name not in copies):
        left = max([_FIRST_COPY.left, *(area.left + area.width for area in copies.values())])
        copies[each.name] = Area(_FIRST_COPY.top, left, book.names[each.name].height, book.names[each.name].width)
    return copies


def _copy_name(yellow: Yellow) -> str:
    return f"used_{yellow.name}"


def _address(form: Form, name: str) -> Area:
    return Area.at(entries(form.kind)[name].cells)


def _equals_shared_copy(row: Area, table: Area | None, has_count: bool) -> str:
    new, old, count = (row.cell(0, column).relative for column in (1, 2, 3))
    if table is None:
        # A blank equals 0 in a formula, but not as an input.
        return f'AND({new}={old},({new}="")=({old}=""))'
    is_near = f"ABS({new}-{old})<={_ROUNDING}*ABS({old})"
    return f"AND({is_near},COUNT({table})={count})" if has_count else is_near


def _plain(cell: Any) -> Any:
    """Excel sends a date as such, and a cell with a currency format as a decimal."""
    return day_number(cell) if isinstance(cell, dt.date) else float(cell) if isinstance(cell, Decimal) else cell


def _checksum(grid: Grid) -> float:
    """A sum in which every cell has its own weight, so that moving a number shows too."""
    values = np.array([[cell if isinstance(cell, float | int) else 0 for cell in row] for row in grid], np.float64)
    rows, columns = np.indices(values.shape)
    return float((values * (_MODULUS + (_ROW_STEP * rows + _COLUMN_STEP * columns) % _MODULUS)).sum())


def _checksum_formula(block: Area) -> str:
    rows, columns = (f"({axis}({block})-{axis}({block.cell()}))" for axis in ("ROW", "COLUMN"))
    return f"SUMPRODUCT({block},{_MODULUS}+MOD({_ROW_STEP}*{rows}+{_COLUMN_STEP}*{columns},{_MODULUS}))"
