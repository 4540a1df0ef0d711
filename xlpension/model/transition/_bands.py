"""The outcomes that a plan accepts (Besluit 44(1)), and whether each cohort is within them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.messages.notes import warning
from xlpension.model.arrays import Bools, Columns, Floats, Ints
from xlpension.model.parameters import Choice, Parameter, check_fields, show
from xlpension.model.standard_rule.members import STATUSES
from xlpension.model.transition.market import share
from xlpension.running import limits

EFFECT, ALL = "effect", "all"
MOST_BANDS = 200
"""So many fit in the yellow cells of a workbook and of a report."""
# fmt: off
STATUS = Choice(
    "status", _("status"), ALL, (ALL, *STATUSES), blank=_("all"), help=_("Whom the band is for."),
)
FROM_AGE = Parameter(
    "from_age", _("from age"), 0, 0, limits.OLDEST_AGE, whole=True, blank=_("no bound"),
    help=_("The youngest age in the band."),
)
TO_AGE = Parameter(
    "to_age", _("up to and including age"), 0, 0, limits.OLDEST_AGE, whole=True, blank=_("no bound"),
    help=_("The oldest age in the band."),
)
MEASURE = Choice(
    "measure", _("measure"), EFFECT, (EFFECT, "p05", "p50", "p95"),
    help=_("The effect on netto profijt, or the change in the pension in bad (p05), expected or good (p95) weather."),
)
LOW = Parameter(
    "low", _("lower bound"), 0, -1, 10, percent=True, blank=_("no bound"),
    help=_("The lowest outcome that the plan accepts."),
)
HIGH = Parameter(
    "high", _("upper bound"), 0, -1, 10, percent=True, blank=_("no bound"),
    help=_("The highest outcome that the plan accepts."),
)
# fmt: on
COLUMNS = (STATUS, FROM_AGE, TO_AGE, MEASURE, LOW, HIGH)


@dataclass(frozen=True)
class Band:
    """Bounds on a measure for the cohorts of a status and of these ages, both included. None is no bound.

    `measure` is `effect`, or `p05`, `p50` or `p95` for that percentile of the pension: new over old, less one.
    """

    measure: str = EFFECT
    low: float | None = None
    high: float | None = None
    status: str | None = None
    from_age: int | None = None
    to_age: int | None = None

    def __post_init__(self) -> None:
        check_fields(self, (each for each in COLUMNS if each is MEASURE or getattr(self, each.name) is not None))
        if self.low is None and self.high is None:
            raise InputError(_("{low} and {high} are both empty; give at least one", low=LOW.title, high=HIGH.title))
        for first, last in ((LOW, HIGH), (FROM_AGE, TO_AGE)):
            low, high = getattr(self, first.name), getattr(self, last.name)
            if low is not None and high is not None and low > high:
                raise InputError(
                    _(
                        "{first} is {low} and {last} is {high}; the first may not be above the second",
                        first=first.title, low=show(low), last=last.title, high=show(high),
                    )
                )  # fmt: skip

    @property
    def bounds(self) -> tuple[float, float]:
        return -math.inf if self.low is None else self.low, math.inf if self.high is None else self.high

    def covers(self, age: Ints, status: Sequence[str]) -> Bools:
        oldest = math.inf if self.to_age is None else self.to_age
        of_status = True if self.status in (None, ALL) else np.array(status) == self.status
        return of_status & (age >= (self.from_age or 0)) & (age <= oldest)

    def found_in(self, cohorts: Columns) -> Floats:
        if self.measure == EFFECT:
            return cohorts[EFFECT]
        return share(cohorts[f"new_{self.measure}"], cohorts[f"old_{self.measure}"], np.nan) - 1


def band_table(bands: Sequence[Band], cohorts: Columns) -> Columns:
    """A row for each band and each of its cohorts. `inside` is None where the measure does not exist."""
    covered = [np.flatnonzero(band.covers(cohorts["age"], cohorts["status"].tolist())) for band in bands]
    rows, of_band = np.concatenate(covered), np.repeat(np.arange(len(bands)), list(map(len, covered)))
    found = np.array([band.found_in(cohorts) for band in bands])[of_band, rows]
    low, high = np.array([band.bounds for band in bands])[of_band].T
    inside = ((low <= found) & (found <= high)).astype(object)
    inside[np.isnan(found)] = None
    return {
        "age": cohorts["age"][rows],
        "status": cohorts["status"][rows],
        "measure": np.array([band.measure for band in bands])[of_band],
        "found": found,
        "low": np.where(np.isinf(low), np.nan, low),
        "high": np.where(np.isinf(high), np.nan, high),
        "inside": inside,
    }


def is_outside(table: Columns) -> Bools:
    return np.array([each is False for each in table["inside"]], np.bool_)


def cohorts_outside(table: Columns) -> int:
    """One that is outside several bands counts once."""
    outside = is_outside(table)
    return len(set(zip(table["age"][outside], table["status"][outside], strict=True)))


def band_notes(bands: Sequence[Band], cohorts: Columns, table: Columns) -> Iterator[str]:
    statuses = cohorts["status"].tolist()
    if idle := [number for number, band in enumerate(bands, 1) if not band.covers(cohorts["age"], statuses).any()]:
        yield warning(_("no cohort has the status and ages of band {numbers}", numbers=join(", ", idle)))
    if untested := np.count_nonzero(np.isnan(table["found"])):
        words = _(
            "tests of a band that could not be made, since the cohort has no pension or it starts after the last "
            "year: {count}",
            count=untested,
        )
        yield warning(words)


def effect_bounds(bands: Sequence[Band], age: Ints, status: Sequence[str], band: tuple[float, float]) -> Floats:
    """The lowest and the highest effect for each cohort, within `band` and within all bands on the effect."""
    low, high = np.full((len(age), 2), band, np.float64).T
    for each in bands:
        if each.measure == EFFECT:
            rows = each.covers(age, status)
            low[rows], high[rows] = np.maximum(low[rows], each.bounds[0]), np.minimum(high[rows], each.bounds[1])
    return np.array([low, high])
