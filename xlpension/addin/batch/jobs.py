"""One workbook of a batch: what to build, and building it. This part runs in the worker processes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from xlpension.addin.build import waarderingskader_bytes
from xlpension.errors import InputError, located
from xlpension.files.options import DETECT, ReadOptions
from xlpension.files.provenance import without_folder
from xlpension.model.waarderingskader.inputs import Inputs
from xlpension.model.waarderingskader.valuation import Valuation, value
from xlpension.workbook.language import LANGUAGES
from xlpension.workbook.waarderingskader.comparison import comparison_row


@dataclass(frozen=True)
class Job:
    """`changes` apply to the example's inputs, or to those of `workbook`."""

    name: str
    place: str
    changes: Mapping[str, Any] = field(default_factory=dict)
    fund_source: str = ""
    workbook: Path | None = None
    problem: str = ""

    def valued(self, base: Inputs) -> Valuation:
        """With this job's changes; a refusal names its place."""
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
    remarks: tuple[str, ...] = ()
    problem: str = ""


def build(form: Form, job: Job) -> Built:
    try:
        return _build(form, job)
    except InputError as refusal:
        return Built(problem=without_folder(str(refusal), job.workbook) if job.workbook else str(refusal))


def _build(form: Form, job: Job) -> Built:
    inputs, language, lists = Inputs(), LANGUAGES[0], None
    remarks: tuple[str, ...] = ()
    if job.workbook and not job.problem:
        from xlpension.workbook.waarderingskader.saved import OtherKindError, read_saved

        try:
            saved = read_saved(job.workbook, form.options)
        except OtherKindError as other:
            return Built(remarks=(f"passed over: {without_folder(str(other), job.workbook)}",))
        inputs, language, lists, remarks = saved.inputs, saved.language, saved.lists, saved.remarks
    result = job.valued(inputs)
    with located(job.place):
        data = waarderingskader_bytes(result.inputs, form.file_format, form.language or language, lists)
    return Built(data, comparison_row(job.name, job.fund_source, result), remarks)
