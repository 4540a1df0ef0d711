"""A zero curve from a file, with its date and with every choice made in reading it put in words."""

import datetime as dt
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from xlpension.inputs.basis_warnings import curve_warnings
from xlpension.inputs.curve.layouts import find_layout
from xlpension.inputs.curve.layouts.layout import HEADERS, Quotes, Wanted, choose_period
from xlpension.inputs.curve.mapped import CONTINUOUS, CURVE, YEARLY, mapped_quotes
from xlpension.inputs.curve.maturities import maturities_in
from xlpension.inputs.curve.units import IN_WORDS, UNITS, rates_in
from xlpension.inputs.table_mapping import TableMapping, listed_grids, read_table_mapping
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import _, join
from xlpension.messages.notes import warning
from xlpension.model.curve import Curve
from xlpension.tables import arrow, remedies
from xlpension.tables.leftovers import holds_numbers, leftover_notes, listed
from xlpension.tables.mentions import Span, mentioned_date
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folders
from xlpension.tables.reader import Table, no_such_table, several_sheets

__all__ = ["UNITS", "read_curve"]

_OTHER_KIND = re.compile(
    r"forward\w*|\bfwd\b|termijnrente|\bre[eë]e?le?\b|\breal\b|continu\w*|half-?jaarlijks|semi-?annual\w*"
    r"|shock\w*|schok\w*|stress\w*|inflati\w*|per maand|per month",
    re.IGNORECASE,
)
_PAR_RATES, _ZERO_RATES = re.compile(r"swap\w*|\bpar\b", re.IGNORECASE), re.compile("zero|spot", re.IGNORECASE)
_DATED = re.compile("date|datum|period", re.IGNORECASE)
# A line with nothing but the day of printing, which dates a curve only if nothing else does.
_PRINTED = re.compile(
    r"(afgedrukt|aangemaakt|gegenereerd|gedownload|ge[eë]xporteerd|printed|created|generated|downloaded|exported)"
    r"( op| on| at)?:? [\d:/. -]+$",
    re.IGNORECASE,
)
_BEARS_ON_RATES = re.compile(r"ufr|opslag|afslag|spread|correcti|adjust|zero|spot|\brts|nomin|\bva\b", re.IGNORECASE)


def read_curve(
    path: str | Path,
    options: ReadOptions = DETECT,
    unit: str | None = None,
    period: str | None = None,
    date: dt.date | None = None,
    column: str | None = None,
) -> Curve:
    """Of several periods it takes `period`, or else the one of the valuation `date` or the day before.

    `column` names the rates where a sheet has several kinds, such as a country in EIOPA's workbook.
    """
    return read_curve_with_units(Path(path), options.for_file("curve"), unit, period, date, column)[0]


def read_curve_with_units(
    path: Path, options: ReadOptions, unit: str | None, period: str | None, date: dt.date | None, column: str | None
) -> tuple[Curve, dict[str, str], str | None]:
    """With the units that it was read in, as a mapping has them, and its sheet."""
    mapping = read_table_mapping(options.mapping, CURVE)
    quotes, other_sheets = _quotes(path, options, mapping, Wanted(date, period, column))
    if compounding := mapping.units.get("compounding"):
        quotes = replace(quotes, is_continuous=compounding == CONTINUOUS)
    table = _without_today(quotes.table)
    dated = quotes.dated or _mentioned_date(table, path)
    if period and not quotes.choice and (not dated or dated != mentioned_date(period)):
        raise InputError(_("{place}: has no column period to choose {period!r} from", place=table.place, period=period))
    maturities = maturities_in(table, mapping.units.get("maturities"))
    table.reject_duplicates("maturity", maturities)
    order = np.argsort(maturities)
    rates, unit = rates_in(table, order, unit or mapping.units.get("rates") or quotes.unit)
    rates = np.expm1(rates) if quotes.is_continuous else rates
    with located(table.place):
        curve = Curve(maturities[order], rates[order])
    if dated:
        curve = replace(curve, date=dated.last, earliest_date=dated.first)
    notes = [_description(quotes, curve, unit), *mapping.notes, *_leftovers(quotes)]
    notes += _other_kinds(table, path, bool(compounding) or quotes.is_continuous)
    if other_sheets:
        notes.append(_("{path}: sheets that are not used: {sheets}", path=path, sheets=listed(map(repr, other_sheets))))
    units = {"rates": unit, "compounding": CONTINUOUS if quotes.is_continuous else YEARLY} | mapping.units
    return replace(curve, notes=without_folders([*notes, *curve_warnings(curve, date)], path)), units, table.sheet


def _quotes(path: Path, options: ReadOptions, mapping: TableMapping, wanted: Wanted) -> tuple[Quotes, list[str | None]]:
    """The curve that is wanted, and the names of the other sheets."""
    if mapping.columns:
        return mapped_quotes(path, options, mapping, wanted), []
    grids = listed_grids(path, options, mapping, HEADERS.score)
    found = [(grid, header[0], header[1]) for grid in grids if (header := find_layout(grid))]
    found = [each for each in found if each[0].sheet == each[1].usual_sheet] or found
    if not found:
        remedy = _("if it has a curve, {remedy}", remedy=remedies.for_mapping(options))
        raise InputError(join("; ", (no_such_table(grids, HEADERS, path), remedy)))
    sheets = [each[0].sheet or "" for each in found]
    if len(found) > 1 and all(map(mentioned_date, sheets)):
        with suppress(InputError):
            found = [found[choose_period(sheets, found[0][0], wanted)[0]]]
    if len(found) > 1:
        raise several_sheets(path, [each[0] for each in found])
    grid, layout, row = found[0]
    return layout.read(grid, row, wanted), [other.sheet for other in grids if other is not grid]


def _without_today(table: Table) -> Table:
    """At maturity 0 the rate makes no difference."""
    is_today = arrow.matches(table.cells("maturity").texts(), r"^0([.,]0+)? ?[A-Za-z]*$")
    return table.select(~is_today) if is_today.sum() == 1 < len(table) else table


def _mentioned_date(table: Table, path: Path) -> Span | None:
    """The most precise date in or around the table; of equals, the one that stands nearest to the rates."""
    beside = [each.cells.text(0) for each in table.unused if _DATED.search(each.header) or not holds_numbers(each)]
    title = " | ".join(line for line in table.titles if not _PRINTED.match(line))
    texts = (table.header("rate"), title, table.sheet or "", path.stem, *beside, *table.titles, *table.footers)
    spans = [span for text in texts if not _PRINTED.match(text) and (span := mentioned_date(text))]
    spans = spans or list(filter(None, map(mentioned_date, texts)))
    return min(spans, key=lambda span: span.last - span.first, default=None)


def _description(quotes: Quotes, curve: Curve, unit: str) -> str:
    span = _("maturities {first:g} to {last:g}", first=curve.maturities[0], last=curve.maturities[-1])
    converted = _("converted from continuous to yearly compounding") if quotes.is_continuous else ""
    facts = filter(None, (quotes.choice, span, _("read as {unit}", unit=IN_WORDS[unit]), converted))
    return _("curve: {place} ({facts})", place=quotes.table.place, facts=join(", ", facts))


def _leftovers(quotes: Quotes) -> list[str]:
    if quotes.notes is not None:
        return list(quotes.notes)
    doubted = [each for each in quotes.table.unused if _BEARS_ON_RATES.search(each.header) and holds_numbers(each)]
    return leftover_notes(quotes.table, doubted)


def _other_kinds(table: Table, path: Path, compounding_is_known: bool) -> Iterator[str]:
    labels = [column.cells.text(0) for column in table.unused]
    text = " | ".join((table.header("rate"), *table.titles, table.sheet or "", path.stem, *labels, *table.footers))
    text = text.replace("_", " ")
    # The ultimate forward rate is an ingredient of a zero curve.
    text = re.sub("ultimate forward", "", text, flags=re.IGNORECASE)
    if compounding_is_known:
        text = re.sub(r"continu\w*", "", text, flags=re.IGNORECASE)
    if match := _OTHER_KIND.search(text) or (None if _ZERO_RATES.search(text) else _PAR_RATES.search(text)):
        words = _(
            "{place}: says {word!r}, but its rates are used as nominal zero rates, compounded yearly",
            place=table.place,
            word=match[0],
        )
        yield warning(words)
