"""The amounts of a member file in euros a year, by column or by code in the kind column."""

from dataclasses import dataclass, replace

import numpy as np

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.roles import AMOUNT_ROLES, CAPITALS, IGNORE, OPEN, PER_ROW, Meaning
from xlpension.inputs.members.fields import Fields
from xlpension.inputs.members.layout import FileColumn
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Floats, Ints
from xlpension.model.standard_rule.pensions import LARGEST

_HIGH_FACTOR = 20


@dataclass(frozen=True, eq=False)
class Amounts:
    """Those of one kind in one column. Rows with nothing or zero are left out."""

    column: FileColumn
    meaning: Meaning
    rows: Ints
    euros: Floats

    @property
    def at(self) -> Ints | slice:
        """The rows as an index, which copies nothing if they are all there are."""
        return slice(None) if len(self.rows) == len(self.column.cells) else self.rows

    @property
    def is_by_code(self) -> bool:
        return self.column.role == "amount"


def read_amounts(fields: Fields, count: Floats | None) -> list[Amounts]:
    """Per member. `count` is the number of members that each row stands for."""
    found = []
    for column in fields.layout.having(*AMOUNT_ROLES):
        values = fields.numbers(column)
        if column.role == "amount":
            found += _by_code(fields, column, values, count) if fields.layout.the("kind") else []
        else:
            found.append(_amounts(fields, column, column.meaning, values, count))
    return found


def in_euros(fields: Fields, column: FileColumn, meaning: Meaning, values: Floats, count: Floats | None) -> Floats:
    """The unit of the code or column goes before the unit column, and that before the file's."""
    is_yearly, layout = meaning.role not in CAPITALS, fields.layout
    own = [unit for unit in (meaning.unit, column.meaning.unit) if unit]
    scale = units.scale(*own, layout.mapping.unit, is_yearly=is_yearly)
    # A unit column is about the pensions, not about the pay on which they accrue.
    by_row = None if meaning.role == "pension_base" else fields.unit_scales(is_yearly, *own, layout.mapping.unit)
    if by_row is not None and own and (unit := layout.the("unit")) and any("per" in each for each in own):
        reason = _("the header {header!r} gives another unit", header=column.label)
        fields.table.reject((by_row != scale) & (values > 0), unit.label, reason)
    is_for_all = meaning.per == PER_ROW and count is not None
    if by_row is None and scale == 1 and not meaning.times and not is_for_all:
        return values
    euros = multiplied(fields, meaning, values) * (scale if by_row is None else by_row)
    if is_for_all and count is not None:
        fields.table.reject((count == 0) & (np.abs(euros) > 0), column.label, _("the row has no members to share it"))
        euros = euros / np.where(count > 0, count, np.nan)
    fields.table.reject(np.abs(euros) > LARGEST, column.label, _("in euros a year that is more than anybody has"))
    return euros


def multiplied(fields: Fields, meaning: Meaning, values: Floats) -> Floats:
    """By the numbers and columns in `times`. A factor must be given wherever there is something to multiply."""
    if not meaning.times:
        return values
    factor, is_needed = np.ones(len(values)), np.abs(values) > 0
    for each in meaning.times:
        if isinstance(each, str):
            fields.table.reject(is_needed & fields.blank(fields.layout.called(each)), each, _("it must be a number"))
        factor *= fields.numbers(fields.layout.called(each)) if isinstance(each, str) else each
    headers = [each for each in meaning.times if isinstance(each, str)]
    if headers and 2 * (factor[is_needed] > _HIGH_FACTOR).sum() > is_needed.sum():
        words = _("column {header!r} looks like percentages; if so, put 0.01 beside it in times", header=headers[0])
        fields.layout.notes.append(warning(words))
    return values * factor


def _amounts(fields: Fields, column: FileColumn, meaning: Meaning, values: Floats, count: Floats | None) -> Amounts:
    euros = in_euros(fields, column, meaning, values, count)
    rows = np.flatnonzero((euros > 0) | (euros < 0))
    return Amounts(column, meaning, rows, euros if len(rows) == len(euros) else euros[rows])


def _by_code(fields: Fields, column: FileColumn, values: Floats, count: Floats | None) -> list[Amounts]:
    kind, kinds = fields.layout.having("kind")[0], fields.layout.kinds
    codes, index_of = kind.cells.distinct
    meanings = [kinds.get(code) for code in codes.to_pylist()]
    is_unlisted = np.array([each is None for each in meanings])[index_of]
    fields.table.reject(is_unlisted & (values != 0), kind.label, _("it must be a kind of pension, such as OP"))
    found = []
    for meaning in dict.fromkeys(meanings):
        if meaning and meaning.role not in (IGNORE, OPEN):
            rows = np.array([each == meaning for each in meanings])[index_of]
            fields.table.reject(rows & fields.blank(column), column.label, _("it must be an amount; write 0 for none"))
            shared = ("pension_age", "end_age", "times", "per")
            details = {name: getattr(meaning, name) or getattr(column.meaning, name) for name in shared}
            found.append(_amounts(fields, column, replace(meaning, **details), np.where(rows, values, 0), count))
    return found
