"""Show how a member file is read, and write that as a mapping file."""

import datetime as dt
from pathlib import Path
from typing import Any

from xlpension.errors import InputError
from xlpension.inputs.mapping import MemberMapping
from xlpension.inputs.member_files import doubts, plausibility, survey
from xlpension.inputs.member_files.layout import Layout
from xlpension.inputs.member_files.mapping_text import mapping_text
from xlpension.inputs.members import members_in, read_layout
from xlpension.inputs.requests.basis import valuation_date
from xlpension.inputs.settings import checked_language
from xlpension.language import _, command_line_language
from xlpension.model.standard_rule.terms import Terms
from xlpension.outputs.inspection import Inspection
from xlpension.outputs.writing import check_output, write_bytes
from xlpension.tables.options import DETECT, ReadOptions


def inspect_members(
    members: Any,
    output: str | Path | None = None,
    *,
    date: dt.date | str | None = None,
    options: ReadOptions = DETECT,
    mapping: MemberMapping | str | Path | None = None,
    language: str | None = None,
) -> Inspection:
    """`members` is a file, a pandas DataFrame or a mapping of columns. What `convert` would refuse is in `problems`.

    Ages are those on `date`: by default the date that the file gives, or else today. `output` gets the mapping, with
    comments in `language`.
    """
    sources = [Path(each) for each in (members, mapping) if isinstance(each, str | Path)]
    language = checked_language(language) or command_line_language()
    if target := Path(output) if output else None:
        _check_target(target, sources)

    given = None if date is None else valuation_date(date)
    layout = read_layout(members, given or dt.date.today(), options, mapping, needs_amounts=True)
    day = given or plausibility.own_date(layout) or dt.date.today()

    text = mapping_text(layout, language)
    columns, codes = list(survey.column_rows(layout)), list(survey.code_rows(layout))
    counts = survey.count_members(layout, day)
    problems, notes = _try_reading(layout, day)

    if target:
        write_bytes(target, text.encode(), sources)
    table = layout.found.table
    return Inspection(table.place, day, len(table), columns, codes, *counts, problems, notes, text)


def _check_target(target: Path, sources: list[Path]) -> None:
    if target.suffix.lower() != ".toml":
        raise InputError(_("{path}: the name of a mapping must end in .toml", path=target))
    check_output(target, sources)


def _try_reading(layout: Layout, date: dt.date) -> tuple[list[str], tuple[str, ...]]:
    """The problems and the notes. Rows are judged only once the columns are clear."""
    if not (problems := doubts.open_questions(layout)):
        try:
            return [], members_in(layout, date, None, Terms(F=1), needs_amounts=True).notes
        except InputError as refusal:
            problems = [str(refusal)]
    return problems, (*layout.notes, *plausibility.date_warnings(layout, date))
