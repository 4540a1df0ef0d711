"""A proposal as a mapping of format 2, open wherever taking it over unread would silence a refusal or a warning."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlpension.inputs.mapping.codes import SEX, STATUS, codes_in
from xlpension.inputs.mapping.declaration import ADD, FORMAT, REFUSE, Mapping, Question
from xlpension.inputs.mapping.roles import IGNORE, OPEN
from xlpension.inputs.members.birth_dates import LACKS_A_DAY
from xlpension.inputs.members.layout import FileColumn, unlisted_codes
from xlpension.inputs.suggest import conflicts, likely
from xlpension.inputs.suggest.proposal import Proposal
from xlpension.inputs.suggest.stakes import LEFT_OUT, is_plainly_idle
from xlpension.messages.language import _
from xlpension.messages.notes import is_warning
from xlpension.tables import arrow
from xlpension.tables.numbers import quote

_MID_MONTH = 16


def to_confirm(proposal: Proposal) -> tuple[Mapping, list[Question]]:
    mapping, gathered = proposal.mapping, proposal.gathered
    questions = [*proposal.questions, *_about_warnings(proposal)]
    columns, codes = dict(mapping.columns), {section: dict(each) for section, each in mapping.codes.items()}
    for each in conflicts.about_group_totals(gathered) if gathered and not proposal.is_exact else ():
        columns[each.key] = replace(columns[each.key], per=OPEN)
    for column in proposal.layout.having("birth_date"):
        if not column.meaning.unknown_day and arrow.matches(column.cells.texts(), LACKS_A_DAY).any():
            columns[column.label] = replace(column.meaning, unknown_day=_MID_MONTH)
            reason = _("some birth dates have no day. With unknown_day they get that day, or 1 July without a month")
            questions.append(Question("columns", column.label, reason, is_likely=True, blocks=False))
    for section, column, unlisted in unlisted_codes(proposal.layout):
        offered = _likely_codes(proposal, section, column)
        for code in unlisted if section in codes else ():
            codes[section][code] = offered.get(code, OPEN)
            reason = _("what {code} in column {header!r} stands for", code=quote(code), header=column.label)
            questions.append(Question(section, code, reason, is_likely=code in offered, blocks=False))
    are_parts = gathered and gathered.repeats and not any(each.section == "rows" for each in questions)
    repeats = ADD if proposal.draft.given.repeats == ADD or are_parts else REFUSE
    source = replace(mapping.source, sheets=()) if proposal.versions else mapping.source
    return replace(mapping, format=FORMAT, source=source, columns=columns, codes=codes, repeats=repeats), questions


def _about_warnings(proposal: Proposal) -> Iterator[Question]:
    draft, asked = proposal.draft, {each.key for each in proposal.questions if each.section == "columns"}
    at_stake = {each.column: each for each in proposal.stakes if each.treatment == LEFT_OUT}
    for column in draft.columns:
        if column.label in asked or (column.is_mapped and draft.given.format == FORMAT):
            continue
        stake = at_stake.get(column.label)
        if stake and (draft.has_doubts or not is_plainly_idle(proposal.layout.called(column.label))):
            reason = _("give it a role, leave it out, or choose rows by it: {details}", details=stake.details)
            yield Question("columns", column.label, reason, blocks=False)
        elif not column.is_mapped and column.role != IGNORE:
            notes = (note for note in draft.notes if is_warning(note) and repr(column.label) in note)
            yield from (Question("columns", column.label, note, blocks=False) for note in notes)


def _likely_codes(proposal: Proposal, section: str, column: FileColumn) -> dict[str, str]:
    gathered = proposal.gathered
    if section == SEX.section:
        return likely.likely_sexes(codes_in(column.cells))
    if section != STATUS.section or not (gathered and gathered.holdings and gathered.ages):
        return {}
    if (start := gathered.holdings.periods.member_start) is None:
        return {}
    return likely.likely_statuses(proposal.layout, column.cells, np.asarray(gathered.ages.of_row >= start.ages))
