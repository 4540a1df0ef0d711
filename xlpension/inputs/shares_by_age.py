"""Tables that give a share for each age or band of ages: compensation rates and partner frequencies."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from xlpension.inputs.ages import AND_OLDER, IN_YEARS
from xlpension.inputs.sexes import MEN, SEXES, WOMEN
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Floats, Ints
from xlpension.model.standard_rule.basis import ByAge
from xlpension.running import limits
from xlpension.tables import arrow
from xlpension.tables.headers import Column, is_remark
from xlpension.tables.leftovers import says_percent
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.reader import read_table
from xlpension.tables.table import Table

_AGE = Column(
    "age", ("leeftijd", "lft", "x", "ages", "age band", "leeftijdsgroep", "leeftijdsklasse", "leeftijdscohort")
)
_BAND = re.compile(r"(\d{1,3})(?:[.,]0+)?(?: *(?:-|–|t/m|to) *(\d{1,3}))?(?: *(?:jaar|years))?", re.IGNORECASE)
_OPEN_BAND = re.compile(rf"{IN_YEARS}{AND_OLDER}$", re.IGNORECASE)
_RECURRING = re.compile(r"per (jaar|year|maand|month|annum)|jaarlijks|maandelijks|annual|yearly|monthly", re.IGNORECASE)


def _share(name: str, *aliases: str) -> Column:
    return Column(name, aliases, required=False, low=0, high=100)


_RATE = _share(
    "compensation",
    "compensatie",
    "compensatiepercentage",
    "compensation rate",
    "percentage",
    "rate",
    "staffel",
    "share",
)
_FREQUENCY = _share(
    "frequency", "frequentie", "partner frequency", "partnerfrequentie", "gehuwdheidsfrequentie", "gehuwdheid",
    "percentage", "share",
)  # fmt: skip


def _of_sex(sex: str, symbol: str) -> Column:
    words = (sex, *SEXES[sex])
    pairs = [(word, name) for word in words for name in (_FREQUENCY.name, *_FREQUENCY.aliases)]
    return _share(*words, symbol, *(" ".join(each) for pair in pairs for each in (pair, pair[::-1])))


_BY_SEX = (_of_sex(MEN, "hx"), _of_sex(WOMEN, "hy"))


@dataclass(frozen=True, eq=False)
class SharesFile:
    """One table for all, or one for men and one for women."""

    tables: tuple[ByAge, ...]
    notes: tuple[str, ...] = ()

    def mixed(self, male_share: float) -> ByAge:
        men, women = self.tables[0], self.tables[-1]
        return men if men is women else ByAge(men.first_age, male_share * men.values + (1 - male_share) * women.values)


def read_compensation(path: str | Path, options: ReadOptions = DETECT) -> SharesFile:
    """The columns age and compensation, which is a one-off share of the pension base."""
    table = read_table(Path(path), (_AGE, _RATE), options)
    if _RATE.name not in table:
        raise InputError(_("{place}: beside the age it must have a column compensation", place=table.place))
    tables, doubts = _read(table, [_RATE.name])
    if said := _RECURRING.search(" | ".join((table.header(_RATE.name), *table.titles, *table.footers))):
        doubt = _(
            "{place}: says {word!r}, but the compensation is given once; give its present value",
            place=table.place,
            word=said[0],
        )
        doubts.append(warning(doubt))
    note = _(
        "compensation: a share of the pension base by {file}, for members aged {first} to {last} who still accrue",
        file=Path(path).name,
        first=tables[0].first_age,
        last=tables[0].last_age,
    )
    return SharesFile(tables, (note, *doubts))


def read_partner_frequencies(path: str | Path, options: ReadOptions = DETECT) -> SharesFile:
    """The columns age and frequency, or age, male and female."""
    table = read_table(Path(path), (_AGE, _FREQUENCY, *_BY_SEX), options)
    given = [column.name for column in (_FREQUENCY, *_BY_SEX) if column.name in table]
    if given not in ([_FREQUENCY.name], [MEN, WOMEN]):
        raise InputError(
            _("{place}: beside the age it must have a column frequency, or columns male and female", place=table.place)
        )
    tables, doubts = _read(table, given)
    note = _(
        "partner frequencies: {file} (ages {first} to {last}; the nearest serves other ages)",
        file=Path(path).name,
        first=tables[0].first_age,
        last=tables[0].last_age,
    )
    return SharesFile(tables, (note, *doubts))


def _read(table: Table, names: Sequence[str]) -> tuple[tuple[ByAge, ...], list[str]]:
    for header in table.unrecognised:
        if not is_remark(header):
            raise InputError(
                _(
                    "{place}: column {header!r} would not be used; delete it, or start its header with 'remark'",
                    place=table.place,
                    header=header,
                )
            )
    doubts: list[str] = []
    first, last = _bands(table)
    columns = [_shares(table, name, doubts) for name in names]
    table.check()
    order = np.argsort(first)
    for ends, starts in zip(last[order], first[order][1:], strict=False):
        if starts != ends + 1:
            raise InputError(
                _(
                    "{place}: age {ends} is followed by age {starts}; each age from the first to the last must occur "
                    "once",
                    place=table.place,
                    ends=int(ends),
                    starts=int(starts),
                )
            )
    widths = (last - first + 1)[order]
    return tuple(ByAge(int(first.min()), np.repeat(shares[order], widths)) for shares in columns), doubts


def _bands(table: Table) -> tuple[Ints, Ints]:
    """The first and the last age of each row."""
    matches = [_BAND.fullmatch(_OPEN_BAND.sub(f"-{limits.OLDEST_AGE}", text)) for text in table.text("age").to_pylist()]
    first, last = (np.array([int(each[at] or each[1]) if each else -1 for each in matches], np.int64) for at in (1, 2))
    wrong = (first < 0) | (last < first) | (last > limits.OLDEST_AGE)
    table.reject(wrong, "age", _("it must be a whole age, or a band such as 40-44"))
    return first, last


def _shares(table: Table, name: str, doubts: list[str]) -> Floats:
    """Bare numbers are fractions, unless the header or a title says percent and some are above 1."""
    shares, header = table.numbers(name, allow_blank=False), table.header(name)
    is_bare = ~arrow.matches(table.text(name, allow_blank=True), "%")
    if says_percent(table, name) and (shares[is_bare] > 0).any():
        if (shares[is_bare] > 1).any():
            shares = np.where(is_bare, shares / 100, shares)
        else:
            largest = float(np.nanmax(shares[is_bare]))
            doubt = _(
                "{place}: column {header!r} is read as fractions, so its largest value is {largest:.1%}; if that is "
                "wrong, write a % after each value",
                place=table.place,
                header=header,
                largest=largest,
            )
            doubts.append(warning(doubt))
    table.reject(shares > 1, name, _("it must be from 0% to 100%; write 5% or 0.05"))
    return shares
