"""The yellow cells of a saved conversion template."""

import datetime as dt
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from xlpension.functions.age_arguments import AGE_COLUMNS
from xlpension.functions.rule_settings import OWN_FUNDS
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.model.standard_rule import terms
from xlpension.workbook.area import Area
from xlpension.workbook.conversion import member_sheets as sheets
from xlpension.workbook.conversion import template_inputs as at
from xlpension.workbook.conversion.one_member import MEMBER, NOT_FOUND, row_of
from xlpension.workbook.saved_cells import Cells, SavedCells
from xlpension.workbook.yellow import Yellow, input_name

_MEMBERS = [Yellow.block(column, sheets.MEMBER_ROWS) for column in (*sheets.FIRST_COLUMNS, *sheets.DETAILS)]
_FURTHER = [
    Yellow(sheets.FURTHER_IDS, height=sheets.FURTHER_ROWS),
    *(Yellow.block(column, sheets.FURTHER_ROWS) for column in sheets.FURTHER[1:]),
]
_BY_AGE = [Yellow.block(column, sheets.AGE_ROWS) for column in AGE_COLUMNS]
_INPUTS = (*at.FORM.inputs, *_MEMBERS, *_FURTHER, *_BY_AGE, Yellow(sheets.IDS, height=sheets.MEMBER_ROWS), MEMBER)


def read_template(saved: SavedCells, changes: Mapping[str, Any]) -> Cells:
    """For `template_book`; `changes` overrule the settings."""
    _find_ids(saved)
    for table in (_MEMBERS, _FURTHER, _BY_AGE, *(each.inputs.values() for each in at.FORM.tables)):
        saved.check_aligned(table)
    # The example's rows must not fill a column that this workbook lacks.
    blank: Cells = {name: [] for name in (sheets.IDS, *(each.name for each in _MEMBERS))}
    cells = blank | saved.read(_INPUTS, changes)
    for name in (at.DATE, at.CURVE_DATE):
        if name in cells and (name == at.DATE or cells[name] != [[None]]):
            with located(saved.place(name)):
                cells[name] = [[at.day_number(saved_date(name, cells[name][0][0]))]]
    for given, other in ((terms.FUNDING, terms.ASSETS), (terms.ASSETS, terms.FUNDING)):
        name = input_name(other.name)
        if given.name in changes and other.name not in changes and cells.get(name, [[None]]) != [[None]]:
            cells[name] = [[None]]
            saved.remarks.append(
                _("{other} is left blank, since --set gives {given}", other=other.title, given=given.title)
            )
    _blank_prefilled_own_funds(saved, cells, changes)
    _check_traced(saved, cells)
    return cells


def _blank_prefilled_own_funds(saved: SavedCells, cells: Cells, changes: Mapping[str, Any]) -> None:
    """Format 1 came with own funds of 0. Carried over, they would count as stated, and pass Pw 150n(7)."""
    names = [input_name(name) for name in OWN_FUNDS]
    is_format_1 = saved.format_version == 1
    if is_format_1 and changes.keys().isdisjoint(OWN_FUNDS) and all(cells.get(name) == [[0]] for name in names):
        cells.update({name: [[None]] for name in names})
        saved.remarks.append(_("the minimum own funds of 0 are left blank; fill them in to have Pw 150n(7) tested"))


def _find_ids(saved: SavedCells) -> None:
    """Format 1 has no name for them: they stand under the header Id, in the rows of the ages."""
    if sheets.IDS in saved.outline.names or not (ages := saved.areas.get(_MEMBERS[0].name)):
        return
    headers = saved.grids[ages.sheet].row(max(ages.top - 1, 0))
    if sheets.ID_HEADER in headers:
        saved.areas[sheets.IDS] = Area(ages.top, headers.index(sheets.ID_HEADER), ages.height, sheet=ages.sheet)
    else:
        saved.remarks.append(
            _("the members' ids are not carried over: no column has the header {header}", header=sheets.ID_HEADER)
        )


def saved_date(name: str, cell: Any) -> dt.date:
    """The reader gives a cell that is formatted as a date in ISO form."""
    if isinstance(cell, str):
        with suppress(ValueError):
            cell = dt.datetime.fromisoformat(cell)
    return at.date_from({name: [[cell]]}, name)


def _check_traced(saved: SavedCells, cells: Cells) -> None:
    ages, given = cells[_MEMBERS[0].name], cells.get(MEMBER.name, [[1]])[0][0]
    if any(age is not None for (age,) in ages) and not row_of(given, cells[sheets.IDS], ages):
        raise InputError(join(": ", (saved.place(MEMBER.name), NOT_FOUND)))
