"""An insurer's select table: q[x] holds in the first year of a policy only, and the ultimate column later."""

import re

import numpy as np

from xlpension.inputs.mortality.layouts.ages_down import age_position, age_table, rows_by_sex, values_of
from xlpension.inputs.mortality.layouts.series import Entries, Origin, Reading, series_from
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables.leftovers import leftover_notes
from xlpension.tables.reader import Grid

_SELECT = re.compile(r"[ql]_?[({]?\[[xy](-\d+)?\](\+\d+)?[)}]?.*|.*select.*|dur(ation|\.)?\d+|duur\d+")
_LATER = re.compile(r".*ultima.*|ult\.?|[ql]_?[({]?[xy]\+\d+[)}]?|dur(ations?|\.)?\d+\+")
_PLAIN = re.compile(r"[ql]_?\(?[xy]\)?")
# In q[x-1]+1 the person is aged x, so then the ultimate column is by that age too.
_AT_ATTAINED_AGE = re.compile(r".*\[[xy]-(\d+)\]\+\1.*")


def read(grid: Grid, row: int) -> Reading | None:
    headers = grid.row(row)
    names = ["".join(header.lower().replace("−", "-").split()) for header in headers]
    ultimate = [at for at, name in enumerate(names) if _LATER.fullmatch(name) or _PLAIN.fullmatch(name)]
    select = [at for at, name in enumerate(names) if _SELECT.fullmatch(name) and at not in ultimate]
    # A lone q[x] is another way to write q(x), also once for each sex.
    is_select = select and (ultimate or any("+" in names[at] for at in select))
    age_at = age_position(grid, row) if is_select else None
    if age_at is None:
        return None
    shown = ", ".join(repr(headers[at]) for at in select)
    by_attained_age = any(map(_AT_ATTAINED_AGE.fullmatch, names)) or any(map(_PLAIN.fullmatch, names))
    if len(ultimate) != 1 or not by_attained_age:
        raise InputError(
            _(
                "{place}: is a select table ({columns}); keep only the ultimate mortality, by the age reached, in a "
                "column q",
                place=grid.place,
                columns=shown,
            )
        )
    table = age_table(grid, row, age_at, ultimate)
    ages, sexes, values = table.numbers("age"), rows_by_sex(table), values_of(table, ultimate)[:, 0]
    table.check()
    entries, header = Entries(ages, np.zeros(len(table)), values, table.rows), headers[ultimate[0]]
    origins = [(Origin.of(table, sex, None, header), rows) for sex, rows in sexes]
    note = _(
        "{place}: is a select table; {ultimate!r} is used, and not {columns}",
        place=table.place,
        ultimate=header,
        columns=shown,
    )
    others = [column for column in table.unused if column.position not in select]
    found = [series_from(entries[rows], origin) for origin, rows in origins]
    return Reading(found, [note, *leftover_notes(table, unused=others)])
