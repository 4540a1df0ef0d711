"""The basis of a valuation, which several jobs share: the date, the mortality and the interest rates."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from xlpension.inputs.basis_warnings import curve_warnings, mortality_warnings
from xlpension.inputs.curve import read_curve
from xlpension.inputs.mortality import mortality_path, read_mortality
from xlpension.inputs.mortality.experience import with_experience
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _
from xlpension.model.curve import Curve
from xlpension.model.mortality import MortalityTable
from xlpension.tables.dates import parse_date
from xlpension.tables.options import DETECT, ReadOptions


@dataclass(frozen=True)
class BasisRequest:
    """Mortality and curve are files, or tables at hand. Either may be left out, for a job that has another source."""

    date: dt.date | str
    mortality: MortalityTable | Sequence[str | Path] | str | Path | None = None
    curve: Curve | float | str | Path | None = None
    """A number is a flat rate."""
    experience: str | Path | None = None
    mortality_options: ReadOptions | Sequence[ReadOptions] = DETECT
    """For all mortality files, or for each."""
    experience_options: ReadOptions = DETECT
    curve_options: ReadOptions = DETECT
    curve_unit: str | None = None
    curve_period: str | None = None
    curve_column: str | None = None

    @property
    def sources(self) -> tuple[Path, ...]:
        """The files that will be read, which no output may replace."""
        tables = () if isinstance(self.mortality, MortalityTable) else self.mortality or ()
        paths = [mortality_path(each) for each in ([tables] if isinstance(tables, str | Path) else tables)]
        paths += [Path(each) for each in (self.experience, self.curve) if isinstance(each, str | Path)]
        options = (
            [self.mortality_options] if isinstance(self.mortality_options, ReadOptions) else self.mortality_options
        )
        paths += [path for each in (*options, self.curve_options) for path in each.mapping_files]
        return tuple(dict.fromkeys(paths))


@dataclass(frozen=True, eq=False)
class ValuationBasis:
    date: dt.date
    mortality: MortalityTable | None
    """With the experience factors; its `partners` is the table for partners."""
    curve: Curve | None
    published: MortalityTable | None = None
    """The table as it was read, without those factors."""

    @property
    def mortality_notes(self) -> tuple[str, ...]:
        table = self.mortality
        return tuple(dict.fromkeys((*table.notes, *mortality_warnings(table, self.date)))) if table else ()

    @property
    def curve_notes(self) -> tuple[str, ...]:
        curve = self.curve
        return tuple(dict.fromkeys((*curve.notes, *curve_warnings(curve, self.date)))) if curve else ()

    @property
    def notes(self) -> tuple[str, ...]:
        """What was read, with a warning for all that is implausible on this date."""
        return (*self.mortality_notes, *self.curve_notes)


def read_basis(request: BasisRequest) -> ValuationBasis:
    date = valuation_date(request.date)
    curve = _curve(request, date)
    given = request.mortality
    table = given if isinstance(given, MortalityTable | None) else read_mortality(given, request.mortality_options)
    return ValuationBasis(date, _experienced(table, request), curve, table)


def valuation_date(given: dt.date | str) -> dt.date:
    if isinstance(given, dt.date):
        return dt.date(given.year, given.month, given.day)
    with located(_("valuation date")):
        return parse_date(str(given))


def _curve(request: BasisRequest, date: dt.date) -> Curve | None:
    given = request.curve
    if isinstance(given, str | Path):
        return read_curve(
            given, request.curve_options, request.curve_unit, request.curve_period, date, request.curve_column
        )
    return given if isinstance(given, Curve | None) else Curve.flat(given)


def _experienced(table: MortalityTable | None, request: BasisRequest) -> MortalityTable | None:
    if request.experience is None:
        return table
    if table is None:
        raise InputError(_("--experience scales a mortality table; supplied cash flows have none"))
    return with_experience(table, request.experience, request.experience_options)
