"""What every layout gives: q by age and year for one sex, made from a list of cells in any order."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xlpension.inputs.mortality.birth_years import are_birth_years, by_calendar_year, coverage_warnings
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.model.arrays import Bools, Floats, Ints
from xlpension.tables import remedies
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.table import Table

DEATHS, SURVIVORS = "q", "lx"
# A table may stop at this age though some are still alive, as those of statistical offices do.
_VERY_OLD = 99
UNITS = {"probability": 1, "percent": 100, "per 1000": 1000, "per 10000": 10_000, "per 100000": 100_000}
_SCALES = (
    (r"(per|op|x|×|\*) ?(100[., ]?000|10\^5)\b", 100_000),
    (r"(per|op|x|×|\*) ?10[., ]?000\b", 10_000),
    (r"‰|pro ?mille|per ?mille|per (duizend|thousand)|(per|op|x|×|\*) ?1[., ]?000\b|\b1[.,]?000 ?[*·x×]? ?q", 1000),
    (r"(?<![0-9])(?<![0-9] )%|procent|per ?cent|per 100\b", 100),
)


@dataclass(frozen=True, eq=False)
class Series:
    """q by age and year for one sex, or for an unnamed one."""

    place: str
    sheet: str | None
    sex: str | None
    deaths: Floats
    first_age: int
    first_year: int | None
    from_survivors: bool = False
    edition: int | None = None
    scale: int = 1
    """The file gives q times this."""
    births: tuple[int, int] | None = None
    """The first and the last year of birth, if the file goes by those."""
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Reading:
    series: Sequence[Series]
    notes: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Entries:
    """Cells of one series, each with its age, its year (0 for none) and its row. An empty cell is NaN."""

    ages: Floats
    years: Floats
    values: Floats
    rows: Ints

    def __getitem__(self, keep: Bools | Ints) -> "Entries":
        return Entries(self.ages[keep], self.years[keep], self.values[keep], self.rows[keep])


@dataclass(frozen=True)
class Origin:
    """What the file says about a series."""

    place: str
    sheet: str | None
    sex: str | None
    measure: str | None = None
    header: str = ""
    around: str = ""
    """Titles and footers, which may give the unit."""
    above_years: str = ""
    """The other words that may say what its years are."""
    options: ReadOptions = DETECT

    @classmethod
    def of(cls, table: Table, sex: str | None, measure: str | None = None, header: str = "") -> "Origin":
        around = " ".join((table.sheet or "", *table.titles, *table.footers))
        keys = [table.header(name) for name in ("age", "year") if name in table]
        file_and_sheet = re.split(r"[/\\]", table.place)[-1]
        above_years = " ".join((file_and_sheet, *table.titles, *keys))
        return cls(table.place, table.sheet, sex, measure, header, around, above_years, table.options)


class OtherQuantityError(InputError):
    """Hardly any value is a probability, as in a sheet of life expectancies."""


def series_from(entries: Entries, origin: Origin) -> Series:
    first_age, first_year = int(entries.ages.min()), int(entries.years.min())
    shape = (int(entries.ages.max()) - first_age + 1, int(entries.years.max()) - first_year + 1)
    last_year, births, by_birth = first_year + shape[1] - 1, None, False
    notes: list[str] = []
    if shape[1] > 1:
        by_birth, notes = are_birth_years(first_year, last_year, origin.above_years, origin.place, origin.options)
    if by_birth:
        births, notes = (first_year, last_year), coverage_warnings(first_year, last_year, origin.place)
        entries, first_year, shape = _by_calendar_year(entries, shape, origin.place)
    entries = entries[_order(entries, shape, origin.place)]
    matrix = entries.values.reshape(shape)
    known = matrix[~np.isnan(matrix)]
    falls = shape[1] == 1 and len(known) > 1 and known[0] >= 1 and (np.diff(known) <= 0).all()
    from_survivors = bool(falls) and origin.measure != DEATHS
    scale = 1 if from_survivors else _scale(entries, origin)
    _refuse_gaps(entries, matrix, 0 if from_survivors else scale, origin.place)
    if from_survivors:
        alive = known[known > 0]
        deaths = np.append(1 - alive[1:] / alive[:-1], 1).reshape(-1, 1)
    else:
        _refuse_improbable(entries, scale, origin)
        deaths = np.nan_to_num(matrix / scale, nan=1)
        deaths[:-1][np.isnan(matrix[1:])] = 1
    if shape[1] > 1:
        series = Series(origin.place, origin.sheet, origin.sex, deaths, first_age, first_year, scale=scale)
        return replace(series, births=births, notes=notes)
    edition = first_year or None
    return Series(origin.place, origin.sheet, origin.sex, deaths, first_age, None, from_survivors, edition, scale)


def _by_calendar_year(entries: Entries, shape: tuple[int, int], place: str) -> tuple[Entries, int, tuple[int, int]]:
    """A long table by year of birth may leave out the cells that lie in the past."""
    first_age, first_born = int(entries.ages.min()), int(entries.years.min())
    cells = (entries.ages - first_age).astype(np.int64), (entries.years - first_born).astype(np.int64)
    if len(np.unique(cells, axis=1).T) < len(entries.ages) or len(set(cells[1])) < shape[1]:
        _order(entries, shape, place)  # Called for its refusal.
    by_birth, rows = np.full(shape, np.nan), np.zeros(shape[0], np.int64)
    by_birth[cells], rows[cells[0]] = entries.values, entries.rows
    matrix, first = by_calendar_year(by_birth, first_age, first_born)
    down, across = np.indices(matrix.shape).reshape(2, -1)
    return Entries(first_age + down * 1.0, first + across * 1.0, matrix.ravel(), rows[down]), first, matrix.shape


def named_edition(text: str) -> int | None:
    """The year of the table that `text` names: 2024 for AG2024, 2015 for 2010-2015 and for GB1015."""
    if code := re.search(r"(?i)(?:AG|GB[MV]?) ?([01][0-9])([0-2][0-9])(?![0-9])", text):
        return 2000 + int(code[2])
    if named := re.search(r"(?<![A-Za-z])AG ?((?:19|20)[0-9]{2})(?![0-9])", text):
        return int(named[1])
    years = [int(year) for year in re.findall(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])", text)[:2]]
    # Two years far apart are the start and the end of a projection.
    return None if not years else years[-1] if 0 <= years[-1] - years[0] <= 10 else years[0]


def _order(entries: Entries, shape: tuple[int, int], place: str) -> Ints:
    first_age, first_year = int(entries.ages.min()), int(entries.years.min())
    cells = ((entries.ages - first_age) * shape[1] + entries.years - first_year).astype(np.int64)
    counts = np.bincount(cells, minlength=shape[0] * shape[1])
    if (counts == 1).all():
        return np.argsort(cells)
    cell = int(np.argmax(counts != 1))
    age, year = first_age + cell // shape[1], first_year + cell % shape[1]
    what = _("age {age} in {year}", age=age, year=year) if first_year else _("age {age}", age=age)
    rows = join(_(" and "), (_("row {row}", row=row) for row in entries.rows[cells == cell][:2]))
    fault = _("{what} is in {rows}", what=what, rows=rows) if rows else _("{what} is missing", what=what)
    raise InputError(
        _("{place}: {fault}; each age and year from the first to the last must occur once", place=place, fault=fault)
    )


def _scale(entries: Entries, origin: Origin) -> int:
    if origin.options.unit:
        return UNITS[origin.options.unit]
    exceeds_one = (entries.values > 1).any()
    # A workbook stores 30% as 0.3 whatever its header says, and nobody aged 90 dies at a rate below 1%.
    if not exceeds_one and (entries.values[entries.ages >= 90] > 0).any():
        return 1
    for words in (origin.header, origin.around if exceeds_one else ""):
        for pattern, scale in _SCALES:
            if re.search(pattern, words, re.IGNORECASE):
                return scale
    # Certain death at the last age proves the unit.
    likely = _likely_scale(entries)
    return likely if (entries.values[entries.ages == entries.ages.max()] == likely).all() else 1


def _likely_scale(entries: Entries) -> int:
    """In any real table q rises with age, and is 0.25% to 2.5% around the age of 60."""
    young, old = (entries.values[(entries.ages >= age) & (entries.ages < age + 10)] for age in (55, 80))
    if not len(young) or not len(old) or not np.median(old) > 3 * np.median(young):
        return 1
    return next((scale for scale in UNITS.values() if np.median(young) < 0.025 * scale), 1)


def _refuse_gaps(entries: Entries, matrix: Floats, all_dead: float, place: str) -> None:
    """Cells may be empty only at the end, once everybody has died or is very old."""
    empty = np.isnan(matrix)
    to_the_end = np.logical_and.accumulate(empty[::-1])[::-1]
    ended = np.logical_or.accumulate(matrix == all_dead) | (entries.ages.reshape(matrix.shape) > _VERY_OLD)
    if (gaps := empty & ~(to_the_end & ended & ~empty[0])).any():
        index = np.argmax(gaps)
        raise InputError(
            _(
                "{place}: row {row}: age {age:g} is empty; cells may be empty only after the last age of the table",
                place=place,
                row=entries.rows[index],
                age=entries.ages[index],
            )
        )


def _refuse_improbable(entries: Entries, scale: int, origin: Origin) -> None:
    place = origin.place
    if (above := entries.values > scale).any():
        index = np.argmax(above)
        if (likely := _likely_scale(entries)) > scale:
            message = _(
                "{place}: row {row}: age {age:g} has {value:g}, which is no probability; if these are deaths per "
                "{scale:,}, write 'per {scale:d}' above the table, or {remedy}",
                place=place,
                row=entries.rows[index],
                age=entries.ages[index],
                value=entries.values[index],
                scale=likely,
                remedy=remedies.for_mapping(origin.options),
            )
            raise AmbiguityError(message, "unit", UNITS)
        raise (OtherQuantityError if above.mean() > 0.9 else InputError)(
            _(
                "{place}: row {row}: age {age:g} has {value:g}; it must be a death probability from 0 to 1, or a "
                "number of survivors (lx) that never rises with age",
                place=place,
                row=entries.rows[index],
                age=entries.ages[index],
                value=entries.values[index],
            )
        )
