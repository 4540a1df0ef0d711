"""The series that one mortality file offers, narrowed down to at most one for each sex."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from xlpension.inputs.mortality.birth_years import YEARS
from xlpension.inputs.mortality.layouts import find_mortality
from xlpension.inputs.mortality.layouts.ages_down import KEYS
from xlpension.inputs.mortality.layouts.series import UNITS, OtherQuantityError, Reading, Series
from xlpension.inputs.mortality.mapped import MORTALITY, mapped_readings
from xlpension.inputs.sexes import MEN, WOMEN, in_words, named_sex, sexes_by_letter, without_sex
from xlpension.inputs.table_mapping import TableMapping, listed_grids, read_table_mapping
from xlpension.inputs.toml_files import check_words
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables import remedies
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.reader import Grid, read_grids

# Rounding q to seven decimals does not make another table.
_SAME = 1e-7
# Sheets in the layout of a mortality table that hold something else.
_OTHER_QUANTITY = re.compile(
    r"(?<![a-z])(e[pc]?[xy]|[pdh][xy])(?![a-z])|levensverw|expectanc|ervaring|experience|frequen|annu[iï]t",
    re.IGNORECASE,
)


def series_in(path: Path, options: ReadOptions, notes: list[str], with_other_sex: bool = False) -> list[Series]:
    """`with_other_sex` also takes the sheet whose name differs from the chosen one only in its sex."""
    mapping = read_table_mapping(options.mapping, MORTALITY)
    options = replace(
        options, unit=options.unit or mapping.units.get("values"), years=options.years or mapping.units.get("years")
    )
    check_words(_("value"), filter(None, [options.unit]), UNITS)
    check_words(_("value"), filter(None, [options.years]), YEARS)
    notes += mapping.notes
    if mapping.columns:
        readings = mapped_readings(path, options, mapping)
    else:
        readings = _readings(path, _grids(path, options, mapping, with_other_sex), notes)
    usable = _without_raw_counts([series for reading in readings.values() for series in reading.series], notes)
    if not any(series.sex for series in usable):
        by_letter = sexes_by_letter([series.sheet or "" for series in usable])
        usable = [replace(series, sex=sex) for series, sex in zip(usable, by_letter, strict=True)]
    sexes = dict.fromkeys(series.sex for series in usable)
    if MEN in sexes and WOMEN in sexes:
        spare = [series for series in usable if series.sex not in (MEN, WOMEN)]
        notes += [_("{place}: not used: there is a table for each sex", place=series.place) for series in spare]
        sexes = dict.fromkeys((MEN, WOMEN))
    chosen = [_one_of([series for series in usable if series.sex == sex], options, notes) for sex in sexes]
    notes += [note for series in chosen for note in (*readings[series.sheet].notes, *series.notes)]
    return chosen


def coverage(series: Series) -> tuple[object, ...]:
    return series.first_age, series.first_year, series.deaths.shape[1]


def _grids(path: Path, options: ReadOptions, mapping: TableMapping, with_other_sex: bool) -> list[Grid]:
    grids = listed_grids(path, options, mapping, KEYS.score)
    if with_other_sex and options.sheet and named_sex(options.sheet):
        shared, sex = without_sex(options.sheet), named_sex(options.sheet)

        def is_twin(sheet: str) -> bool:
            return without_sex(sheet) == shared and named_sex(sheet) not in (None, sex)

        return grids + [grid for grid in read_grids(path, replace(options, sheet=None), is_twin) if grid.sheet]
    return grids


def _readings(path: Path, grids: Sequence[Grid], notes: list[str]) -> dict[str | None, Reading]:
    readings, refusals = {}, []
    likely = [grid for grid in grids if not _is_other_quantity(grid.sheet or "")] or grids
    for grid in likely:
        try:
            if reading := find_mortality(grid):
                readings[grid.sheet] = reading
        except OtherQuantityError as refusal:
            refusals.append(refusal)
    if refusals and not readings:
        raise refusals[0]
    if not readings:
        raise InputError(
            _(
                "{path}: has no mortality table; it must have a column age (or leeftijd) and beside it calendar "
                "years, q, lx, or male and female; if it has, {remedy}",
                path=path,
                remedy=remedies.for_mapping(grids[0].options if grids else DETECT),
            )
        )
    if others := ", ".join(repr(grid.sheet) for grid in grids if grid.sheet not in readings):
        notes.append(_("{path}: not mortality, so not used: sheets {sheets}", path=path, sheets=others))
    return readings


def _is_other_quantity(sheet: str) -> bool:
    return bool(_OTHER_QUANTITY.search(sheet)) and not re.search("(?i)qx|sterftekans", sheet)


def _without_raw_counts(found: list[Series], notes: list[str]) -> list[Series]:
    usable = []
    for series in found:
        if not (fault := _fault(series)):
            usable.append(series)
        elif all(_fault(rival) for rival in found if rival.sex == series.sex):
            raise InputError(
                _(
                    "{place}: {fault}; give a probability there, or end the table before it",
                    place=series.place,
                    fault=fault,
                )
            )
        else:
            notes.append(_("{place}: not used: {fault}", place=series.place, fault=fault))
    return usable


def _fault(series: Series) -> str | None:
    """Raw counts have q = 0 at ages that nobody reached."""
    before = np.maximum.accumulate(series.deaths, axis=0)
    gaps = ((series.deaths == 0) & (before > 0.1))[:-1].any(axis=1)
    # Zeros may fill up a table that has ended in certain death.
    if gaps.any() and not (before[np.argmax(gaps)] == 1).all():
        return _("q falls back to 0 at age {age}, as in raw observations", age=series.first_age + int(np.argmax(gaps)))
    return None


def _one_of(rivals: list[Series], options: ReadOptions, notes: list[str]) -> Series:
    first, *others = sorted(_latest_edition(rivals, notes), key=lambda series: series.from_survivors)
    for other in others:
        if not _same(first, other):
            raise _rivalry(first, other, rivals, options)
        sex = in_words(other.sex) if other.sex else _("everybody")
        notes.append(_("{place}: not used: it gives the same table for {sex}", place=other.place, sex=sex))
    return first


def _latest_edition(rivals: list[Series], notes: list[str]) -> list[Series]:
    """Sheets whose names differ only in a year are editions of one table, as in the AG's workbook."""
    names = {re.sub("(19|20)[0-9]{2}", "", series.sheet or "").casefold().strip() for series in rivals}
    # Sheets named by nothing but a year may as well be the years of one projection.
    if len(names) > 1 or names == {""} or not all(series.edition for series in rivals):
        return rivals
    latest = max(series.edition or 0 for series in rivals)
    older = [series for series in rivals if series.edition != latest]
    notes += [
        _("{place}: not used: there is a later table, of {year}", place=each.place, year=latest) for each in older
    ]
    return [series for series in rivals if series.edition == latest]


def _same(first: Series, other: Series) -> bool:
    if coverage(first) != coverage(other) or len(first.deaths) != len(other.deaths):
        return False
    # The last age is fatal in either.
    return bool(np.abs(first.deaths - other.deaths)[:-1].max(initial=0) <= _SAME)


def _rivalry(first: Series, other: Series, rivals: list[Series], options: ReadOptions) -> InputError:
    doubt = _(
        "{first} and {other} are different tables for {sex}",
        first=first.place,
        other=other.place,
        sex=in_words(first.sex),
    )
    if first.sheet == other.sheet:
        return InputError(
            _(
                "{doubt}; name each column's sex or delete one of them, or choose one and {remedy}",
                doubt=doubt,
                remedy=remedies.for_mapping(options),
            )
        )
    remedy = remedies.for_choice(options)
    message = (
        _("{doubt}; name each sheet's sex, or {remedy}", doubt=doubt, remedy=remedy)
        if not first.sex
        else doubt + "; " + remedy
    )
    return AmbiguityError(message, "sheet", dict.fromkeys(str(series.sheet) for series in rivals))
