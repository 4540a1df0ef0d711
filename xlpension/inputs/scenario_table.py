"""A scenario table: one row for each scenario, with the settings that it changes and optionally its own fund."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from xlpension.inputs.fund import read_fund_with_notes
from xlpension.inputs.setting_columns import column_for, refuse_doubtful_percentages, value_in
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.parameters import Parameter
from xlpension.model.waarderingskader.inputs import SETTINGS, Fund
from xlpension.running import limits
from xlpension.tables.cells import Cells
from xlpension.tables.headers import fold, is_remark
from xlpension.tables.leftovers import leftover_notes
from xlpension.tables.numbers import quote, readings
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folder, without_folders
from xlpension.tables.reader import Column, Table, read_table
from xlpension.tables.table import TOTAL

_NAME = Column("name", ("naam", "scenario", "scenario name", "scenarionaam", "variant", "label"), required=False)
_FUND = Column("fund", ("fonds", "fund file", "fondsbestand", "fondssamenstelling"), required=False)
_SETTINGS = tuple(column_for(setting) for setting in SETTINGS)
_COLUMNS = (_NAME, *_SETTINGS, _FUND)
_FILE_NAME = re.compile(r"\.(csv|txt|tsv|xls[xmb]?|ods|parquet)$", re.IGNORECASE)


@dataclass(frozen=True)
class Scenario:
    """A row. If it cannot be used, `problem` says why; the other rows do not suffer."""

    name: str
    place: str
    changes: Mapping[str, Any] = field(default_factory=dict)
    fund_file: Path | None = None
    problem: str = ""


@dataclass(frozen=True)
class ScenarioTable:
    scenarios: list[Scenario]
    unused_columns: list[str]
    """The headers of text columns that were passed over."""
    notes: tuple[str, ...] = ()
    """On the titles and footers, and on what was not used in the fund files."""


def read_scenarios(path: Path, options: ReadOptions = DETECT, most: int = limits.BATCH_WORKBOOKS) -> ScenarioTable:
    table = read_table(path, _COLUMNS, options)
    if len(table) > most:
        raise InputError(
            _(
                "{place}: has {count:,} scenarios; at most {most:,} can be run here at once",
                place=table.place,
                count=len(table),
                most=most,
            )
        )
    unused = [header for header, cells in table.unrecognised.items() if _is_stray_text(table, header, cells)]
    if set(table.positions) == {_NAME.name}:
        raise InputError(
            _(
                "{place}: has no column with a setting or a fund; {known_columns}",
                place=table.place,
                known_columns=_known_columns(),
            )
        )
    given = [setting for setting in SETTINGS if setting.name in table]
    for setting in given:
        refuse_doubtful_percentages(table, setting)

    notes = list(without_folders(leftover_notes(table, unused=[]), path))

    @cache
    def fund_in(file: Path) -> Fund:
        fund, fund_notes = read_fund_with_notes(file, replace(options, sheet=None, lacks_flags=("sheet",)))
        notes.extend(fund_notes)
        return fund

    scenarios = [_scenario(table, index, given, path, fund_in) for index in range(len(table))]
    return ScenarioTable(scenarios, unused, tuple(notes))


def _scenario(
    table: Table, index: int, settings: list[Parameter], path: Path, fund_in: Callable[[Path], Fund]
) -> Scenario:
    name = " ".join(table.cells(_NAME.name).text(index).split()) or f"scenario {index + 1}"
    fund = table.cells(_FUND.name).text(index)
    # A table written on Windows must work elsewhere too.
    fund_file = path.parent / fund.replace("\\", "/") if fund else None
    scenario = Scenario(name, _("{file}, row {row}", file=path.name, row=table.rows[index]), fund_file=fund_file)
    try:
        _refuse_overflow(table, index)
        if re.fullmatch(TOTAL, name, re.IGNORECASE):
            raise InputError(_("this is a totals row; delete it"))
        filled = [setting for setting in settings if table.cells(setting.name).value(index) is not None]
        changes: dict[str, Any] = {setting.name: value_in(table, setting, index) for setting in filled}
        return replace(scenario, changes=changes | ({"fund": fund_in(fund_file)} if fund_file else {}))
    except InputError as problem:
        # Without the folder, a summary is the same wherever the table stands.
        return replace(scenario, problem=without_folder(str(problem), fund_file, fund) if fund_file else str(problem))


def _refuse_overflow(table: Table, index: int) -> None:
    named = max(position for position, header in enumerate(table.headers) if header) + 1
    if table.delimiter and any(cells.text(index) for cells in table.columns[named:]):
        raise InputError(
            _(
                "has more cells than the header's {count}; a value that contains {delimiter!r} must stand in quotes",
                count=named,
                delimiter=table.delimiter,
            )
        )


def _is_stray_text(table: Table, header: str, cells: Cells) -> bool:
    """Refuses what may be a misspelt setting, since passing over it would silently use the default."""
    texts = [text for text in cells.texts().to_pylist() if text]
    if not texts or is_remark(header):
        return False
    known = [fold(name) for column in _COLUMNS for name in (column.name, *column.aliases)]
    if get_close_matches(fold(header), known, cutoff=0.8) or any(readings(t) or _FILE_NAME.search(t) for t in texts):
        raise InputError(
            _(
                "{place}: column {header} is unknown; {known_columns}. Rename or delete it, or start its header with "
                "'remark' to have it passed over",
                place=table.place,
                header=quote(header),
                known_columns=_known_columns(),
            )
        )
    return True


def _known_columns() -> str:
    return _("the columns are {names}", names=", ".join(column.name for column in _COLUMNS))
