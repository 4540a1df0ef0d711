"""Mortality in the columns that a mapping names."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from xlpension.inputs.ages import AGE, with_plain_ages
from xlpension.inputs.mortality.birth_years import YEARS
from xlpension.inputs.mortality.layouts import named_by_surroundings
from xlpension.inputs.mortality.layouts.ages_down import YEAR, rows_by_sex, values_of
from xlpension.inputs.mortality.layouts.series import (
    DEATHS,
    SURVIVORS,
    UNITS,
    Entries,
    Origin,
    Reading,
    series_from,
)
from xlpension.inputs.sexes import MEN, UNISEX, WOMEN
from xlpension.inputs.table_mapping import SEX_CODES, Kind, Mapped, TableMapping, is_range, mapped_sheets
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Bools
from xlpension.tables.addresses import column_letters
from xlpension.tables.leftovers import leftover_notes
from xlpension.tables.options import ReadOptions
from xlpension.tables.reader import Column, Table

SEX_OF_CODE = dict(zip(SEX_CODES, (MEN, WOMEN, UNISEX), strict=True))
VALUE_ROLES = {
    f"{measure}_{code}".rstrip("_"): (measure, SEX_OF_CODE.get(code))
    for measure in (DEATHS, SURVIVORS)
    for code in ("", "male", "female")
}
MORTALITY = Kind("mortality", ("age", "sex", "year", *VALUE_ROLES), {"values": tuple(UNITS), "years": YEARS})


def mapped_readings(path: Path, options: ReadOptions, mapping: TableMapping) -> dict[str | None, Reading]:
    """By sheet."""
    return {each.grid.sheet: _reading(each) for each in mapped_sheets(path, options, mapping)}


def _reading(sheet: Mapped) -> Reading:
    """Numbered columns are years beside a column of ages, and ages beside a column of years."""
    groups: dict[str, list[int]] = {}
    for at in sheet.positions(*VALUE_ROLES):
        groups.setdefault(sheet.mapping.entry_for(sheet.labels[at]) or "", []).append(at)
    if not groups:
        raise InputError(
            _("{place}: the mapping must give one column the role {role}", place=sheet.grid.place, role=DEATHS)
        )
    ages_across = all(map(is_range, groups)) and bool(sheet.positions("year")) and not sheet.positions("age")
    values = {column_letters(at): at for group in groups.values() for at in group}
    keys = [replace(AGE, required=not ages_across), Column("sex", required=False), YEAR]
    table = replace(sheet.table([*keys, *(Column(name, low=0) for name in values)], values), with_totals=["sex"])
    table = table if ages_across else with_plain_ages(table)
    ages, years = (table.numbers(name, allow_blank=name not in table)[:, None] for name in ("age", "year"))
    sexes, cells = _rows_by_sex(table, sheet), {key: values_of(table, group) for key, group in groups.items()}
    table.check()
    options = table.options
    stated = replace(options, unit=options.unit or next(iter(UNITS)))
    found = []
    for key, group in groups.items():
        across = np.array([float(sheet.labels[at].lstrip("X")) for at in group]) if is_range(key) else None
        columns = np.broadcast_arrays(
            across if ages_across and across is not None else ages,
            np.nan_to_num(years) if ages_across or across is None else across,
            cells[key],
            table.rows[:, None],
        )
        measure, named = VALUE_ROLES[sheet.mapping.columns[key]]
        place = _("{place}, column {letter} ({header})", place=table.place, letter=column_letters(group[0]), header=key)
        for sex, rows in sexes:
            origin = replace(Origin.of(table, named or sex, measure), place=place, options=stated)
            series = series_from(Entries(*(each[rows].ravel() for each in columns)), origin)
            if measure == SURVIVORS and not series.from_survivors:
                raise InputError(_("{place}: a number of survivors (lx) never rises with age", place=place))
            found.append(series)
    reading = Reading(found, leftover_notes(table, unused=[]))
    return named_by_surroundings(reading, table.sheet or "", " ".join(table.titles))


def _rows_by_sex(table: Table, sheet: Mapped) -> list[tuple[str | None, Bools]]:
    if "sex" not in table:
        return [(SEX_OF_CODE.get(sheet.sex_of(table.sheet or "") or ""), np.ones(len(table), np.bool_))]
    if not sheet.mapping.sexes:
        return rows_by_sex(table)
    codes, index_of = table.cells("sex").distinct
    sexes = np.array([sheet.sex_of(code) or "" for code in codes.to_pylist()])[index_of]
    table.reject(sexes == "", "sex", _("[sex] in the mapping does not list it"))
    return [(sex, sexes == code) for code, sex in SEX_OF_CODE.items() if code in sexes]
