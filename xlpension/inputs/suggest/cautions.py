"""What the words in and around a table say against its reading. They change no figure, also under a mapping."""

import datetime as dt

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.declaration import Mapping
from xlpension.inputs.mapping.found import Found
from xlpension.inputs.mapping.roles import AMOUNT_ROLES, PENSION_ROLES
from xlpension.inputs.members.layout import meanings_by_label, sample
from xlpension.inputs.suggest import titles
from xlpension.inputs.suggest.unit_words import unit_in
from xlpension.inputs.suggest.vocabulary import read_words
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.tables.numbers import quote


def _dated_lines(found: Found, mapping: Mapping) -> list[tuple[str, list[dt.date]]]:
    """The titles, headers and cells that say on which day the file was drawn up."""
    lines = list(found.lines)
    for label, meaning in meanings_by_label(found, mapping).items():
        if meaning.role in (*AMOUNT_ROLES, "age"):
            lines.append(label)
        elif meaning.role == "reference_date" and label not in (*mapping.keep, *mapping.drop):
            lines += [f"{label} {text}" for text in sample(found.cells(label))[:3]]
    return list(titles.reference_dates(lines))


def own_date(found: Found, mapping: Mapping) -> dt.date | None:
    return next((days[0] for __, days in _dated_lines(found, mapping)), None)


def date_warnings(found: Found, mapping: Mapping, date: dt.date) -> list[str]:
    """31 December and 1 January are the same moment."""
    return [
        warning(_("the member file says {line}, but the valuation date is {date}", line=quote(line), date=date))
        for line, days in _dated_lines(found, mapping)
        if all(abs((day - date).days) > 1 for day in days)
    ]


def unit_warnings(found: Found, mapping: Mapping) -> list[str]:
    """For a mapping that gives no unit where a title or header does, unless a control total settles it."""
    if mapping.unit or not mapping.totals.keys().isdisjoint(AMOUNT_ROLES):
        return []
    bare = [
        header
        for header, each in mapping.columns.items()
        if each.role in (*PENSION_ROLES, "amount") and not each.unit and not each.times
    ]
    if not bare or any(each.role == "unit" for each in mapping.columns.values()):
        return []
    unit, line, doubts = titles.unit_in_titles(found.lines)
    named = [
        *[line] * (units.scale(unit) != 1),
        *(each for each in bare if units.scale(unit_in(read_words(each))) != 1),
    ]
    doubts += [_("{text!r} names another unit", text=text) for text in named]
    return [warning(_("the mapping reads euros a year, but {reason}", reason=reason)) for reason in doubts]
