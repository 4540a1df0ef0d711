"""Expected cash flows by member and year, from the user's own actuarial system."""

import datetime as dt
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow.compute as pc

from xlpension.inputs.mapping import units
from xlpension.inputs.member_ids import ID
from xlpension.inputs.members.reading import MemberFile
from xlpension.inputs.reading import Reading
from xlpension.inputs.suggest import titles
from xlpension.inputs.suggest.header_meanings import header_meaning
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.arrays import Floats, Ints
from xlpension.model.standard_rule.members import PENSION, Members
from xlpension.model.standard_rule.rights import CashFlows
from xlpension.running import limits
from xlpension.tables import arrow
from xlpension.tables.headers import is_remark
from xlpension.tables.number_columns import parse_numbers
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.reader import Column, Table, read_table

_YEAR = Column("year", ("jaar", "horizon", "kalenderjaar"), required=False, low=0, high=9999, whole=True)
_AMOUNT = Column(
    "amount", ("kasstroom", "cash flow", "bedrag", "uitkering", "ks"), required=False, low=0, high=PENSION.high
)
_FIRST_CALENDAR_YEAR = 1900
_YEAR_HEADER = re.compile("[0-9]{1,4}")
_DESCRIBING = ("age", "birth_date", "pension_age", "sex")


def read_cash_flows(
    path: Path, described: MemberFile | None, date: dt.date, payments: str, options: ReadOptions = DETECT
) -> tuple[MemberFile, CashFlows]:
    """Rows of id, year and amount, or a row for each id with the years across. Amounts are per person."""
    table = read_table(path, (ID, _YEAR, _AMOUNT), options)
    _refuse_other_units(table)
    ids = table.text("id")
    if described is None:
        is_exact = all(each in ("id", "year", "amount", "") or _YEAR_HEADER.fullmatch(each) for each in table.headers)
        reading = Reading(is_exact, remedy=_("Give a member file, or call the columns id, year and amount."))
        described = MemberFile(arrow.distinct(ids)[0], Members(), notes=(reading.headline,), reading=reading)
        _refuse_lookalikes(table, described.ids)
    member = arrow.to_numpy(pc.index_in(ids, value_set=described.ids), np.int64, -1)
    table.reject(member < 0, "id", _("the member file has no such member"))
    read = _down if "year" in table and "amount" in table else _across
    unused = _unused_columns(table, are_years_across=read is _across)
    member, year, amount = read(table, member, date)
    absent = np.bincount(member, minlength=len(described.ids)) == 0
    if absent.any():
        some = ", ".join(repr(described.ids[int(index)].as_py()) for index in np.flatnonzero(absent)[:5])
        raise InputError(
            _(
                "{place}: has no row for {absent:,} {absent:member|members}, such as {some}; give 0 "
                "for a member without flows",
                place=table.place,
                absent=absent.sum(),
                some=some,
            )
        )
    notes = (*described.notes, _("cash flows as supplied in {file}", file=path.name), *unused)
    if described.members.dc_capital is not None:
        notes += (_("the benefits leave DC capital out, since without a mortality table it cannot buy a pension"),)
    flows = CashFlows(described.members, len(described.ids), member, year, amount, payments)
    return replace(described, notes=notes), flows


def _refuse_other_units(table: Table) -> None:
    unit, line, doubts = titles.unit_in_titles([*table.titles, *table.footers])
    if doubts or units.scale(unit) != 1:
        reason = doubts[0] if doubts else _("the line {line!r} gives another unit", line=line)
        raise InputError(_("{place}: {reason}; give cash flows in euros a year", place=table.place, reason=reason))


def _unused_columns(table: Table, are_years_across: bool) -> list[str]:
    """A note on them; numbers that might be cash flows are not passed over."""
    unused = [name for name in table.unrecognised if not (are_years_across and _YEAR_HEADER.fullmatch(name))]
    for header in unused:
        has_numbers = any(np.isfinite(parse_numbers(table.cells(header), mark)[0]).any() for mark in ".,")
        if has_numbers and not is_remark(header) and getattr(header_meaning(header), "role", None) not in _DESCRIBING:
            raise InputError(
                _(
                    "{place}: column {header!r} has numbers but is no year or amount. Add cash flows up to one "
                    "amount a year, put counts in the member file, or start the header with 'remark' to have it "
                    "left out",
                    place=table.place,
                    header=header,
                )
            )
    return [_("cash flow columns that are not used: {headers}", headers=", ".join(map(repr, unused)))] if unused else []


def _refuse_lookalikes(table: Table, ids: arrow.Array) -> None:
    """Without a member file to check against, a slip in an id would make a new member."""
    loose = pc.utf8_rtrim(pc.utf8_lower(pc.utf8_normalize(ids, "NFKC")), ".")
    different, index_of = arrow.distinct(loose)
    if len(different) < len(ids):
        first, second = (
            ids[int(at)].as_py() for at in np.flatnonzero(index_of == np.argmax(np.bincount(index_of)))[:2]
        )
        raise InputError(
            _(
                "{place}: has the ids {first!r} and {second!r}; if they are two members, give a member file too",
                place=table.place,
                first=first,
                second=second,
            )
        )


def _down(table: Table, member: Ints, date: dt.date) -> tuple[Ints, Ints, Floats]:
    years, amounts = table.numbers("year", allow_blank=False), table.numbers("amount", allow_blank=False)
    ahead = years - (first := _first_year(table, years, date))
    last = first + limits.HORIZON_YEARS - 1
    table.reject(
        (ahead < 0) | (years > last), "year", _("the years run from {first} to at most {last}", first=first, last=last)
    )
    keys = np.where(member < 0, np.nan, member * (_YEAR.high + 1) + years)
    table.reject_duplicates("year", keys, _("a member may have one row for each year"))
    table.check()
    return member, ahead.astype(np.int64), amounts


def _across(table: Table, member: Ints, date: dt.date) -> tuple[Ints, Ints, Floats]:
    headers = [header for header in table.headers if _YEAR_HEADER.fullmatch(header)]
    if not headers:
        raise InputError(
            _(
                "{place}: beside the id it must have columns year and amount, or a column for each year",
                place=table.place,
            )
        )
    years = np.array(headers, np.float64)
    ahead = (years - (first := _first_year(table, years, date))).astype(np.int64)
    if ahead.min() < 0 or ahead.max() >= limits.HORIZON_YEARS or (np.diff(np.sort(ahead)) != 1).any():
        raise InputError(
            _(
                "{place}: the years across must follow each other, from {first} to at most {last}; they run from "
                "{earliest:g} to {latest:g}",
                place=table.place,
                first=first,
                last=first + limits.HORIZON_YEARS - 1,
                earliest=years.min(),
                latest=years.max(),
            )
        )
    table.reject_duplicates("id")
    amounts = np.column_stack([np.nan_to_num(table.numbers(header)) for header in headers])
    for header, column in zip(headers, amounts.T, strict=True):
        table.reject(~_AMOUNT.range.holds(column), header, _("it must be {allowed}", allowed=_AMOUNT.range.allowed))
    table.check()
    return np.repeat(member, len(headers)), np.tile(ahead, len(member)), amounts.ravel()


def _first_year(table: Table, years: Floats, date: dt.date) -> int:
    """What the file calls the first year after the valuation date."""
    if not (years >= _FIRST_CALENDAR_YEAR).any():
        return 1
    if (date.month, date.day) not in ((1, 1), (12, 31)):
        raise InputError(
            _(
                "{place}: has calendar years, which do not start on the valuation date {date}; number the years from "
                "that date as 1, 2, 3",
                place=table.place,
                date=date,
            )
        )
    return (date + dt.timedelta(1)).year
