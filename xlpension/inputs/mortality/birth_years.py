"""Whether a table's years are calendar years or years of birth, and the second as the first."""

import re

import numpy as np

from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Floats
from xlpension.tables import remedies
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.options import ReadOptions

CALENDAR, BIRTH = YEARS = ("calendar", "birth")
_SAYS_BIRTH = re.compile(
    r"geboorte.?(ja+r|cohort)|geb\.?.?ja+r|jaar van geboorte|geboren|years?.of.birth|birth.?(year|cohort)|\bborn\b"
    r"|\byob\b|jaargang|jahrgang|geburtsjahr",
    re.IGNORECASE,
)
_SAYS_CALENDAR = re.compile(r"kalender|calendar|prognoseja+r|waarnemingsja+r|\bperiod|perioden", re.IGNORECASE)
# The AG's projection by calendar year is a generation table too.
_HINTS_AT_BIRTH = re.compile("cohort|generati", re.IGNORECASE)
# Projections start around the present. A table by year of birth starts with those who are old today.
_PRESENT, _OLD_TODAY, _FUTURE = 2000, 1950, 2030
_OLDEST_BORN, _YOUNGEST_BORN = 1930, 2005


def are_birth_years(first: int, last: int, words: str, place: str, options: ReadOptions) -> tuple[bool, list[str]]:
    """With a warning if the table leaves some doubt. `words` are those around it and above its years."""
    says_birth, says_calendar = bool(_SAYS_BIRTH.search(words)), bool(_SAYS_CALENDAR.search(words))
    if options.years or says_birth != says_calendar:
        return options.years == BIRTH if options.years else says_birth, []
    if first >= _PRESENT:
        return False, []
    doubt = _(
        "{place}: its years {first} to {last} may be calendar years or years of birth; write 'calendar year' or "
        "'year of birth' above the table, or {remedy}",
        place=place,
        first=first,
        last=last,
        remedy=remedies.for_mapping(options),
    )
    if says_birth or _HINTS_AT_BIRTH.search(words) or (first < _OLD_TODAY and last > _FUTURE):
        raise AmbiguityError(doubt, "years", YEARS)
    return False, [warning(doubt + _("; they are taken for calendar years"))]


def by_calendar_year(by_birth: Floats, first_age: int, first_born: int) -> tuple[Floats, int]:
    """q by age and calendar year, and the first such year. Those born outside the table get its nearest year.

    A projection turned into years of birth is empty where those people were that age before it starts or after it ends.
    """
    ages, is_known = first_age + np.arange(len(by_birth)), ~np.isnan(by_birth)
    earliest, latest = is_known.argmax(axis=1), by_birth.shape[1] - 1 - is_known[:, ::-1].argmax(axis=1)
    first = int((first_born + earliest + ages)[earliest > 0].max(initial=_PRESENT))
    years = np.arange(first, max((first_born + latest + ages).max(), first + 1) + 1)
    born = np.clip(years - ages[:, None] - first_born, earliest[:, None], latest[:, None])
    return np.take_along_axis(by_birth, born, axis=1), first


def coverage_warnings(first: int, last: int, place: str) -> list[str]:
    words = _(
        "{place}: has the years of birth {first} to {last} only; the nearest of those serves for anybody else",
        place=place,
        first=first,
        last=last,
    )
    return [warning(words)] if first > _OLDEST_BORN or last < _YOUNGEST_BORN else []
