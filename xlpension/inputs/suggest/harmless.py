"""Columns whose header raises a question that the other columns answer, so that they can be left out."""

import datetime as dt
from collections.abc import Callable

import numpy as np

from xlpension.inputs.mapping.roles import UNUSED
from xlpension.inputs.members.layout import filled
from xlpension.inputs.suggest.columns import DraftColumn
from xlpension.inputs.suggest.contents import YES
from xlpension.inputs.suggest.header_meanings import ABOUT_HAVING_A_PARTNER, ABOUT_PARTNER, HAS_DIED, HAS_STARTED
from xlpension.inputs.suggest.vocabulary import read_words
from xlpension.messages.language import _
from xlpension.model.arrays import Ints
from xlpension.model.standard_rule.members import PARTNER, RETIRED
from xlpension.tables import arrow
from xlpension.tables.dates import Dates, parse_dates
from xlpension.tables.number_columns import parse_numbers
from xlpension.tables.options import ReadOptions
from xlpension.tables.table import Table

_DAYS_TO_50 = 18_262
_PARTNER_PENSIONS = {"partner_pension", "latent_partner_pension", "special_partner_pension", "kind"}


def leave_out_harmless(
    columns: list[DraftColumn], table: Table, status: Callable[[], Ints], date: dt.date
) -> list[str]:
    """Changes the meanings of the columns, and gives notes."""
    by_role = {column.role: column for column in reversed(columns)}
    for column in (each for each in columns if not each.is_mapped):
        if column.meaning is HAS_DIED:  # On a survivor's row it is about the member who left the pension.
            is_harmless = bool((status()[filled(column.cells)] >= PARTNER).all())
        elif column.meaning is HAS_STARTED:
            is_harmless = np.array_equal(arrow.matches(column.cells.texts(), YES), status() >= RETIRED)
        elif column.meaning is ABOUT_PARTNER:
            roles = {"partner_sex"} if read_words(column.header).has("sex") else {"partner_birth_date", "partner_age"}
            is_harmless = not roles.isdisjoint(by_role) or _PARTNER_PENSIONS.isdisjoint(by_role)
        elif column.meaning is ABOUT_HAVING_A_PARTNER:
            is_harmless = _PARTNER_PENSIONS.isdisjoint(by_role)
        else:
            is_harmless = column.role == "pension_date" and _starts_membership(column, by_role, date)
        if is_harmless:
            column.meaning = UNUSED
    return _leave_out_unclear_base(columns, table)


def _starts_membership(column: DraftColumn, by_role: dict[str | None, DraftColumn], date: dt.date) -> bool:
    """A bare `Startdatum` beside a pension age, with no day in the future and most of them before the age of 50."""
    if not read_words(column.header).only("start", "date") or "pension_age" not in by_role:
        return False
    days, today = days_in(column), np.datetime64(date)
    if "birth_date" in by_role:
        born = days_in(by_role["birth_date"])
    elif "age" in by_role:
        born = today - (np.nan_to_num(parse_numbers(by_role["age"].cells)[0]) * 365.25).astype("timedelta64[D]")
    else:
        return False
    is_young = days - born < np.timedelta64(_DAYS_TO_50, "D")
    return not (days > today).any() and 2 * is_young.sum() > (~np.isnat(days)).sum()


def days_in(column: DraftColumn) -> Dates:
    """Right to within a year, whichever way round the day and the month are."""
    first, second = (parse_dates(column.cells, ReadOptions(date_order=order))[0] for order in ("dmy", "mdy"))
    return np.where(np.isnat(first), second, first)


def _leave_out_unclear_base(columns: list[DraftColumn], table: Table) -> list[str]:
    """Only compensation needs the pension base, and asks for it if it is missing."""
    bases = [column for column in columns if column.role == "pension_base"]
    if not bases or any(column.is_mapped for column in bases):
        return []
    findings = parse_numbers(bases[0].cells, table.options.decimal, delimiter=table.delimiter)[1]
    if len(bases) == 1 and not any(each.mask.any() for each in findings):
        return []
    for column in bases:
        column.meaning = UNUSED
    headers = ", ".join(repr(column.label) for column in bases)
    return [_("the pension base is not read, since {headers} is not one column of plain numbers", headers=headers)]
