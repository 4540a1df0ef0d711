"""Read a member file by the answers so far, and propose the rest."""

import datetime as dt
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from xlpension.inputs.mapping.codes import CODE_LISTS
from xlpension.inputs.mapping.declaration import Mapping, Question
from xlpension.inputs.mapping.roles import IGNORE, OPEN, UNDECIDED
from xlpension.inputs.mapping.source import has_table
from xlpension.inputs.members.gaps import missing_roles
from xlpension.inputs.members.survey import column_rows
from xlpension.inputs.requests.members import by_mapping
from xlpension.inputs.suggest.confirming import to_confirm
from xlpension.inputs.suggest.proposal import Proposal
from xlpension.inputs.suggest.stakes import names_a_person
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, capitalised
from xlpension.messages.notes import is_warning
from xlpension.model.standard_rule.terms import Terms
from xlpension.outputs.inspection import contents_of
from xlpension.outputs.mapping_review import Review
from xlpension.tables.options import ReadOptions

_MOST_FILTER_CODES, _MOST_CODES = 12, 500
_ANY_TERMS = Terms(F=1)


def review(members: Path, options: ReadOptions, given: Mapping, date: dt.date) -> Review:
    """Answers about columns that the file lacks are let go, and the outcome says so."""
    proposal = Proposal(members, options, given, date, None, _ANY_TERMS, forgets_lacking=True)
    mapping, questions = to_confirm(proposal)
    found, layout = proposal.found, proposal.layout
    unused = [each.label for each in layout.having(IGNORE, OPEN) if not names_a_person(each)]
    coded = [each.label for each in layout.having("kind", *CODE_LISTS)]
    counts = {}
    for label in dict.fromkeys(filter(None, map(found.label_of, (*unused, *coded, *mapping.keep, *mapping.drop)))):
        texts, index_of = found.cells(label).distinct
        if len(texts) <= _MOST_CODES:
            counts[label] = dict(zip(texts.to_pylist(), np.bincount(index_of).tolist(), strict=True))
    at_stake = [each.column for each in proposal.stakes if each.is_by_code]
    candidates = [*at_stake, *(each.label for each in layout.having(OPEN, "status")), *mapping.keep, *mapping.drop]
    columns = list(column_rows(layout))
    sums = {each.header for each in columns if each.total and each.header not in at_stake}
    filterable = [
        x for x in dict.fromkeys(candidates) if 1 < len(counts.get(x, ())) <= _MOST_FILTER_CODES and x not in sums
    ]
    contents = {each.header: contents_of(each) for each in columns if each.role != IGNORE or each.header in unused}
    unread = (grid.sheet for grid in found.others if has_table(grid))
    open_sheets = [
        *([] if mapping.source.sheets or not proposal.versions else proposal.versions[:1]),
        *filter(None, unread),
    ]
    answered = _without_open_answers(mapping, questions)
    is_complete, outcome = _outcome(proposal, members, options, answered, questions, bool(open_sheets))
    if proposal.forgotten:
        gone = ", ".join(map(repr, proposal.forgotten))
        outcome.append(_("The file has no column {headers}, so those answers are gone.", headers=gone))
    return Review(mapping, questions, contents, counts, filterable, open_sheets, outcome, is_complete)


def _without_open_answers(mapping: Mapping, questions: list[Question]) -> Mapping:
    """As the sheet will hold it."""
    open_ones = {(each.section, each.key) for each in questions if not each.is_likely}
    columns = {
        header: UNDECIDED if ("columns", header) in open_ones else each for header, each in mapping.columns.items()
    }
    codes = {
        name: {x: OPEN if (name, x) in open_ones else value for x, value in each.items()}
        for name, each in mapping.codes.items()
    }
    return replace(mapping, columns=columns, codes=codes)


def _outcome(
    proposal: Proposal,
    members: Path,
    options: ReadOptions,
    mapping: Mapping,
    questions: list[Question],
    has_open_sheets: bool,
) -> tuple[bool, list[str]]:
    unanswered = [
        each for each in questions if not each.is_likely or getattr(mapping.columns.get(each.key), "per", None) == OPEN
    ]
    if unanswered or has_open_sheets:
        count = max(len({(each.section, each.key) for each in unanswered}), 1)
        apart = [capitalised(each.reason) + "." for each in unanswered if each.section in ("rows", "units")]
        lacking = [capitalised(line) + "." for line in missing_roles(proposal.layout, needs_amounts=True)]
        heading = _(
            "{count} {count:question is|questions are} open. Fill in the orange cells, and press Check mapping.",
            count=count,
        )
        return False, [heading, *apart, *lacking]
    try:
        file = by_mapping(members, mapping, proposal.date, None, _ANY_TERMS, options, needs_amounts=True)
    except InputError as refusal:
        return False, [_("The file cannot be read like this:"), str(refusal)]
    lines: list[str] = [_("The mapping covers the file: {count:,} {count:member|members}.", count=len(file.ids))]
    if questions:
        lines.append(_("Some answers are only proposed; check those that say so."))
    lines.append(
        _("The control totals hold.")
        if file.reading.controls
        else _("Now type the control totals from the administrator's letter.")
    )
    if file.reading.dropped:
        lines.append(capitalised(_("rows that are dropped")) + ": " + file.reading.dropped + ".")
    return True, [*lines, *(_("WARNING: {note}", note=note) for note in file.notes if is_warning(note))]


def moved(mapping: Mapping, folder: Path) -> Mapping:
    """For keeping in another folder: a joined file stays the same file."""

    def from_there(file: str) -> str:
        if Path(file).is_absolute():
            return file
        with suppress(ValueError):  # There is no path from one drive to another.
            return (
                Path(os.path.relpath(mapping.folder / file, folder)).as_posix()
                if folder.is_absolute()
                else str(mapping.folder / file)
            )
        return str(mapping.folder / file)

    joins = tuple(replace(each, file=each.file and from_there(each.file)) for each in mapping.source.join)
    return replace(mapping, source=replace(mapping.source, join=joins), folder=folder)
