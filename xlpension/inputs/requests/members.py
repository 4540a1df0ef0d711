"""A member file as the jobs read it: by the user's mapping, or else by a proposed one."""

import datetime as dt
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlpension.inputs.mapping.declaration import FORMAT, Mapping
from xlpension.inputs.mapping.parsing import read_mapping
from xlpension.inputs.mapping.source import table_by
from xlpension.inputs.members.reading import MemberFile, read_members
from xlpension.inputs.reading import Reading
from xlpension.inputs.suggest import cautions
from xlpension.inputs.suggest.code_words import recognised
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.mortality import MortalityTable
from xlpension.model.standard_rule.terms import Terms
from xlpension.running import progress
from xlpension.tables.options import DETECT, ReadOptions

_STEPS, _LARGE_FILE = 2, 2**20


def member_file(
    source: Any,
    date: dt.date,
    mortality: MortalityTable | None,
    terms: Terms,
    options: ReadOptions = DETECT,
    mapping: Mapping | str | Path | None = None,
) -> MemberFile:
    """`source` is a file, a pandas DataFrame or a mapping of columns.

    Without `mortality` the cash flows come from elsewhere, and the table needs no more than ids.
    """
    given, needs_amounts = as_mapping(mapping), mortality is not None
    is_large = isinstance(source, str | Path) and Path(source).is_file() and Path(source).stat().st_size > _LARGE_FILE

    def reached(step: int) -> None:
        if is_large:
            progress.advance(_("steps of reading the members"), step, _STEPS)

    reached(0)
    if given is not None and given.format == FORMAT:
        file = by_mapping(source, given, date, mortality, terms, options, needs_amounts)
    else:
        from xlpension.inputs.suggest.proposal import Proposal

        proposal = Proposal(source, options, given, date, mortality, terms, needs_amounts)
        reached(1)
        file = proposal.members()
    reached(_STEPS)
    return replace(file, notes=(file.reading.headline, *file.notes))


def by_mapping(
    source: Any,
    mapping: Mapping,
    date: dt.date,
    mortality: MortalityTable | None,
    terms: Terms,
    options: ReadOptions,
    needs_amounts: bool,
) -> MemberFile:
    found = table_by(source, options, mapping, needs_amounts)
    file = read_members(found, mapping, date, mortality, terms, needs_amounts)
    warnings = (*cautions.date_warnings(found, mapping, date), *cautions.unit_warnings(found, mapping))
    return replace(file, notes=(*file.notes, *warnings), reading=replace(file.reading, mapping=mapping))


def as_mapping(mapping: Mapping | str | Path | None) -> Mapping | None:
    return read_mapping(mapping, recognised) if isinstance(mapping, str | Path) else mapping


def joined_files(mapping: Mapping | str | Path | None) -> list[Path]:
    """They are inputs too. A faulty mapping has none, and is refused when the members are read."""
    with suppress(InputError):
        return given.joined_files if (given := as_mapping(mapping)) else []
    return []


def require_confirmed(reading: Reading) -> None:
    if not reading.is_confirmed:
        raise InputError(_("only a confirmed reading is accepted, but {headline}", headline=reading.headline))
