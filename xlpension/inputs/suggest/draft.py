"""What each column of a member file holds. One that may bear on an entitlement is used, or else in doubt."""

import datetime as dt
import re
from dataclasses import dataclass, field, replace

import numpy as np

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.codes import MARITAL, STATUS, CodeList, code_indices, codes_in, key_of, plain_statuses
from xlpension.inputs.mapping.declaration import FORMAT, SHEET_COLUMN, Mapping
from xlpension.inputs.mapping.found import Found
from xlpension.inputs.mapping.roles import AMOUNT_ROLES, IGNORE, OPEN, UNUSED, Meaning
from xlpension.inputs.members.layout import filled, meanings_by_label, sample
from xlpension.inputs.suggest import contents, parts, titles
from xlpension.inputs.suggest.code_words import finer_status, recognised, status_named
from xlpension.inputs.suggest.columns import Doubt, DraftColumn
from xlpension.inputs.suggest.harmless import leave_out_harmless
from xlpension.inputs.suggest.header_meanings import ABOUT_HAVING_A_PARTNER, KINDS, header_meaning, kind_meaning
from xlpension.inputs.suggest.rivals import settle_rivals
from xlpension.inputs.suggest.vocabulary import read_words
from xlpension.messages.language import _
from xlpension.messages.notes import warning
from xlpension.model.arrays import Ints
from xlpension.model.standard_rule.members import UNKNOWN
from xlpension.tables import arrow
from xlpension.tables.headers import fold, is_remark
from xlpension.tables.numbers import quote

_MOST_KINDS, _MOST_WORDS = 500, 20
_UNCLEAR_WP = Doubt(_("WP may be a widow's pension or an orphan pension"))
OTHER_ID = re.compile(
    "bsn|burgerservicenummer|(personeel|employee|werknemer|medewerker|klant|registratie|administratie|pensioen|dossier"
    "|deelnemer|member|relatie)s?(nummer|nr|no|number|id|code)"
)
_SERIAL_NUMBER = re.compile("volg(nummer|nr)")


@dataclass(eq=False)
class Draft:
    found: Found
    given: Mapping
    columns: list[DraftColumn]
    kinds: dict[str, Meaning | Doubt] = field(default_factory=dict)
    """By code in the kind column."""
    unit: str | None = None
    doubts: list[str] = field(default_factory=list)
    """About the file as a whole."""
    notes: list[str] = field(default_factory=list)

    def having(self, *roles: str) -> list[DraftColumn]:
        return [column for column in self.columns if column.role in roles]

    def the(self, role: str) -> DraftColumn | None:
        return next(iter(self.having(role)), None)

    def likely(self, column: DraftColumn) -> Meaning | None:
        return column.meaning.likely if isinstance(column.meaning, Doubt) else None

    @property
    def has_doubts(self) -> bool:
        return bool(self.doubts) or not all(each.role for each in self.columns)

    def codes(self, column: DraftColumn, known: CodeList) -> dict[str, str]:
        """The value of each code. 0 and 1 are clear under `Has partner`, and not under `Burgerlijke staat`."""
        given, codes = known.lookup(self.given.codes.get(known.section, {})), codes_in(column.cells)
        is_flag = known is MARITAL and set(codes) <= {"0", "1"} and not read_words(column.header).has("status")
        values = {"": given[""]} if "" in given else {}
        for code in codes:
            said = given.get(key_of(code))
            value = said or (("single", "partner")[int(code)] if is_flag else recognised(known, code)) or OPEN
            is_open_to_words = value == "retired" and not (said and self.given.format == FORMAT)
            values[code] = finer_status(code) if is_open_to_words else value
        return values

    def statuses(self) -> Ints:
        if (column := self.the("status")) is None:
            return np.full(len(self.found.table), UNKNOWN)
        return plain_statuses(code_indices(column.cells, STATUS, self.codes(column, STATUS)))


def draft_of(found: Found, groups: dict[str, str], mapping: Mapping, date: dt.date) -> Draft:
    """`groups` are the headings above the columns, by label."""
    given = {label: meaning for label, meaning in meanings_by_label(found, mapping).items() if meaning.role != OPEN}
    headers = dict(zip(found.labels, (" ".join(each.split()) for each in found.table.headers), strict=True))
    columns = []
    for label, cells in (found.columns | {label: found.cells(label) for label in given}).items():
        column = DraftColumn(label, _with_group(headers[label], groups.get(label, "")), cells, UNUSED, label in given)
        column.meaning = given[label] if column.is_mapped else _recognise(column, date)
        columns.append(column)
    draft = Draft(found, mapping, columns)
    _adopt_id(draft)
    _read_birth(draft)
    _read_sheet_names(draft)
    _read_wp(draft)
    draft.notes += parts.read_parts(columns)
    draft.notes += leave_out_harmless(columns, found.table, draft.statuses, date)
    draft.notes += settle_rivals(columns)
    _adopt_kind(draft)
    _read_kinds(draft)
    _read_titles(draft)
    return draft


def _read_birth(draft: Draft) -> None:
    """A year and month of birth serve only where no column says more. A year alone may be half a year off."""
    year, month = draft.the("birth_year"), draft.the("birth_month")
    is_known = draft.having("birth_date", "age")
    for column in (each for each in (year, month) if each and not each.is_mapped):
        if is_known or not year:
            column.meaning = UNUSED
        elif not month:
            column.meaning = Doubt(_("it gives no month, so everybody would be born on 1 July"), column.known)


def _read_sheet_names(draft: Draft) -> None:
    """They are the status only where no column gives that."""
    for column in draft.columns:
        if draft.found.sheets and column.label == SHEET_COLUMN and not column.is_mapped:
            has_status = any(each is not column for each in draft.having("status"))
            is_status = not has_status and any(map(status_named, draft.found.sheets))
            column.meaning = Meaning("status") if is_status else UNUSED


def _with_group(header: str, group: str) -> str:
    """A heading such as `Partner` or `Per maand` counts for the columns that it can be about."""
    words, heading = read_words(header), read_words(group)
    is_amount = words.has("pension", "amount", "accrued", "not_accrued", "latent", "in_payment")
    if heading.only("partner", "special") and not is_amount:
        fits = words.has("birth", "sex", "age") and not words.has("start", "end")
    else:
        is_period = words.has("age", "date")
        fits = (is_amount and not is_period) or (heading.has(*KINDS) and (words.has("start", "end") or not words.ideas))
    return f"{group} {header}" if group and fits else header


def _recognise(column: DraftColumn, date: dt.date) -> Meaning | Doubt:
    header = column.header
    if re.search(r"(?i)[ _]tot$", header) and contents.are_ends(column.cells):  # Else `tot` is short for totaal.
        header = header[:-3] + "until"
    name, __, last = header.rpartition(" ")
    if (
        status_named(last) == "deferred"
        and isinstance(header_meaning(header), Doubt)
        and header_meaning(name) == Meaning("pension")
    ):
        header = name  # It says who has the pension, and not what it is.
    meaning, words = header_meaning(header), read_words(header)
    if role := _role_despite_header(column, meaning):
        return Meaning(role)
    if is_remark(column.header) and words.has("aside"):
        return UNUSED
    if meaning is None:
        return contents.content_meaning(column.header, column.cells, date)
    if isinstance(meaning, Doubt) or meaning.role == IGNORE:
        texts = sample(column.cells, is_thorough=False)
        if contents.names_kinds(texts) and (not words.has("aside") or words.has("scheme")) and not words.has("cost"):
            return Meaning("kind")
        if words.has("status") and not words.has("partner") and "retired" in map(status_named, texts):
            return Meaning("status")
        is_idle = isinstance(meaning, Doubt) and contents.changes_nothing(column.header, column.cells)
        is_idle = is_idle and (meaning is not ABOUT_HAVING_A_PARTNER or bool(column.cells.blank().all()))
        return UNUSED if is_idle else meaning
    is_worded = meaning.role == "amount" and len(column.cells) > 0 and any(map(str.isalpha, column.cells.text(0)))
    if is_worded and contents.names_kinds(sample(column.cells, is_thorough=False)):
        return Meaning("kind")
    if meaning.role in ("pension_date", "end_date") and not words.has("date") and contents.are_ages(column.cells):
        return replace(meaning, role=meaning.role.replace("date", "age"))
    return meaning


def _role_despite_header(column: DraftColumn, meaning: Meaning | Doubt | None) -> str | None:
    """`Groep` and `Relatie` seem harmless, unless every cell is a status or a marital status."""
    words = read_words(column.header)
    is_vague = meaning == UNUSED or (meaning == Meaning("id") and words.only("member"))
    if not is_vague or words.has("partner", "pay", "cost", "date", "aside") or not len(column.cells):
        return None
    if not any(map(str.isalpha, column.cells.text(0))):
        return None
    texts = sample(column.cells, is_thorough=False)
    if not 1 < len(texts) <= _MOST_WORDS:
        return None
    if all(recognised(MARITAL, text) for text in texts) and any(map(contents.is_marital, texts)):
        return "marital_status"
    named = set(map(status_named, texts))
    is_status = None not in named and "retired" in named and not named.isdisjoint(("active", "deferred"))
    return "status" if is_status else None


def _read_wp(draft: Draft) -> None:
    for column in draft.columns:
        if column.is_mapped or not parts.is_wp(column.header) or not filled(column.cells).any():
            continue
        header = parts.spelled_out_wp(column.header, [each.meaning for each in draft.columns])
        column.meaning = (header_meaning(header) if header else None) or _UNCLEAR_WP


def _adopt_id(draft: Draft) -> None:
    """Failing a member number, an employee number, a BSN or a first column of different keys tells the people apart."""
    for pattern in () if draft.the("id") else (OTHER_ID, _SERIAL_NUMBER):
        for column in draft.having(IGNORE):
            if not column.is_mapped and pattern.fullmatch(fold(column.header)):
                column.meaning = Meaning("id")
                return
    first = draft.columns[0]
    if (
        not draft.the("id")
        and not draft.the("kind")
        and first.role == IGNORE
        and not first.is_mapped
        and "id" not in draft.given.constants
    ):
        are_keys = all(
            re.fullmatch(r"[\w-]*([A-Za-z][\w-]*[0-9]|[0-9][\w-]*[A-Za-z])[\w-]*", text)
            for text in sample(first.cells, is_thorough=False)
        )
        if (
            are_keys
            and header_meaning(first.header) is None
            and not first.cells.blank().any()
            and arrow.surely_distinct(first.cells.texts())
        ):
            first.meaning = Meaning("id")
            draft.notes.append(_("column {header!r} is taken for the member number", header=first.label))


def _adopt_kind(draft: Draft) -> None:
    """Beside one column of unnamed amounts, a `Toelichting` that names a kind on every row is no mere remark."""
    amounts = draft.having(*AMOUNT_ROLES)
    if draft.the("kind") or len(amounts) != 1 or read_words(amounts[0].header).has(*KINDS):
        return
    for column in draft.having(IGNORE):
        texts = [] if column.is_mapped else sample(column.cells, is_thorough=False)
        are_kinds = 1 < len(texts) <= _MOST_WORDS and all(isinstance(kind_meaning(text), Meaning) for text in texts)
        if are_kinds and contents.names_kinds(texts) and not column.cells.blank().any():
            column.meaning = Meaning("kind")
            return


def _adopt_amount(draft: Draft) -> None:
    """Beside a kind column and no other amounts, `Hoogte` is the pension. So is `Waarde`, unless it is a provision."""
    for column in draft.columns:
        if not column.is_mapped and fold(column.header) in ("hoogte", "waarde", "value"):
            column.meaning = Meaning("amount")
            if read_words(column.header).has("value"):
                words = _("column {header!r} is taken for the yearly pension, not for its value", header=column.label)
                draft.notes.append(warning(words))
            return


def _read_kinds(draft: Draft) -> None:
    """The kind column says what the one column of plain amounts holds."""
    if draft.the("kind") and not draft.having(*AMOUNT_ROLES):
        _adopt_amount(draft)
    kind, amounts = draft.the("kind"), draft.having("amount") or draft.having("pension")
    if kind is not None:
        codes = [code for code in kind.cells.distinct[0][: _MOST_KINDS + 1].to_pylist() if code]
        mapped = {key_of(code): meaning for code, meaning in (draft.given.kinds or {}).items() if meaning.role != OPEN}
        draft.kinds = {code: mapped.get(key_of(code)) or kind_meaning(code) for code in codes}
        for code in [code for code in codes if isinstance(draft.kinds[code], Doubt)]:
            if isinstance(bare := kind_meaning(parts.without_part(code)), Meaning):
                draft.kinds[code] = bare
        for code in [code for code in codes if isinstance(draft.kinds[code], Doubt) and parts.is_wp(code)]:
            spelled = parts.spelled_out_wp(code, [draft.kinds[each] for each in codes if not parts.is_wp(each)])
            draft.kinds[code] = kind_meaning(spelled) if spelled else _UNCLEAR_WP
        is_idle = all(meaning == Meaning("pension") for meaning in draft.kinds.values())
        if len(amounts) == 1 and len(codes) <= _MOST_KINDS and codes and not (is_idle and amounts[0].role == "pension"):
            amounts[0].meaning = replace(amounts[0].known, role="amount")
            return
        kind.meaning = UNUSED if is_idle else Doubt(_("it names kinds of pension, but not of one column of amounts"))
        draft.kinds = {}
    for column in draft.having("amount"):
        column.meaning = replace(column.known, role="pension")


def _read_titles(draft: Draft) -> None:
    amounts, line = draft.having(*AMOUNT_ROLES), titles.other_kind_in_titles(draft.found.lines)
    if (
        line
        and [(each.role, each.is_mapped) for each in amounts] == [("pension", False)]
        and not (read_words(amounts[0].header).has("old_age") and not read_words(line).has("temporary"))
    ):
        reason = _("the line {line} speaks of another kind of pension", line=quote(line))
        amounts[0].meaning = Doubt(reason)
    if draft.given.unit not in (None, OPEN):
        draft.unit = draft.given.unit
        return
    draft.unit, line, draft.doubts = titles.unit_in_titles(draft.found.lines)
    draft.doubts += titles.projections_in_titles(draft.found.lines)
    if draft.unit:
        unit = units.shown(draft.unit)
        draft.notes.append(_("amounts are read {unit}, as the line {line!r} says", unit=unit, line=line))
    for column in draft.having(IGNORE):
        if not column.is_mapped and contents.is_paid_in_terms(column.header, column.cells) and not draft.unit:
            words = _(
                "column {header!r} is taken for how often pensions are paid, not for their unit", header=column.label
            )
            draft.notes.append(warning(words))
