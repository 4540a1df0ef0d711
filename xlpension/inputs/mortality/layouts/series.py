"""What every layout gives: q by age and year for one sex, made from a list of cells in any order."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlpension.errors import InputError
from xlpension.language import _, join
from xlpension.model.arrays import Bools, Floats, Ints

DEATHS, SURVIVORS = "q", "lx"
# A table may stop at this age though some are still alive, as those of statistical offices do.
_VERY_OLD = 99
_SCALES = (
    (r"(per|op|x|×|\*) ?(100[., ]?000|10\^5)\b", 100_000),
    (r"(per|op|x|×|\*) ?10[., ]?000\b", 10_000),
    (r"‰|pro ?mille|per ?mille|per (duizend|thousand)|(per|op|x|×|\*) ?1[., ]?000\b|\b1[.,]?000 ?[*·x×]? ?q", 1000),
    (r"(?<![0-9])(?<![0-9] )%|procent|per ?cent", 100),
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


class OtherQuantityError(InputError):
    """Hardly any value is a probability, as in a sheet of life expectancies."""


def series_from(entries: Entries, origin: Origin) -> Series:
    first_age, first_year = int(entries.ages.min()), int(entries.years.min())
    shape = (int(entries.ages.max()) - first_age + 1, int(entries.years.max()) - first_year + 1)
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
        _refuse_improbable(entries, scale, origin.place)
        deaths = np.nan_to_num(matrix / scale, nan=1)
        deaths[:-1][np.isnan(matrix[1:])] = 1
    if shape[1] > 1:
        return Series(origin.place, origin.sheet, origin.sex, deaths, first_age, first_year, scale=scale)
    edition = first_year or None
    return Series(origin.place, origin.sheet, origin.sex, deaths, first_age, None, from_survivors, edition, scale)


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
    exceeds_one = (entries.values > 1).any()
    # A workbook stores 30% as 0.3 whatever its header says, and nobody aged 90 dies at a rate below 1%.
    if not exceeds_one and (entries.values[entries.ages >= 90] > 0).any():
        return 1
    for words in (origin.header, origin.around if exceeds_one else ""):
        for pattern, scale in _SCALES:
            if re.search(pattern, words, re.IGNORECASE):
                return scale
    return 1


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


def _refuse_improbable(entries: Entries, scale: int, place: str) -> None:
    if (above := entries.values > scale).any():
        index = np.argmax(above)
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
