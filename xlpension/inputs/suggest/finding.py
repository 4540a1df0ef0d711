"""Proposes the [source] of a mapping: which sheets hold the members, and which rows are the header."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import Any

import numpy as np

from xlpension.inputs.mapping.declaration import SHEET_COLUMN, Join, Mapping, Question, Source
from xlpension.inputs.mapping.found import Found, first_rows, interlock
from xlpension.inputs.mapping.roles import AMOUNT_ROLES, BIRTH_ROLES, IGNORE, OPEN, Meaning
from xlpension.inputs.mapping.source import Sheets, has_table, options_for
from xlpension.inputs.suggest.code_words import status_named
from xlpension.inputs.suggest.header_meanings import KINDS, header_meaning
from xlpension.inputs.suggest.unit_words import UNIT_IDEAS, unit_named
from xlpension.inputs.suggest.vocabulary import DATE, read_words
from xlpension.messages.language import _, join
from xlpension.messages.notes import warning
from xlpension.tables import arrow
from xlpension.tables.headers import fold, is_unit_row, labels_of
from xlpension.tables.numbers import readings
from xlpension.tables.options import ReadOptions
from xlpension.tables.reader import Grid

_LONGEST_HEADER = 100
_GROUP_IDEAS = (*KINDS, "accrued", "not_accrued", "latent", "in_payment", *UNIT_IDEAS)
_ESSENTIAL = 1000
_COMPLETE = 3 * _ESSENTIAL


@dataclass(eq=False)
class Finding:
    found: Found
    source: Source
    groups: dict[str, str]
    """By label: a heading over several columns, such as `Te bereiken`."""
    questions: list[Question] = field(default_factory=list)
    versions: Sequence[str] = ()
    """Sheets that have the same members, of which the user must choose one."""


def find_members(file: Any, options: ReadOptions, given: Mapping, needs_amounts: bool) -> Finding:
    mapped = {fold(header): meaning for header, meaning in given.columns.items() if meaning.role != OPEN}
    sheets = Sheets.of(
        file,
        options_for(given, options),
        lambda row: _merit(row, mapped),
        lambda rows: _header_row(rows, mapped),
        needs_amounts,
    )
    source, questions, versions = given.source, list[Question](), list[str]()
    if not source.sheets and not source.join and not sheets.chosen and len(sheets.grids) > 1:
        source, questions, versions = _sheets_with_members(sheets, given)
    if source.header_rows == 1:
        main = sheets.named(source.sheets[0]) if source.sheets else sheets.chosen or sheets.best(given)
        source = replace(source, header_rows=_header_rows(sheets, main, given))
        if not source.header_rows:
            reason = _("the first row looks like a member and no header, so the columns go by their letters")
            questions.append(Question("source", "header_rows", reason, is_likely=True))
    is_survivors = sheets.chosen and status_named(sheets.chosen.sheet or "") in ("partner", "orphan")
    named = {SHEET_COLUMN: Meaning(IGNORE)} if is_survivors else {}
    found = sheets.assembled(replace(given, source=source, columns=named | given.columns))
    if sheets.chosen:
        source = replace(source, sheets=(str(sheets.chosen.sheet),))
    if source.header_rows == 1 and not source.join and (shorter := _without_unit_row(found)):
        found, source = shorter, replace(source, header_rows=2)
    found, groups = _with_groups(found)
    notes = [*found.notes, *map(_note_on_sheet, found.others)]
    if unread := [str(grid.sheet) for grid in found.others if has_table(grid)]:
        reason = _(
            "the sheets {sheets} have a table too. List each under sheets, as a join, or under ignore_sheets",
            sheets=_names(unread),
        )
        questions.append(Question("source", "", reason, blocks=False))
    return Finding(replace(found, notes=notes), source, groups, questions, versions)


def _names(sheets: Sequence[str]) -> str:
    return join(", ", map(repr, sheets))


def _note_on_sheet(grid: Grid) -> str:
    """Pensioners often have a sheet of their own, with other headers."""
    if has_table(grid):
        words = _(
            "the sheet {sheet!r} may have members too, and its {rows:,} rows are not read",
            sheet=grid.sheet,
            rows=grid.height,
        )
        return warning(words)
    return _("the sheet {sheet!r} of the member file is not read", sheet=grid.sheet)


def _sheets_with_members(sheets: Sheets, given: Mapping) -> tuple[Source, list[Question], list[str]]:
    source = given.source
    grids = [grid for grid in sheets.grids if not grid.hidden and grid.sheet not in source.ignore_sheets]
    fitting = [
        grid for grid in grids if sheets.merit(grid, given) >= (_COMPLETE if sheets.needs_amounts else _ESSENTIAL)
    ]
    if not fitting:
        return _joined_sheets(sheets, grids, given)
    if len(fitting) == 1:
        return source, [], []
    names = [str(grid.sheet) for grid in fitting]
    ids = [_ids(sheets.table(grid, given)) for grid in fitting]
    are_versions = any(2 * len(first & second) > min(len(first), len(second)) for first, second in permutations(ids, 2))
    reason = _("the sheets {sheets} each have members", sheets=_names(names))
    if are_versions:
        reason += _(", with the same numbers. Say which sheets count, and list the others under ignore_sheets")
        return replace(source, sheets=(names[0],)), [Question("source", "sheets", reason)], names
    reason += _(", and a mapping can stack them")
    return replace(source, sheets=tuple(names)), [Question("source", "sheets", reason, is_likely=True)], []


def _roles(found: Found) -> dict[str, str]:
    """A label for each role that the headers name."""
    meanings = {label: header_meaning(label) for label in reversed(found.labels)}
    return {meaning.role: label for label, meaning in meanings.items() if isinstance(meaning, Meaning)}


def _ids(found: Found) -> set[str]:
    return set(found.cells(label).distinct[0].to_pylist()) if (label := _roles(found).get("id")) else set()


def _joined_sheets(sheets: Sheets, grids: list[Grid], given: Mapping) -> tuple[Source, list[Question], list[str]]:
    """One sheet with the people and one with their pensions."""
    tables = [
        sheets.table(grid, given) for grid in grids if has_table(grid) and sheets.merit(grid, given) >= _ESSENTIAL
    ]
    for pensions, people in permutations(tables, 2) if len(tables) == 2 else ():
        own, other = _roles(pensions), _roles(people)
        if (
            "id" in own
            and "id" in other
            and own.keys() & AMOUNT_ROLES
            and other.keys() & BIRTH_ROLES
            and arrow.surely_distinct(people.cells(other["id"]).texts())
        ):
            first, second = str(pensions.table.sheet), str(people.table.sheet)
            reason = _(
                "sheet {first!r} has the pensions and {second!r} the people; a mapping can join them on {key!r}",
                first=first,
                second=second,
                key=own["id"],
            )
            source = replace(given.source, sheets=(first,), join=(Join((own["id"], other["id"]), second),))
            return source, [Question("source", "join", reason, is_likely=True)], []
    return given.source, [], []


def _header_rows(sheets: Sheets, grid: Grid, given: Mapping) -> int:
    rows = first_rows(grid)
    row = sheets.locate(rows)[0]
    texts = [text for text in rows[row] if text] if rows else []
    if (
        not given.columns
        and any(map(DATE.fullmatch, texts))
        and 2 * sum(text[0].isdigit() for text in texts) > len(texts)
    ):
        return 0
    headers = [header for header, meaning in given.columns.items() if meaning.role not in (IGNORE, OPEN)]
    # A mapping of format 1 has the labels of one header row.
    is_listed = headers and (given.format == 1 or set(map(fold, headers)) <= set(map(fold, rows[row])))
    return 2 if not is_listed and (interlock(rows, row) or interlock(rows, row - 1)) else 1


def _merit(row: Sequence[str], mapped: dict[str, Meaning]) -> int:
    """An id, an age and an amount count most, then every other known header."""
    texts = [text for text in row if 0 < len(text) <= _LONGEST_HEADER and _may_be_header(text)]
    meanings = [mapped.get(fold(text)) or header_meaning(text) for text in texts]
    roles = {meaning.role for meaning in meanings if isinstance(meaning, Meaning)} - {IGNORE}
    essentials = ("id" in roles) + bool(roles & set(BIRTH_ROLES)) + bool(roles & set(AMOUNT_ROLES))
    return _ESSENTIAL * essentials + len(roles)


def _may_be_header(text: str) -> bool:
    """Reading words takes time, and most rows that are tried are data."""
    return any(map(str.isalpha, text)) and sum(map(str.isdigit, DATE.sub("", text, 1))) < 7


def _header_row(rows: Sequence[Sequence[str]], mapped: dict[str, Meaning]) -> tuple[int, int]:
    """The first complete header, so that no row above a repeated one is lost; else the likeliest."""
    merits = []
    for index, row in enumerate(rows):
        if (merit := _merit(row, mapped)) >= _COMPLETE:
            return index, merit
        # A row of data may spell a header by chance, such as the kind OP or the status Deelnemer.
        has_numbers = any(readings(text) for text in row)
        merits.append((not has_numbers, min(sum(map(bool, row)), 3), merit, sum(map(bool, row)), -index))
        if has_numbers and sum(map(bool, row)) > 2 and any(each[0] and each[1] > 2 for each in merits):
            break
    wide = [each for each in merits if each[1] > 2]
    best = max(wide or merits, key=lambda each: (each[0] or each[2] >= 2 * _ESSENTIAL, each[2:]), default=None)
    return (-best[4], best[2]) if best else (0, 0)


def _without_unit_row(found: Found) -> Found | None:
    """Member files name more units than tables in general, such as `p/m` and `centen`."""
    table = found.table
    first = [cells.text(0) for cells in table.columns]
    if table.unit_row or len(table) < 2 or not all(unit_named(text) or is_unit_row([text]) for text in first if text):
        return None
    headers = [
        f"{header} ({unit.strip('()[]')})" if header and unit.strip("-") else header
        for header, unit in zip(table.headers, first, strict=True)
    ]
    return replace(
        found, table=replace(table.select(np.arange(len(table)) > 0), headers=headers), labels=labels_of(headers)
    )


def _with_groups(found: Found) -> tuple[Found, dict[str, str]]:
    """A merged heading is stored in its first cell, and runs until the next. Its row is then no title."""
    if not (above := found.table.above):
        return found, {}
    # `Bedragen;per maand` is a title in two cells.
    is_title = (
        bool(above[0]) and sum(map(bool, above)) == 2 and bool(above[1]) and not read_words(above[0]).only("member")
    )
    if is_title or not any(read_words(text).has(*_GROUP_IDEAS) and len(text.split()) < 5 for text in above[1:]):
        return found, {}
    groups = [""]
    for text in above[1:]:
        groups.append((text if read_words(text).has(*_GROUP_IDEAS) else "") if text else groups[-1])
    lines = [above[0] if line == found.table.titles[-1] else line for line in found.lines]
    return replace(found, lines=list(filter(None, lines))), dict(zip(found.labels, groups, strict=True))
