"""Experience factors by age, which scale a mortality table to a fund's own members and their partners."""

import re
from pathlib import Path

import numpy as np

from xlpension.inputs.ages import AND_OLDER, IN_YEARS, with_plain_ages
from xlpension.inputs.mortality.experience_columns import (
    MEMBERS,
    PARTNERS,
    ROLES,
    FactorColumn,
    factor_tables,
    tells_sexes_apart,
)
from xlpension.inputs.sexes import MEN, SEXES, UNISEX, WOMEN, as_spelled, in_words, named_sex
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Bools, Floats
from xlpension.model.mortality import MortalityTable
from xlpension.running.limits import OLDEST_AGE
from xlpension.tables import arrow
from xlpension.tables.leftovers import holds_numbers, leftover_notes
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folders
from xlpension.tables.reader import Range, Table

_FACTOR, _USUAL = Range(0.01, 5), (0.4, 1.6)
_BAND = re.compile(rf"(\d+) ?(?:-|–|t/m) ?(\d+){IN_YEARS}|(\d+){IN_YEARS}{AND_OLDER}", re.IGNORECASE)
_IN_PERCENT = re.compile(r"(?<![0-9])(?<![0-9] )%|procent|per ?cent", re.IGNORECASE)
# Factors for each age from 0, NaN where the file has none, by role and sex.
_Factors = dict[tuple[str, str], Floats]


def with_experience(mortality: MortalityTable, path: str | Path, options: ReadOptions = DETECT) -> MortalityTable:
    """The file has a factor for each age, for everybody or by sex. Other ages keep their mortality.

    Partners share the members' factors, unless the file has theirs too; those go to the table's `partners`.
    """
    tables = factor_tables(Path(path), options.for_file("experience"))
    factors = {key: each for table, columns in tables for key, each in _factors(table, columns).items()}
    _refuse_gaps(str(path) if tables[1:] else tables[0][0].place, factors)
    notes = dict.fromkeys(note for table, columns in tables for note in _notes(table, columns, factors, Path(path)))
    ages = np.arange(mortality.first_age, mortality.last_age + 1)

    def of(role: str) -> tuple[Floats, Floats]:
        men, women = (np.nan_to_num(factors[role, sex].take(ages, mode="clip"), nan=1) for sex in (MEN, WOMEN))
        return men, women

    scaled = mortality.with_experience(*of(MEMBERS), partners=of(PARTNERS) if (PARTNERS, MEN) in factors else None)
    return scaled.with_notes(without_folders(list(notes), Path(path)))


def _factors(table: Table, columns: list[FactorColumn]) -> _Factors:
    first, last = _age_bands(table)
    by_row = {
        name: table.choices(name, words, allow_blank=False, shown=as_spelled)
        for name, words in (("sex", SEXES), ("role", ROLES))
        if name in table
    }
    values = [_values(table, column.name) for column in columns]
    table.check()

    def rows_for(column: FactorColumn, role: str, sex: str) -> Bools:
        rows = np.full(len(table), column.sex in (None, sex))
        if "sex" in by_row:
            rows &= np.isin(by_row["sex"], [list(SEXES).index(sex), list(SEXES).index(UNISEX)])
        return rows & (by_row["role"] == list(ROLES).index(role) if "role" in by_row else column.role == role)

    factors: _Factors = {}
    for key in ((role, sex) for role in ROLES for sex in (MEN, WOMEN)):
        source = np.full(OLDEST_AGE + 1, -1)
        for column, given in zip(columns, values, strict=True):
            for index in np.flatnonzero(rows_for(column, *key)):
                band = slice(int(first[index]), int(last[index]) + 1)
                if (earlier := source[band].max()) >= 0:
                    reason = _("row {row} gives that age a factor too; each may occur once", row=table.rows[earlier])
                    table.reject(np.arange(len(table)) == index, "age", reason)
                source[band] = index
                factors.setdefault(key, np.full(OLDEST_AGE + 1, np.nan))[band] = given[index]
    table.check()
    return factors


def _age_bands(table: Table) -> tuple[Floats, Floats]:
    """The first and last age of each row, which may be a band such as `65-69` or `90+`."""
    bands = [_BAND.fullmatch(text) for text in table.cells("age").texts().to_pylist()]
    is_band = np.array([band is not None for band in bands])
    first, last = np.zeros((2, len(table)))
    first[~is_band] = last[~is_band] = with_plain_ages(table.select(~is_band)).numbers("age")
    first[is_band] = [float(band[1] or band[3]) for band in bands if band]
    last[is_band] = [float(band[2] or OLDEST_AGE) for band in bands if band]
    reason = _("a band must run from a lower age to a higher one, up to {oldest}", oldest=OLDEST_AGE)
    table.reject((last < first) | (last > OLDEST_AGE), "age", reason)
    return first, last


def _values(table: Table, name: str) -> Floats:
    values = table.numbers(name, allow_blank=False)
    says_percent = _IN_PERCENT.search(" ".join((table.header(name), *table.titles, *table.footers)))
    # A cell with a % sign, and a workbook's percentage, are fractions already.
    if (
        says_percent
        and (values > _FACTOR.high).mean() > 0.5
        and not arrow.matches(table.cells(name).written, "%").any()
    ):
        values = values / 100
    table.reject(~_FACTOR.holds(values) & ~np.isnan(values), name, _("it must be {allowed}", allowed=_FACTOR.allowed))
    return values


def _refuse_gaps(place: str, factors: _Factors) -> None:
    for role in dict.fromkeys((MEMBERS, *(role for role, __ in factors))):
        for sex in (MEN, WOMEN):
            if (role, sex) not in factors:
                raise InputError(
                    _(
                        "{place}: has no factors for {sex} among the {role}; give one factor for both sexes, or one "
                        "for each",
                        place=place,
                        sex=in_words(sex),
                        role=_("members") if role == MEMBERS else _("partners"),
                    )
                )
            ages = np.flatnonzero(~np.isnan(factors[role, sex]))
            if len(gaps := np.setdiff1d(np.arange(ages[0], ages[-1]), ages)):
                raise InputError(
                    _(
                        "{place}: age {age} is missing; each age from the first to the last must occur",
                        place=place,
                        age=gaps[0],
                    )
                )


def _notes(table: Table, columns: list[FactorColumn], factors: _Factors, path: Path) -> list[str]:
    ages = np.flatnonzero(~np.isnan(list(factors.values())).all(axis=0))
    notes: list[str] = [
        _(
            "experience factors: {file} (ages {first} to {last}; 1 at other ages)",
            file=path.name,
            first=ages[0],
            last=ages[-1],
        )
    ]
    if (PARTNERS, MEN) in factors:
        notes.append(_("{place}: partners have experience factors of their own", place=table.place))
    # A lone letter in a title or a file's name is too weak a sign.
    around = " ".join((table.sheet or "", *re.findall(r"[A-Za-z]{3,}", " ".join((*table.titles, path.stem)))))
    if not tells_sexes_apart(table, columns) and (sex := named_sex(around)) in (MEN, WOMEN):
        words = _(
            "{place}: seems to be for {sex}, but its factors are used for both sexes; give a column for each",
            place=table.place,
            sex=in_words(sex),
        )
        notes.append(warning(words))
    if doubtful := ", ".join(repr(table.header(column.name)) for column in columns if column.is_doubtful):
        words = _(
            "{place}: in {columns} the sex is taken to be the partner's own, not the member's; to say so, call them "
            "'male partner' and 'female partner'",
            place=table.place,
            columns=doubtful,
        )
        notes.append(warning(words))
    medians = [float(np.nanmedian(each)) for each in factors.values()]
    if unusual := [median for median in medians if not _USUAL[0] <= median <= _USUAL[1]]:
        words = _(
            "{place}: the factors are around {factor:.2f}; they multiply the mortality, so about 1 is usual",
            place=table.place,
            factor=unusual[0],
        )
        notes.append(warning(words))
    return notes + leftover_notes(table, filter(holds_numbers, table.unused))
