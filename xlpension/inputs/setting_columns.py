"""Columns of a table whose cells are the values of settings, written as `--set` takes them."""

import numpy as np

from xlpension.inputs.settings import parse_setting, spellings
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.parameters import Parameter, Setting
from xlpension.tables.headers import is_remark
from xlpension.tables.number_columns import shown
from xlpension.tables.numbers import quote, readings
from xlpension.tables.reader import Column, Table


def column_for(setting: Setting, *aliases: str, required: bool = False) -> Column:
    others = (each for each in dict.fromkeys((*aliases, *spellings(setting))) if each != setting.name)
    return Column(setting.name, tuple(others), required)


def value_in(table: Table, setting: Setting, index: int) -> float | str:
    cells = table.cells(setting.name)
    text = cells.text(index)
    if text.startswith("#"):
        raise setting.refusal(shown(cells, index))
    if _in_percent(table, setting) and "%" not in text and readings(text):
        text += "%"
    return parse_setting(setting, text, table.options.decimal)


def note_problem(table: Table, index: int, name: str, problem: object) -> None:
    """For `table.check` to refuse, with the row and the column's header."""
    words = _("column {header}: {problem}", header=quote(table.header(name)), problem=problem)
    table.problems.add(int(table.rows[index]), words)


def refuse_more_rows(table: Table, most: int) -> None:
    if len(table) > most:
        raise InputError(
            _("{place}: has {count:,} rows; it may have {most}", place=table.place, count=len(table), most=most)
        )


def refuse_unknown_columns(table: Table, known: str) -> None:
    """Passing over a misspelt column would silently calculate something else."""
    table.problems.check()  # A row with too many cells says more than the nameless column that it makes.
    for column in table.unused:
        if not is_remark(column.header) and not column.cells.blank().all():
            raise InputError(
                _(
                    "{place}: column {header} is unknown; {known_columns}. Rename or delete it, or start its header "
                    "with 'remark' to have it passed over",
                    place=table.place,
                    header=quote(column.header) if column.header else column.letter,
                    known_columns=known,
                )
            )


def refuse_doubtful_percentages(table: Table, setting: Setting) -> None:
    """A workbook stores a cell that shows 1% as 0.01, which a % in the header would make 0.01%."""
    stored = table.cells(setting.name).stored
    if stored is None or not isinstance(setting, Parameter) or not _in_percent(table, setting):
        return
    numbers = stored[np.abs(stored) > 0]
    if len(numbers) and ((numbers >= setting.low) & (numbers <= setting.high)).all():
        raise InputError(
            _(
                "{place}: in column {header}, {number:g} can be {number:g}% or {percent:g}%; take the % out of "
                "the header and type it in the cells",
                place=table.place,
                header=quote(table.header(setting.name)),
                number=numbers[0],
                percent=100 * numbers[0],
            )
        )


def _in_percent(table: Table, setting: Setting) -> bool:
    return isinstance(setting, Parameter) and setting.percent and "%" in table.header(setting.name)
