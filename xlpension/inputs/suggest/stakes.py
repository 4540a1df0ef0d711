"""What a proposed reading leaves out or adds up, in euros. The cells decide what gets a line."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from xlpension.inputs.mapping.declaration import SHEET_COLUMN
from xlpension.inputs.mapping.roles import IGNORE, OWN_ROLES, PENSION_ROLES
from xlpension.inputs.members.layout import FileColumn, listed, sample
from xlpension.inputs.members.reading import Gathered
from xlpension.inputs.reading import Stake
from xlpension.inputs.suggest.conflicts import telling_columns
from xlpension.inputs.suggest.contents import numbers_in
from xlpension.inputs.suggest.header_meanings import KINDS, header_meaning
from xlpension.inputs.suggest.vocabulary import DATE, read_words
from xlpension.messages.language import _, join
from xlpension.model.arrays import Floats
from xlpension.tables.cells import Cells
from xlpension.tables.headers import fold
from xlpension.tables.numbers import quote

LEFT_OUT = _("is left out")
_MONEY = (*KINDS, "pension", "amount", "capital", "value", "extra", "savings", "accrued", "total")
_PERSONAL = re.compile(
    r"naam|name|voorletter|initia|voegsel|aanhef|adres|address|stra[as]t|street|huis|house|post(code|al|bus)|\bzip|\bpc"
    r"|plaats\b|city|mail|\btel|phone|mobiel|gsm|iban|bsn|sofi|burgerservice",
    re.IGNORECASE,
)
# Such a header can be about nothing else, unlike `Regelingnaam` or `Telt mee`.
_ONLY_PERSONAL = re.compile(
    r"(woon|voor|achter|roep|geboorte|tussen|straat|first|last|sur)?"
    r"(naam|name|letters?|initials|voegsels?|aanhef|adres|address|straat|street|plaats|city)"
    r"|(huis|house|tel|telefoon|phone)(nummer|number|nr|no)?|(post|postal|zip)code|postbus|zip|pc4?"
)
_DIGITS_OF_A_PERSON = 7
_FEW_CODES, _MOST_CODES, _SHOWN_CODES, _FEWEST_NAMES = 12, 500, 6, 5
_COMMON = 0.1
_HIGHEST_FACTOR, _HIGHEST_CODE, _DIGITS_OF_PENSIONS = 2, 100, 5


def stakes(gathered: Gathered) -> list[Stake]:
    """The largest first."""
    if not gathered.layout.having(IGNORE) and gathered.count is None and not gathered.repeats:
        return []
    rows = _Rows(gathered)
    left_out = (rows.left_out(column) for column in gathered.layout.having(IGNORE) if not _is_used(gathered, column))
    return sorted([*filter(None, left_out), *rows.counted(), *_added_up(gathered)], key=lambda each: -each.euros)


def _is_used(gathered: Gathered, column: FileColumn) -> bool:
    mapping, found = gathered.layout.mapping, gathered.layout.found
    factors = (each for meaning in mapping.columns.values() for each in meaning.times if isinstance(each, str))
    is_merged = any(column.label in each.label.split(" / ")[1:] for each in gathered.layout.columns)
    is_sheet = found.sheets and column.label == SHEET_COLUMN
    return bool(is_merged or is_sheet) or column.label in map(found.label_of, (*mapping.keep, *mapping.drop, *factors))


def is_plainly_idle(column: FileColumn) -> bool:
    """Whether a mapping may leave it out unasked: the header is known, names no pension, and the cells flag no rows."""
    words, texts = read_words(column.label), column.cells.distinct[0]
    is_flag = len(texts) <= _FEW_CODES and (len(texts) == 2 or column.cells.blank().any())
    is_money = (words.has(*_MONEY) and not words.has("pay")) or words.has("factor")
    return (
        header_meaning(column.label) is not None
        and not words.unknown
        and not is_money
        and not is_flag
        and (numbers_in(column.cells) is not None or not words.has("code", "status", "sort", "aside"))
    )


class _Rows:
    """The members and pensions on each row."""

    def __init__(self, gathered: Gathered) -> None:
        self._gathered, people = gathered, gathered.people
        self._count = (
            np.ones(len(gathered.layout)) if gathered.count is None else np.nan_to_num(people.on_rows(gathered.count))
        )
        self._own, self._other = np.zeros((2, len(gathered.layout)))
        for each in gathered.amounts:
            if each.meaning.role in PENSION_ROLES:
                (self._own if each.meaning.role in OWN_ROLES else self._other)[each.rows] += (
                    each.euros * self._count[each.rows]
                )

    def left_out(self, column: FileColumn) -> Stake | None:
        texts, is_blank = sample(column.cells, is_thorough=False), column.cells.blank()
        if is_blank.all() or names_a_person(column):
            return None
        different, index_of = column.cells.distinct
        numbers = numbers_in(_without_unit(column.cells, texts))
        if numbers is not None and not _are_labels(column.label, texts, len(column.cells)):
            return self._numbers(column, np.nan_to_num(numbers))
        is_unique = len(different) >= max(self._gathered.people.size, _FEWEST_NAMES)
        are_dates = all(map(DATE.match, texts))
        if 1 < len(different) <= (_FEW_CODES if are_dates else _MOST_CODES) and not is_unique:
            return self._codes(
                column, [quote(code) if code else _("empty") for code in different.to_pylist()], index_of
            )
        if is_blank.any():
            return self._codes(column, [_("filled in"), _("empty")], is_blank.astype(np.int8))
        # One value among many, such as 9999-12-31, may stand for an empty cell.
        counts = np.bincount(index_of)
        if is_unique or len(different) == 1 or counts[commonest := int(counts.argmax())] < _COMMON * len(index_of):
            return None
        names = [quote(different[commonest].as_py()), _("anything else")]
        return self._codes(column, names, (index_of != commonest).astype(np.int8))

    def _numbers(self, column: FileColumn, numbers: Floats) -> Stake | None:
        different, index_of = column.cells.distinct
        is_whole, highest = bool((numbers == np.rint(numbers)).all()), np.abs(numbers).max()
        is_year = is_whole and 1900 <= highest <= 2100
        if len(different) == 1 and (highest < _HIGHEST_CODE or is_year or header_meaning(column.label) is not None):
            is_factor = 0 < highest <= _HIGHEST_FACTOR and not is_whole
            if not is_factor and not (highest >= _HIGHEST_CODE and read_words(column.label).has(*KINDS)):
                return None
        total = _("its numbers add up to {total:,.2f}", total=numbers.sum())
        if is_whole and highest < _HIGHEST_CODE and len(different) <= _FEW_CODES:
            by_code = self._codes(
                column, [quote(code) if code else _("empty") for code in different.to_pylist()], index_of
            )
            return Stake(column.label, LEFT_OUT, by_code.euros, join("; ", (by_code.details, total)), True)
        if highest > _HIGHEST_FACTOR:
            return Stake(column.label, LEFT_OUT, float(np.abs(numbers) @ self._count), total)
        change = float(((self._own + self._other) * (numbers - 1))[~column.cells.blank()].sum())
        as_factor = _("as a factor it would change the pensions by {euros:+,.2f} euros a year", euros=change)
        return Stake(column.label, LEFT_OUT, abs(change), join("; ", (total, as_factor)))

    def _codes(self, column: FileColumn, names: list[str], index_of: NDArray[Any]) -> Stake:
        """At stake are the pensions of all rows but those with the commonest code."""
        people, size = self._gathered.people, len(names)
        firsts = (
            slice(None) if people.have_one_row else np.unique(people.of_row * size + index_of, return_index=True)[1]
        )
        members = np.bincount(index_of[firsts], self._count[firsts], size)
        own, other = (np.bincount(index_of, each, size) for each in (self._own, self._other))
        order = np.lexsort((-(own + other), -members))
        parts = [
            _("{code} has {members:,.0f} {members:member|members}", code=names[at], members=members[at])
            + (_(" and {own:,.2f} euros of pension", own=own[at]) if own.any() else "")
            + (_(" ({other:,.2f} more for partners and orphans)", other=other[at]) if other[at] else "")
            for at in order[: _FEW_CODES if size <= _FEW_CODES else _SHOWN_CODES]
        ]
        more = [_("and {count:,} more", count=size - len(parts))] * (size > len(parts))
        return Stake(column.label, LEFT_OUT, float((own + other)[order[1:]].sum()), join("; ", [*parts, *more]), True)

    def counted(self) -> Iterator[Stake]:
        column, count = self._gathered.layout.the("count"), self._gathered.count
        if column is None or count is None or (count == 1).all():
            return
        euros = self._own + self._other
        once = (euros / np.where(self._count > 0, self._count, 1)).sum()
        details = _(
            "it makes {members:,.12g} members of {rows:,} rows, and {euros:,.2f} euros of pension of {once:,.2f}",
            members=np.nansum(count),
            rows=len(euros),
            euros=euros.sum(),
            once=once,
        )
        yield Stake(column.label, _("is taken for a head count"), float(abs(euros.sum() - once)), details)


def names_a_person(column: FileColumn) -> bool:
    """A name or an address. Under such a header, money and flags still get their line."""
    if not _PERSONAL.search(column.label) or read_words(column.label).has(*_MONEY[len(KINDS) :]):
        return False
    texts = sample(column.cells, is_thorough=False)
    if not _ONLY_PERSONAL.fullmatch(fold(column.label)):
        are_codes = len(texts) <= _FEW_CODES and 2 * len(texts) < (~column.cells.blank()).sum()
        if are_codes or all(text.isdigit() and len(text) < _DIGITS_OF_A_PERSON for text in texts):
            return False
    return len(texts) + bool(column.cells.blank().any()) > 2 and not any(
        re.fullmatch("[0-9.,]+[.,][0-9]{1,2}", text) for text in texts
    )


def _are_labels(header: str, texts: list[str], rows: int) -> bool:
    """Whole numbers that name something, such as an employer or a policy."""
    if not all(map(str.isdigit, texts)):
        return False
    words = read_words(header)
    is_numbered = words.has("number", "policy", "code") and not words.has(*_MONEY) and not words.unknown
    numbers = sorted(map(int, texts))
    is_series = len(set(map(len, texts))) == 1 and len(texts[0]) > _DIGITS_OF_PENSIONS
    is_series = is_series or numbers[-1] - numbers[0] < 2 * rows or 2 * len(texts) < min(rows, _HIGHEST_CODE)
    # An older system pads amounts with zeros too.
    is_padded = (is_numbered or len(texts) <= _FEW_CODES) and all(re.fullmatch("0[0-9]+", text) for text in texts)
    are_dates = all(re.fullmatch("(19|20|99)[0-9]{2}[01][0-9][0-3][0-9]|0+", text) for text in texts)
    return (is_numbered and is_series) or is_padded or are_dates


def _without_unit(cells: Cells, texts: list[str]) -> Cells:
    """Numbers that all have the same words or sign after them, such as `500 p.j.`, are numbers."""
    matches = [re.fullmatch("[0-9][0-9.,]*([^0-9.,][^0-9]*)", text) for text in texts]
    endings = {match and match[1] for match in matches}
    if len(endings) != 1 or not (ending := endings.pop()) or "%" in ending:
        return cells
    return Cells(pc.utf8_rtrim(cells.texts(), characters=ending))


def _added_up(gathered: Gathered) -> Iterator[Stake]:
    if not gathered.repeats:
        return
    pairs = [(each, *each.repeats()) for each in gathered.repeats]
    later, earlier = np.hstack([[series.rows[at], series.rows[before]] for series, at, before in pairs])
    euros = float(sum(np.abs(series.euros[at]).sum() for series, at, __ in pairs))
    telling, found = [each.label for each in telling_columns(gathered, later, earlier)], gathered.layout.found
    details = _(
        "{count:,} {count:row|rows} with {euros:,.2f} euros {count:repeats|repeat} a member's pension, as row {later} "
        "repeats row {earlier}",
        count=len(np.unique(later)),
        euros=euros,
        later=found.row_name(later[0]),
        earlier=found.row_name(earlier[0]),
    )
    apart = _("they differ in {headers}", headers=listed(telling[:3])) if telling else _("no column tells them apart")
    yield Stake(pairs[0][0].column.label, _("is added up over rows"), euros, join("; ", (details, apart)))
