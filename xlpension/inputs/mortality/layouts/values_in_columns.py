"""A column of q or lx, or one for each sex. A sex and a period may stand in the rows, or above the header as in
the downloads of CBS StatLine."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xlpension.inputs.mortality.layouts.ages_down import (
    CALENDAR_YEAR,
    KEYS,
    LIFE_EXPECTANCY,
    age_position,
    age_table,
    notes_on,
    rows_by_sex,
    values_of,
)
from xlpension.inputs.mortality.layouts.series import DEATHS, SURVIVORS, Entries, Origin, Reading, Series, series_from
from xlpension.inputs.sexes import SEXES, named_sex, sexes_by_letter
from xlpension.messages.language import _
from xlpension.model.arrays import Floats
from xlpension.tables import arrow
from xlpension.tables.addresses import column_letters
from xlpension.tables.headers import fold, split_unit
from xlpension.tables.reader import Grid, Table
from xlpension.tables.stacked_headers import labels_above

_DEATHS = (
    r"(?:1000)?q[xy]?|(?:eenjarige)?sterfte(?:kans(?:en)?|quotient(?:en)?)?(?:q[xy])?|overlijdenskans(?:en)?"
    r"|mortality(?:rates?)?|deathprobability|probabilityof(?:death|dying)|kansopoverlijden"
)
_SURVIVORS = r"l[xy]|(?:aantal)?(?:over)?levenden|survivors"
_SEX = "|".join(word for sex, words in SEXES.items() for word in (sex, *words))
_VALUE_HEADER = re.compile(f"(?:{_SEX})?(?:(?P<{DEATHS}>{_DEATHS})|(?P<{SURVIVORS}>{_SURVIVORS}))?(?:{_SEX})?")
# StatLine marks provisional figures with stars, and writes 2024 as 2024JJ00 in its open data.
_PERIOD = re.compile(rf"({CALENDAR_YEAR})(?:JJ00| ?(?:tot|to|t/m|[-–/]) ?({CALENDAR_YEAR}))?\**")
_EDITION = re.compile(rf"(?:(?<![A-Za-z])AG ?)?(?<![0-9])({_PERIOD.pattern})(?![0-9])")


@dataclass(frozen=True)
class _Values:
    """A column, and what its header and the labels above it say."""

    position: int
    label: str
    measure: str | None
    sex: str | None
    period: str | None


def read(grid: Grid, row: int) -> Reading | None:
    age_at = age_position(grid, row)
    if age_at is None:
        return None
    headers = grid.row(row)
    keys = KEYS.match(headers)
    first_label = 0 if age_at or len(keys["age"]) > 1 else 1
    above = labels_above(grid, row, first_label, past_empty_rows=any(map(_is_unit, headers)))
    columns = [each for at, text in enumerate(headers) if (each := _values(at, text, above[at]))]
    if "sex" not in keys and not any(column.sex for column in columns):
        sexes = sexes_by_letter([column.label for column in columns])
        columns = [replace(column, sex=sex) for column, sex in zip(columns, sexes, strict=True)]
    # Published numbers of survivors are rounded, so q goes first.
    with_deaths = {column.sex for column in columns if column.measure == DEATHS}
    columns = [column for column in columns if column.measure != SURVIVORS or column.sex not in with_deaths]
    return _read_columns(grid, row, age_at, columns) if columns else None


def _read_columns(grid: Grid, row: int, age_at: int, columns: Sequence[_Values]) -> Reading:
    positions = [column.position for column in columns]
    table = age_table(grid, row, age_at, positions)
    ages, sexes, values = table.numbers("age"), rows_by_sex(table), values_of(table, positions)
    periods = _periods_in_rows(table)
    table.check()
    found, notes = [], notes_on(table)
    for group in _groups(columns):
        first, count = group[0], len(group)
        spans = np.concatenate(
            [np.tile(_span(each.period), (len(table), 1)) if each.period else periods for each in group]
        )
        cells = np.concatenate([values[:, columns.index(each)] for each in group])
        entries = Entries(np.tile(ages, count), spans[:, 1], cells, np.tile(table.rows, count))
        for sex, rows in sexes:
            chosen = np.tile(rows, count)
            origin = _origin(table, first, sex)
            found.append(_series(entries[chosen], spans[chosen], origin, notes))
    return Reading(found, notes)


def described_by(header: str, above: list[str]) -> tuple[str | None, str | None] | None:
    """The measure and the sex that a header names, or None if it is not one of mortality."""
    values = _values(0, header, above)
    return (values.measure, values.sex) if values else None


def _values(position: int, header: str, above: list[str]) -> _Values | None:
    labels, edition = [header, *above], _EDITION.search(split_unit(header)[0])
    names = [fold(split_unit(text)[0]) for text in (_EDITION.sub("", header) if edition else header, *above)]
    matches = [_VALUE_HEADER.fullmatch(name) if name else None for name in names]
    measure = next((match.lastgroup for match in matches if match and match.lastgroup), None)
    if not matches[0] and not (_is_unit(header) and measure):
        return None
    if not measure and any(map(LIFE_EXPECTANCY.search, above)):
        return None
    sex = next(filter(None, map(named_sex, labels)), None)
    period = next(filter(_PERIOD.fullmatch, above), edition[1] if edition else None)
    label = next(text for text, match in zip(labels, matches, strict=True) if match)
    return _Values(position, f"{label} {header}" if header in ("%", "‰") else label, measure, sex, period)


def _is_unit(header: str) -> bool:
    """Below its subject StatLine heads a column with its unit."""
    return fold(header) in ("kans", "aantal", "probability", "number") or header in ("%", "‰")


def _groups(columns: Sequence[_Values]) -> list[list[_Values]]:
    """Columns that differ only in their period make one series."""
    groups: dict[object, list[_Values]] = {}
    for column in columns:
        groups.setdefault((column.sex, column.measure) if column.period else column.position, []).append(column)
    return list(groups.values())


def _span(period: str) -> tuple[float, float]:
    match = _PERIOD.fullmatch(period)
    return (float(match[1]), float(match[2] or match[1])) if match else (np.nan, np.nan)


def _periods_in_rows(table: Table) -> Floats:
    """The first and the last year of each row's period, or zeros."""
    if "year" not in table:
        return np.zeros((len(table), 2))
    different, index_of = arrow.distinct(table.text("year", allow_blank=False))
    spans = np.array([_span(text) for text in different.to_pylist()])[index_of]
    table.reject(np.isnan(spans[:, 0]), "year", _("it must be a year, or a period such as 2020-2024"))
    return spans


def _origin(table: Table, column: _Values, sex: str | None) -> Origin:
    letter = column_letters(column.position)
    place = _("{place}, column {letter} ({header})", place=table.place, letter=letter, header=column.label)
    unit = table.unit_row[column.position] if table.unit_row else ""
    has_percent_signs = arrow.matches(table.columns[column.position].written, "%").any()
    header = "" if has_percent_signs else f"{column.label} {unit}"
    return replace(Origin.of(table, sex or column.sex, column.measure, header), place=place)


def _series(entries: Entries, spans: Floats, origin: Origin, notes: list[str]) -> Series:
    """Single years make a projection. Among periods of several years, the latest is taken."""
    if (spans[:, 0] == spans[:, 1]).all():
        return series_from(entries, origin)
    first, last = max(map(tuple, spans.tolist()), key=lambda span: (sum(span), span))
    latest = (spans == (first, last)).all(axis=1)
    if not latest.all():
        period = f"{first:.0f}" if first == last else f"{first:.0f}-{last:.0f}"
        notes.append(_("{place}: of its periods the latest is used, {period}", place=origin.place, period=period))
    return replace(series_from(entries[latest], origin), edition=int(last))
