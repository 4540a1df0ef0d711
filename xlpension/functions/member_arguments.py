"""A fund's members from ranges: the first six columns, a table of details beside them, and further pensions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xlpension.functions import cells
from xlpension.functions.blocks import filled_rows, in_row, list_with_blanks
from xlpension.functions.cells import Grid
from xlpension.functions.declaration import Argument
from xlpension.functions.headed_tables import as_numbers, cells_by_header, numbers_by_header
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import ENGLISH, _, in_context, join, say
from xlpension.model.arrays import Bools, Floats
from xlpension.model.parameters import Choice, Parameter, Setting
from xlpension.model.standard_rule import members, pensions
from xlpension.model.standard_rule.members import Members
from xlpension.model.standard_rule.pensions import KIND_WORDS, KINDS, Pensions
from xlpension.running import limits

REQUIRED_COLUMNS = tuple(
    replace(each, name=f"{each.name}s") for each in (members.AGE, members.PENSION, members.PENSION_AGE)
)
OPTIONAL_COLUMNS = tuple(
    replace(each, name=f"{each.name}s") for each in (members.COUNT, members.PARTNER_PENSION, members.END_AGE)
)
_KIND_COLUMNS = {
    kind: replace(pensions.AMOUNT, name=KINDS[kind], words=KIND_WORDS[KINDS[kind]])
    for kind in (
        *(pensions.PARTNER_IN_PAYMENT, pensions.ORPHAN_IN_PAYMENT, pensions.DISABILITY),
        *(pensions.SPECIAL_PARTNER, pensions.LATENT_ORPHAN, pensions.TEMPORARY),
    )
}
_TEMPORARY_AGES = (
    replace(pensions.START_AGE, name="temporary_start_age", words=_("start age of the temporary pension")),
    replace(pensions.END_AGE, name="temporary_end_age", words=_("end age of the temporary pension")),
)
_EUROS = (members.DC_CAPITAL, members.GUARANTEE, members.COMPENSATION, members.PENSION_BASE, members.SHIFT)
# The order of the options is the model's code for them.
_HAS_PARTNER = Choice(
    "has_partner", members.HAS_PARTNER.words, "yes", ("no", "yes"), help=_("Blank: the partner frequency applies.")
)
_PARTNER_SEX = Choice(
    "partner_sex", _("sex of the partner"), "male", ("male", "female"), help=_("Blank if it is not known.")
)
DETAIL_COLUMNS: tuple[Setting, ...] = (
    *_KIND_COLUMNS.values(), *_TEMPORARY_AGES, *_EUROS,
    _HAS_PARTNER, members.PARTNER_AGE, _PARTNER_SEX, members.EX_PARTNER_AGE, members.ARREARS,
)  # fmt: skip
# Without a pension age these cannot be valued.
_NEED_PENSION_AGE = ("disability", "temporary", "dc_capital", "compensation", "pension_base")

OWNER = Parameter("member", in_context("further pensions", "member"), 1, 1, limits.RANGE_CELLS, whole=True)
_KIND_OPTIONS = tuple(say(KIND_WORDS[kind], ENGLISH) for kind in KINDS[: pensions.FROM_DC])
_KIND = Choice("kind", _("kind of pension"), _KIND_OPTIONS[0], _KIND_OPTIONS, help=_("What this row's amount is."))
FURTHER_COLUMNS: tuple[Setting, ...] = (
    OWNER, _KIND, pensions.AMOUNT, pensions.START_AGE, pensions.END_AGE, pensions.BENEFICIARY_AGE,
)  # fmt: skip


def _column(parameter: Parameter, if_blank: str = "") -> Argument:
    text = _("The {column} of each member: a row or column.", column=parameter.words)
    return list_with_blanks(parameter, join(" ", filter(None, (text, if_blank))), optional=bool(if_blank))


def as_text(cell: Any) -> str:
    """Excel keeps a pasted 2024 as a number, even in a cell for text."""
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()


def _read_ids(grid: Grid) -> list[str]:
    return [as_text(cell) for cell in cells.line(_("the ids"), grid)]


REQUIRED = tuple(map(_column, REQUIRED_COLUMNS))
OPTIONAL = tuple(map(_column, OPTIONAL_COLUMNS, (_("Blank: 1."), _("Blank: none."), _("Blank: for life."))))
DETAILS = Argument(
    "details",
    _("A header row, then a row for each member: other pensions, DC capital and partners, headed as in Invaren.xlsm."),
    lambda grid: numbers_by_header(grid, DETAIL_COLUMNS),
    optional=True,
    default={},
)
FURTHER = Argument(
    "further",
    _("A header row, then a row for each further pension, headed as in Invaren.xlsm. The member is a row or an id."),
    lambda grid: cells_by_header(grid, FURTHER_COLUMNS),
    optional=True,
    default={},
)
IDS = Argument("ids", _("The id of each member, if the further pensions name members by id."), _read_ids, True)


@dataclass(frozen=True, eq=False)
class TypedMembers:
    members: Members
    used: Bools
    """The rows of the ranges that hold a member."""

    def by_row(self, columns: Sequence[Floats]) -> Floats:
        """A table with a row for each row of the ranges, blank where that has no member."""
        table = np.full((len(self.used), len(columns)), np.nan)
        table[self.used] = np.column_stack(columns)
        return table


def typed_members(
    columns: Sequence[Floats | None],
    details: Mapping[str, Floats],
    further: Mapping[Setting, Sequence[Any]],
    ids: Sequence[str] | None,
) -> TypedMembers:
    """`columns` are those of REQUIRED_COLUMNS and OPTIONAL_COLUMNS. A blank row is no member."""
    first = dict(zip((*REQUIRED_COLUMNS, *OPTIONAL_COLUMNS), columns, strict=True))
    beside = {each: details[each.name] for each in DETAIL_COLUMNS if each.name in details}
    optional: dict[Any, Floats | None] = {each: first[each] for each in OPTIONAL_COLUMNS} | beside
    size = len(filled_rows({}, first | optional))
    with located(_("further pensions")):
        rows = _further_rows(further, ids, size)
    required = _completed([np.asarray(first[each]) for each in REQUIRED_COLUMNS], details, rows)
    used = filled_rows(dict(zip(REQUIRED_COLUMNS, required, strict=True)), optional)

    def filled(values: Floats | None, blank: float = np.nan) -> Any:
        return None if values is None else np.where(np.isnan(values), blank, values)[used]

    counts, partner_pensions, end_ages = (first[each] for each in OPTIONAL_COLUMNS)
    ages, amounts, pension_ages = map(filled, required)
    found = Members(
        ages,
        amounts,
        pension_ages,
        end_age=filled(end_ages, members.LIFELONG),
        partner_pension=filled(partner_pensions, 0),
        count=filled(counts, 1),
        further=_as_pensions(np.vstack((_detail_rows(details), rows)), used),
        partner_sex=filled(details.get(_PARTNER_SEX.name), members.UNKNOWN),
        **{each.name: filled(details.get(each.name), 0) for each in _EUROS},
        **{each.name: filled(details.get(each.name)) for each in (*members.ABOUT_PARTNERS, members.ARREARS)},
    )
    return TypedMembers(found, used)


def _completed(required: list[Floats], details: Mapping[str, Floats], further: Floats) -> list[Floats]:
    """Someone with only other entitlements, such as a widow, may leave the pension and its age blank."""
    ages, amounts, pension_ages = required

    def has_any(names: Sequence[str]) -> Bools:
        return np.any([np.zeros(len(ages)), *(np.nan_to_num(details[name]) for name in names if name in details)], 0)

    has_further = np.isin(np.arange(len(ages)), further[:, 0])
    needs_age = has_any(_NEED_PENSION_AGE) | has_further
    has_other = has_any([*(each.name for each in _KIND_COLUMNS.values()), "dc_capital", "guarantee"]) | has_further
    only_other = has_other & np.isnan(amounts)
    ageless = only_other & ~needs_age & np.isnan(pension_ages)
    return [ages, np.where(only_other, 0, amounts), np.where(ageless, ages, pension_ages)]


def _further_rows(table: Mapping[Setting, Sequence[Any]], ids: Sequence[str] | None, size: int) -> Floats:
    """A row for each pension, with the FURTHER_COLUMNS; the member is a row of the ranges, counted from 0."""
    if not table:
        return np.empty((0, len(FURTHER_COLUMNS)))
    blank = [None] * len(next(iter(table.values())))
    owners = _owners(table.get(OWNER, blank), ids, size)
    columns = [owners, *(as_numbers(each, table.get(each, blank)) for each in FURTHER_COLUMNS[1:])]
    named: list[Any] = list(zip(FURTHER_COLUMNS, columns, strict=True))
    return np.column_stack(columns)[filled_rows(dict(named[:3]), dict(named[3:]))]


def _owners(given: Sequence[Any], ids: Sequence[str] | None, size: int) -> Floats:
    if ids is None:
        return as_numbers(replace(OWNER, high=size), given) - 1
    if len(ids) != size:
        raise InputError(_("there must be as many ids as ages"))
    rows = np.full(len(given), np.nan)
    for row, name in enumerate(map(as_text, given)):
        if name and ids.count(name) != 1:
            raise InputError(
                _("the id {name!r}{where} must be that of exactly one member", name=name, where=in_row(row))
            )
        rows[row] = ids.index(name) if name else np.nan
    return rows


def _detail_rows(details: Mapping[str, Floats]) -> Floats:
    """The pensions among the details, as `_further_rows` gives them."""
    rows = [np.empty((0, len(FURTHER_COLUMNS)))]
    for kind, column in _KIND_COLUMNS.items():
        if (amounts := details.get(column.name)) is not None:
            unknown = np.full(len(amounts), np.nan)
            ages = [
                details.get(each.name, unknown) if kind == pensions.TEMPORARY else unknown for each in _TEMPORARY_AGES
            ]
            table = np.column_stack((np.arange(len(amounts)), np.full(len(amounts), kind), amounts, *ages, unknown))
            rows.append(table[amounts > 0])
    return np.vstack(rows)


def _as_pensions(rows: Floats, used: Bools) -> Pensions | None:
    if not len(rows):
        return None
    owners, kinds, amounts, starts, ends, beneficiaries = rows.T
    return Pensions(np.cumsum(used)[owners.astype(np.int64)] - 1, kinds, amounts, starts, ends, beneficiaries)
