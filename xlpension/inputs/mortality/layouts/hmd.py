"""A period life table of the Human Mortality Database: `Year Age mx qx ax lx dx Lx Tx ex`, one sex to a file."""

import re

import numpy as np

from xlpension.inputs.mortality.layouts.ages_down import age_table, notes_on, values_of
from xlpension.inputs.mortality.layouts.series import DEATHS, Entries, Origin, Reading, series_from
from xlpension.inputs.sexes import UNISEX
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables.reader import Grid


def read(grid: Grid, row: int) -> Reading | None:
    headers = [header.lower() for header in grid.row(row)]
    if not {"year", "age", "mx", "qx", "ax"} <= set(headers) or {"sex", "gender"} & set(headers):
        return None
    title = " ".join(grid.lines(range(row)))
    if re.search("cohort", title, re.IGNORECASE):
        raise InputError(_("{place}: its years are years of birth; give the period life table", place=grid.place))
    position = headers.index("qx")
    table = age_table(grid, row, headers.index("age"), [position])
    periods = table.text("year", allow_blank=False).to_pylist()
    # The tables for five or ten years write 2010-2014.
    years = np.array([float(period[-4:]) if re.fullmatch(r"(\d{4}-)?\d{4}", period) else np.nan for period in periods])
    table.reject(np.isnan(years), "year", _("it must be a year, or a period such as 2020-2024"))
    table.check()
    table = table.select(years == years.max())
    entries = Entries(table.numbers("age"), years[years == years.max()], values_of(table, [position])[:, 0], table.rows)
    table.check()
    period = table.cells("year").text(0)
    note = _("{place}: qx of the last year, {year}, serves for all years", place=table.place, year=period)
    sex = UNISEX if re.search(r", Total\b", title) else None
    return Reading(
        [series_from(entries, Origin(table.place, table.sheet, sex, DEATHS, options=table.options))],
        [note, *notes_on(table)],
    )
