"""One workbook of a batch: what to build, and building it. This part runs in the worker processes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from xlpension.addin.build import waarderingskader_bytes
from xlpension.jobs.renewal import renew
from xlpension.jobs.workbook_kinds import KINDS, Request
from xlpension.messages.errors import InputError, located
from xlpension.messages.language import LANGUAGES, _
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.model.waarderingskader.valuation import Valuation, value
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folder
from xlpension.workbook.waarderingskader.comparison import comparison_row
from xlpension.workbook.waarderingskader.saved import OtherKindError


@dataclass(frozen=True)
class Order:
    """One workbook to build. `changes` apply to the example's inputs, or to those of `workbook`.

    `place` is the row or file that asks for it, and `problem` why that cannot be used. See `Request` for `assignments`.
    """

    name: str
    place: str
    changes: Mapping[str, Any] = field(default_factory=dict)
    fund_source: str = ""
    workbook: Path | None = None
    problem: str = ""
    assignments: Sequence[str] = ()

    def valued(self, base: Inputs) -> Valuation:
        """With this order's changes; a refusal names its place."""
        with located(self.place):
            if self.problem:
                raise InputError(self.problem)
            return value(replace(base, **self.changes))


@dataclass(frozen=True)
class Form:
    """Without a `language`, a workbook keeps its own."""

    file_format: str = "xlsm"
    language: str | None = None
    options: ReadOptions = DETECT


@dataclass(frozen=True)
class Built:
    """Without `data` there is no workbook: because of the `problem`, or since there was nothing to do."""

    data: bytes = b""
    row: list[Any] = field(default_factory=list)
    """In the summary's table, which only a Waarderingskader has."""
    remarks: Sequence[str] = ()
    problem: str = ""
    scenario_files: Sequence[Path] = ()
    headlines: Mapping[str, float] = field(default_factory=dict)


def build(form: Form, folder: Path, order: Order) -> Built:
    """The workbook of one order. Nothing is written; `folder` only tells which files it would not find there."""
    try:
        return (
            _renew(form, folder, order, order.workbook) if order.workbook and not order.problem else _build(form, order)
        )
    except InputError as refusal:
        return Built(problem=without_folder(str(refusal), order.workbook) if order.workbook else str(refusal))


def _build(form: Form, order: Order) -> Built:
    result = order.valued(Inputs())
    with located(order.place):
        data = waarderingskader_bytes(result.inputs, form.file_format, form.language or LANGUAGES[0])
    return _with_results(data, order, result)


def _renew(form: Form, folder: Path, order: Order, workbook: Path) -> Built:
    request = Request(form.file_format, form.language, form.options, order.assignments, order.changes, mixed=True)
    try:
        new = renew(workbook, request)
    except OtherKindError as other:
        return Built(remarks=(_("passed over: {reason}", reason=without_folder(str(other), workbook)),))
    remarks = new.remarks_in(folder)
    if new.inputs:
        return _with_results(new.data, order, value(new.inputs), remarks)
    remarks.insert(
        0, _("renewed as the kind {kind}, which has no row in the summary's table", kind=KINDS[new.kind].stem)
    )
    return Built(new.data, remarks=remarks, scenario_files=new.scenario_files)


def _with_results(data: bytes, order: Order, result: Valuation, remarks: Sequence[str] = ()) -> Built:
    return Built(data, comparison_row(order.name, order.fund_source, result), remarks, headlines=result.summary())
