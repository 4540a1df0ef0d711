"""What a batch is to build, from a scenario table or from a folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from xlpension.inputs.scenario_table import read_scenarios
from xlpension.inputs.settings import parse_settings
from xlpension.jobs.batch.workbooks import Order
from xlpension.jobs.build import read_fund_change
from xlpension.jobs.renewal import check_assignments
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.waarderingskader.inputs import SETTINGS
from xlpension.running import limits
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folder
from xlpension.tables.workbook_outline import read_outline
from xlpension.workbook.about import KIND_NAME
from xlpension.workbook.waarderingskader.saved import NOT_CARRIED_OVER

_WORKBOOKS = (".xls", ".xlsx", ".xlsm")
_OTHER_SPREADSHEETS = (".xlsb", ".ods", ".xltx", ".xltm")


@dataclass(frozen=True)
class Plan:
    source: Path
    orders: list[Order]
    files: list[Path]
    """Read for all orders together; no output may replace one."""
    remarks: list[str]


def read_plan(source: Path, assignments: Sequence[str], fund: Path | None, options: ReadOptions) -> Plan:
    """`assignments` (NAME=VALUE) and the `fund` file are for every workbook."""
    changes, notes = read_fund_change(fund, options)
    fund_source = fund.name if fund else ""
    if source.is_dir():
        check_assignments(assignments, options.decimal)
        plan = from_folder(source, changes, fund_source, assignments)
    else:
        plan = from_table(
            source, changes | parse_settings(assignments, SETTINGS, options.decimal), fund_source, options
        )
    if not fund:
        return plan
    return replace(plan, files=[*plan.files, fund], remarks=[*plan.remarks, *(without_folder(n, fund) for n in notes)])


def from_table(
    path: Path,
    changes: Mapping[str, Any],
    fund_source: str = "",
    options: ReadOptions = DETECT,
    most: int = limits.BATCH_WORKBOOKS,
) -> Plan:
    """`changes` fill in what a row leaves blank."""
    if path.suffix.lower() in (".xlsx", ".xlsm") and KIND_NAME in read_outline(path).names and not options.sheet:
        raise InputError(
            _("{path}: is an xlpension workbook, not a scenario table; use build --from, or give its folder", path=path)
        )
    table = read_scenarios(path, options, most)
    orders = [
        Order(
            row.name,
            row.place,
            {**changes, **row.changes},
            row.fund_file.name if row.fund_file else fund_source,
            problem=row.problem,
        )
        for row in table.scenarios
    ]
    funds = dict.fromkeys(row.fund_file for row in table.scenarios if row.fund_file)
    unused = [_("the column {header!r} is not used", header=header) for header in table.unused_columns]
    return Plan(path, orders, [path, *funds], [*unused, *table.notes])


def from_folder(
    folder: Path, changes: Mapping[str, Any], fund_source: str = "", assignments: Sequence[str] = ()
) -> Plan:
    """Changes overrule each workbook's own cells. Lock files, hidden files and subfolders are passed over."""
    found = sorted(
        (path for path in folder.iterdir() if path.suffix.lower() in (*_WORKBOOKS, *_OTHER_SPREADSHEETS)),
        key=lambda path: path.name,
    )
    orders = [
        Order(path.stem, path.name, changes, fund_source or path.name, path, _unreadable(path), assignments)
        for path in found
        if not path.name.startswith(("~$", ".")) and not path.is_dir()
    ]
    if not 1 <= len(orders) <= limits.BATCH_WORKBOOKS:
        raise InputError(
            _(
                "{folder}: has {count:,} workbooks ({suffixes}); it must have from 1 to {most:,}",
                folder=folder,
                count=len(orders),
                suffixes=", ".join(_WORKBOOKS),
                most=limits.BATCH_WORKBOOKS,
            )
        )
    return Plan(folder, orders, [], [NOT_CARRIED_OVER])


def _unreadable(path: Path) -> str:
    return "" if path.suffix.lower() in _WORKBOOKS else _("this format is not read; save it as .xlsx")
