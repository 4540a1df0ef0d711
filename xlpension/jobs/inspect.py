"""Show how a member file is read, and write that as a mapping file."""

import datetime as dt
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlpension.inputs.mapping.declaration import FORMAT, Mapping
from xlpension.inputs.mapping.writing import mapping_text
from xlpension.inputs.members import survey
from xlpension.inputs.reading import Reading
from xlpension.inputs.requests.basis import valuation_date
from xlpension.inputs.requests.members import as_mapping, by_mapping
from xlpension.inputs.settings import checked_language
from xlpension.inputs.suggest.confirming import to_confirm
from xlpension.inputs.suggest.proposal import Proposal
from xlpension.inputs.table_mapping import mapping_content
from xlpension.messages.errors import InputError
from xlpension.messages.language import _, command_line_language
from xlpension.model.standard_rule.terms import Terms
from xlpension.outputs.inspection import Inspection
from xlpension.outputs.writing import check_output, write_bytes
from xlpension.tables.options import DETECT, ReadOptions

if TYPE_CHECKING:
    from xlpension.outputs.table_inspection import TableInspection

MEMBERS = "members"
KINDS = (MEMBERS, "mortality", "curve", "amounts")
_ANY_TERMS = Terms(F=1)


def inspect_members(
    members: Any,
    output: str | Path | None = None,
    *,
    date: dt.date | str | None = None,
    options: ReadOptions = DETECT,
    mapping: Mapping | str | Path | None = None,
    language: str | None = None,
) -> Inspection:
    """`members` is a file, a pandas DataFrame or a mapping of columns. What `convert` would refuse is in `problems`.

    Ages are those on `date`: by default the date that the file gives, or else today. `output` gets the mapping, with
    comments in `language`.
    """
    given, language = as_mapping(mapping), checked_language(language) or command_line_language()
    sources = [Path(each) for each in (members, mapping) if isinstance(each, str | Path)]
    sources += given.joined_files if given else []
    if target := Path(output) if output else None:
        check_mapping_output(target, sources)

    proposal = Proposal(members, options, given, None if date is None else valuation_date(date), None, _ANY_TERMS)
    found = inspection_of(proposal, language, members, options, given)

    if target:
        write_bytes(target, found.mapping.encode(), sources)
    return found


def inspect_file(path: Path, output: Path | None, kind: str | None, **how: Any) -> "Inspection | TableInspection":
    """As the `kind` or the mapping says. Else as members, unless that fails and it looks like another table."""
    mapping = how["mapping"]
    if kind == MEMBERS or (kind is None and mapping and "kind" not in mapping_content(mapping)):
        return inspect_members(path, output, **how)
    sources, found = [path, *filter(None, [mapping])], None
    if output:
        check_mapping_output(output, sources)
    if kind is None and not mapping:
        with suppress(InputError):
            found = inspect_members(path, **how)
    if not (found and (found.is_readable or _has_members(found))):
        from xlpension.jobs.inspect_table import inspect_table, kind_of

        if kind or mapping or (kind := kind_of(path, how["options"])):
            return inspect_table(path, output, kind=kind, **how)
    found = found or inspect_members(path, **how)  # For its refusal.
    if output:
        write_bytes(output, found.mapping.encode(), sources)
    return found


def _has_members(found: Inspection) -> bool:
    """No mortality table or curve has these. A file to reconcile may have a status, but beside an id."""
    roles = {each.role for each in found.columns}
    return bool(roles & {"birth_date", "pension", "partner_pension"}) or ("status" in roles and "id" not in roles)


def inspection_of(
    proposal: Proposal, language: str, members: Any, options: ReadOptions, given: Mapping | None
) -> Inspection:
    """Rows are judged only once the columns are clear."""
    is_closed = given is not None and given.format == FORMAT
    problems = [] if is_closed else proposal.problems()
    notes, reading = (
        (*(each.note for each in proposal.stakes), *proposal.layout.notes, *proposal.notes),
        Reading(False, given, stakes=tuple(proposal.stakes), remedy=proposal.remedy),
    )
    try:
        if not problems:
            file = (
                by_mapping(members, given, proposal.date, None, _ANY_TERMS, options, True)
                if given and is_closed
                else proposal.members()
            )
            notes, reading = (file.reading.headline, *file.notes), file.reading
    except InputError as refusal:
        problems = [str(refusal)]
    layout, table = proposal.layout, proposal.layout.found.table
    unsettled = {each.key for each in proposal.questions if each.section == "columns"}
    columns, codes = list(survey.column_rows(layout, unsettled)), list(survey.code_rows(layout))
    draft, questions = to_confirm(proposal)
    text, counts = mapping_text(draft, language, questions, proposal.stakes), survey.count_members(proposal.gathered)
    return Inspection(table.place, proposal.date, len(table), columns, codes, *counts, problems, notes, text, reading)


def write_mapping(mapping: Mapping, target: Path, language: str) -> None:
    check_mapping_output(target, mapping.joined_files)
    write_bytes(target, mapping_text(mapping, language).encode(), mapping.joined_files)


def check_mapping_output(target: Path, sources: list[Path]) -> None:
    if target.suffix.lower() != ".toml":
        raise InputError(_("{path}: the name of a mapping must end in .toml", path=target))
    check_output(target, sources)
