"""A table of the Society of Actuaries' database as CSV: lines of metadata, and then `Row\\Column` above the ages."""

import re
from dataclasses import replace

import numpy as np

from xlpension.inputs.mortality.layouts.ages_down import age_table, values_of
from xlpension.inputs.mortality.layouts.series import DEATHS, Entries, Origin, Reading, named_edition, series_from
from xlpension.inputs.sexes import named_sex
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables.reader import Grid

_HEADER, _MOST_ROWS = "Row\\Column", 2000
_OTHER_CONTENT = re.compile("projection scale|improvement|lapse|claim|termination|factor|remarriage", re.IGNORECASE)


def read(grid: Grid) -> Reading | None:
    """Of a select table followed by its ultimate table, the latter."""
    if grid.value(0, 0) != "Table Name:" or grid.width < 2:
        return None
    labels, values = (cells[:_MOST_ROWS].texts().to_pylist() for cells in grid.columns[:2])
    about, headers = dict(zip(labels, values, strict=True)), [at for at, text in enumerate(labels) if text == _HEADER]
    by_age = [row for row in headers if sum(map(bool, grid.row(row))) == 2]
    is_plain = about.get("Scaling Factor:", "0") == "0" and not _OTHER_CONTENT.search(about.get("Content Type:", ""))
    if not is_plain or not by_age or by_age != headers[-1:]:
        raise InputError(
            _(
                "{place}: is a table of the Society of Actuaries, but not one of death probabilities by age alone; "
                "keep only a column age and a column q",
                place=grid.place,
            )
        )
    table = age_table(replace(grid, field_counts=[grid.width] * (by_age[0] + 1)), by_age[0], 0, [1])
    entries = Entries(table.numbers("age"), np.zeros(len(table)), values_of(table, [1])[:, 0], table.rows)
    table.check()
    series = series_from(entries, Origin(grid.place, grid.sheet, named_sex(values[0]), DEATHS, options=grid.options))
    notes = [_("{place}: is the table {name!r} of the Society of Actuaries", place=grid.place, name=values[0])]
    if len(headers) > 1:
        notes.append(_("{place}: its ultimate table is used, and not the select table", place=grid.place))
    return Reading([replace(series, edition=named_edition(values[0]))], notes)
