"""A mapping for a file that has none or only part of one, with all that is open about it."""

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from xlpension.inputs.mapping import units
from xlpension.inputs.mapping.codes import CODE_LISTS, codes_in, key_of
from xlpension.inputs.mapping.declaration import ADD, FORMAT, Mapping, Question
from xlpension.inputs.mapping.found import Found
from xlpension.inputs.mapping.roles import IGNORE, KIND_ROLES, OPEN, ROLES, UNDECIDED, UNUSED, Meaning
from xlpension.inputs.mapping.source import has_table
from xlpension.inputs.members.gaps import contradictions, missing_roles, open_codes
from xlpension.inputs.members.layout import filled, kept_and_dropped, meanings_by_label
from xlpension.inputs.members.reading import Gathered, MemberFile, prepared
from xlpension.inputs.reading import ON_THE_SHEET, Reading, Stake
from xlpension.inputs.suggest import conflicts, doubts, likely
from xlpension.inputs.suggest.cautions import date_warnings, own_date
from xlpension.inputs.suggest.code_words import SAYS_STARTED
from xlpension.inputs.suggest.columns import Doubt, DraftColumn
from xlpension.inputs.suggest.draft import Draft, draft_of
from xlpension.inputs.suggest.finding import find_members
from xlpension.inputs.suggest.header_meanings import header_meaning
from xlpension.inputs.suggest.stakes import stakes
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, join
from xlpension.messages.notes import warning
from xlpension.model.mortality import MortalityTable
from xlpension.model.standard_rule.terms import Terms
from xlpension.tables.ambiguity import AmbiguityError
from xlpension.tables.numbers import quote
from xlpension.tables.options import ReadOptions

# Under such a header 67,03 is 67 years and 3 months.
_MONTHS_AFTER_THE_MARK = re.compile(r"(?i)\b(jj|yy|j|y|jr|jaar|jaren|years?)[.,] ?(mm|m|mnd|maand(en)?|months?)\b")
_LISTED = 60


class Proposal:
    """`given` is what the user has said already. Without a `date` the ages are those on the file's own, or today."""

    def __init__(
        self,
        file: Any,
        options: ReadOptions,
        given: Mapping | None,
        date: dt.date | None,
        mortality: MortalityTable | None,
        terms: Terms,
        needs_amounts: bool = True,
        forgets_lacking: bool = False,
    ) -> None:
        self._given, self._options, self._needs_amounts = given, options, needs_amounts
        self.date = date or dt.date.today()
        self._finding = finding = find_members(file, options, given := given or Mapping(format=1), needs_amounts)
        self.found, self.versions = finding.found, finding.versions
        given, self.forgotten = _fitted(given, self.found) if forgets_lacking else (given, [])
        self.draft = draft = self._drafted(given)
        self.mapping = self._mapping()
        self.layout, self._dropped = prepared(self.found, self.mapping)
        if draft.has_doubts or missing_roles(self.layout, needs_amounts):
            likely.offer_likely_roles(draft, self.date)
            self.mapping = self._mapping()
            self.layout, self._dropped = prepared(self.found, self.mapping)
        self.date = date or own_date(self.found, self.mapping) or self.date
        self.gathered = (
            Gathered(self.layout, self.date, mortality, terms, needs_amounts) if self.layout.the("id") else None
        )
        self.questions = [*finding.questions, *self._doubts()]
        self._conflicts = list(self._found_conflicts(self.gathered)) if self.gathered else []
        self.questions += [] if self.is_exact else self._conflicts

    def _drafted(self, given: Mapping) -> Draft:
        draft = draft_of(kept_and_dropped(self.found, given)[0], self._finding.groups, given, self.date)
        doubts.doubt_incomplete_pensions(draft)
        if given.format == FORMAT:  # Its word is final.
            said = meanings_by_label(self.found, given)
            for column in (each for each in draft.columns if each.is_mapped):
                column.meaning = said[column.label]
        if not self._needs_amounts:
            doubts.forget_doubts(draft)
        return draft

    def _mapping(self) -> Mapping:
        """To read by. Repeats are added up here, and `conflicts` refuses those that should not be."""
        draft, given = self.draft, self.draft.given
        columns = {each.label: self._meaning(each) for each in draft.columns}
        has_kinds = any(each.role == "kind" for each in columns.values())
        kinds = {code: self._declared(code, meaning) for code, meaning in draft.kinds.items()} if has_kinds else None
        if has_kinds and not draft.kinds:
            kinds = dict.fromkeys(
                codes_in(next(each for each in draft.columns if columns[each.label].role == "kind").cells), UNDECIDED
            ) | (given.kinds or {})
        codes: dict[str, dict[str, str]] = {}
        for column in (each for each in draft.columns if columns[each.label].role in CODE_LISTS):
            known = CODE_LISTS[columns[column.label].role]
            codes.setdefault(known.section, {}).update(draft.codes(column, known))
        unit = OPEN if draft.doubts else draft.unit
        return replace(
            given, source=self._finding.source, columns=columns, kinds=kinds, codes=codes, unit=unit, repeats=ADD
        )

    def _meaning(self, column: DraftColumn) -> Meaning:
        meaning = self._declared(column.header, column.meaning)
        if self.draft.given.format == FORMAT and column.is_mapped:
            return meaning
        if meaning.role in (
            "age",
            "pension_age",
            "end_age",
            "partner_age",
            "ex_partner_age",
        ) and _MONTHS_AFTER_THE_MARK.search(column.header):
            return replace(meaning, unit=units.YEARS_AND_MONTHS)
        # Next year's export may have something in a column such as `TOP` or `Overlijdensdatum`.
        if meaning == UNUSED and header_meaning(column.header) != UNUSED and not filled(column.cells).any():
            return replace(meaning, empty=True)
        return meaning

    def _declared(self, text: str, meaning: Meaning | Doubt) -> Meaning:
        if isinstance(meaning, Doubt):
            return meaning.likely or UNDECIDED
        is_given = self.draft.given.format == FORMAT and text in (
            *self.draft.given.columns,
            *(self.draft.given.kinds or ()),
        )
        is_early = meaning.role in ("pension", "temporary_pension") and not is_given and SAYS_STARTED.search(text)
        return replace(Meaning(**vars(meaning)), early=meaning.early or bool(is_early))

    def _doubts(self) -> Iterator[Question]:
        draft = self.draft
        for column in draft.columns:
            if isinstance(doubt := column.meaning, Doubt):
                yield Question("columns", column.label, doubt.reason, is_likely=bool(doubt.likely))
        for code, meaning in self.layout.kinds.items():
            if meaning.role == OPEN:
                yield Question(
                    "kinds", code, getattr(draft.kinds.get(code), "reason", _("it is no known kind of pension"))
                )
        yield from (Question("units", "amounts", reason) for reason in draft.doubts)

    def _found_conflicts(self, gathered: Gathered) -> Iterator[Question]:
        """A mapping of format 2 has settled those that it speaks of."""
        given = self.draft.given
        is_closed, mapped = given.format == FORMAT, {each.label for each in self.draft.columns if each.is_mapped}
        if not (is_closed and given.repeats == ADD):
            yield from conflicts.about_repeats(gathered, mapped)
        yield from conflicts.about_group_totals(gathered)
        finders = (conflicts.about_two_states, conflicts.about_survivors, conflicts.about_partner_rows)
        for each in (question for find in finders for question in find(gathered)):
            said = given.codes.get(each.section, {}).get(each.key, OPEN) != OPEN or each.key in mapped
            if not (is_closed and said):
                yield each

    @cached_property
    def is_exact(self) -> bool:
        """Whether the headers and codes are the roles' own names, so that nothing had to be guessed."""
        mapping = self.mapping
        if self._given or self.questions or mapping.unit or not self.gathered or self.gathered.repeats:
            return False
        meanings = {**mapping.columns, **(mapping.kinds or {})}
        lookups = {known.section: known.lookup(None) for known in CODE_LISTS.values()}
        return (
            all(meaning == Meaning(text) for text, meaning in meanings.items())
            and all(
                lookups[section].get(key_of(code)) == value
                for section, codes in mapping.codes.items()
                for code, value in codes.items()
            )
            and not any(map(has_table, self.found.others))
        )

    @cached_property
    def stakes(self) -> list[Stake]:
        return [] if self.gathered is None or self.is_exact else stakes(self.gathered)

    @property
    def notes(self) -> list[str]:
        """Those of the guessing."""
        unheeded = (
            [warning(each.reason) for each in self._conflicts if each.section == "status"] if self.is_exact else []
        )
        return [*self.draft.notes, *unheeded, *date_warnings(self.found, self.mapping, self.date)]

    def problems(self) -> list[str]:
        """All that keeps the file from being valued, short of its bad rows."""
        lines = [
            *missing_roles(self.layout, self._needs_amounts),
            *dict.fromkeys(self._line(each) for each in self.questions if each.blocks),
        ]
        lines = lines or contradictions(self.layout)
        return [*lines, *open_codes(self.layout, "kinds")][:_LISTED] if lines else []

    def _line(self, question: Question) -> str:
        if question.section == "columns":
            return _(
                "it is not clear what column {header!r} holds: {reason}", header=question.key, reason=question.reason
            )
        if question.section == "kinds":
            header = self.layout.having("kind")[0].label
            return _(
                "it is not clear what {code} in column {header!r} is: {reason}",
                code=quote(question.key),
                header=header,
                reason=question.reason,
            )
        return question.reason

    @property
    def remedy(self) -> str:
        if self._options.flag_prefix is None:
            return ON_THE_SHEET
        return _("Run xlpension inspect FILE -o MAPPING.toml, check and complete that file, and give it to --mapping.")

    def members(self) -> MemberFile:
        """Refuses all that is open at once."""
        if lines := self.problems():
            if amounts := self.layout.having(*KIND_ROLES):
                read = (_("{header!r} as {what}", header=each.label, what=each.meaning.described()) for each in amounts)
                lines.append(_("Read so far: {columns}.", columns=join(", ", read)))
            refusal = join(
                ": ", (self.found.table.place, join("\n  ", [*lines, _("A mapping settles this.") + " " + self.remedy]))
            )
            if versions := self.versions:
                flag = self._options.flag("sheet")
                raise AmbiguityError(
                    refusal + "\n  " + _("If one sheet has all members, choose it with {flag}.", flag=flag)
                    if flag
                    else refusal,
                    "sheet",
                    versions,
                )
            raise InputError(refusal)
        assert self.gathered is not None
        file = self.gathered.members(self._dropped)
        reading = Reading(
            self.is_exact, self._given, file.reading.controls, file.reading.dropped, tuple(self.stakes), self.remedy
        )
        return replace(file, notes=(*(each.note for each in self.stakes), *file.notes, *self.notes), reading=reading)


def _fitted(given: Mapping, found: Found) -> tuple[Mapping, list[str]]:
    """Without what it says about columns that the table lacks, and the headers of those that had a use."""

    def is_whole(meaning: Meaning) -> bool:
        named = [each for each in (meaning.of, *meaning.times) if isinstance(each, str) and each not in ROLES]
        return all(map(found.label_of, named))

    used = [*(x for x, each in given.columns.items() if each.role not in (IGNORE, OPEN)), *given.keep, *given.drop]
    columns = {x: each for x, each in given.columns.items() if found.label_of(x) and is_whole(each)}
    keep, drop = ({x: codes for x, codes in each.items() if found.label_of(x)} for each in (given.keep, given.drop))
    return replace(given, columns=columns, keep=keep, drop=drop), [
        x for x in dict.fromkeys(used) if not found.label_of(x)
    ]
