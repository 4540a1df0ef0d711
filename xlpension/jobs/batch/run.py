"""Runs a batch. Workers only build; this process writes, and only at the end, so stopping it changes nothing."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from xlpension.inputs.settings import checked_language
from xlpension.jobs.batch.names import SUMMARY, file_stems
from xlpension.jobs.batch.plan import Plan, read_plan
from xlpension.jobs.batch.report import BatchReport
from xlpension.jobs.batch.staging import Staging, staging_in
from xlpension.jobs.batch.workbooks import Built, Form, Order, build
from xlpension.messages.errors import InputError
from xlpension.messages.language import LANGUAGES, _
from xlpension.outputs.writing import check_output
from xlpension.running import progress
from xlpension.running.parallel import in_order
from xlpension.tables.options import DETECT, ReadOptions
from xlpension.tables.provenance import without_folder
from xlpension.workbook.waarderingskader.comparison import summary_book

FORMATS = ("xlsm", "xlsx")
_SUMMARY_FILE = f"{SUMMARY}.xlsx"
_UNIT = _("workbooks")
# Starting a worker takes as long as building this many workbooks.
_ORDERS_PER_WORKER = 8


def run_batch(
    source: str | Path,
    folder: str | Path,
    *,
    file_format: str = "xlsm",
    settings: Sequence[str] = (),
    fund: str | Path | None = None,
    language: str | None = None,
    options: ReadOptions = DETECT,
    workers: int = 1,
) -> BatchReport:
    """Write a workbook for each row of a scenario table, or renew each one in a folder, and a summary of them.

    `settings`, such as "r=2%", and the `fund` file fill in what a row leaves blank, and overrule a workbook's cells.
    A row or file that fails is in the report; the others are written.
    """
    folder, form = Path(folder), Form(file_format, checked_language(language), options)
    plan = read_plan(Path(source), settings, Path(fund) if fund else None, options)
    _check(plan, folder, form)
    orders = _with_file_names(plan.orders)
    with staging_in(folder) as staging:
        staged = _build_all(staging, folder, form, orders, workers)
        return _put_all_in_place(staging, folder, form, plan, orders, staged)


def _check(plan: Plan, folder: Path, form: Form) -> None:
    if form.file_format not in FORMATS:
        raise InputError(_("the format is {file_format!r}; it must be xlsm or xlsx", file_format=form.file_format))
    if plan.source.is_dir() and folder.exists() and folder.samefile(plan.source):
        raise InputError(
            _("{folder}: the new workbooks would replace the old ones; choose another folder", folder=folder)
        )
    check_output(folder / _SUMMARY_FILE, plan.files)


def _with_file_names(orders: Sequence[Order]) -> list[Order]:
    stems = file_stems(order.name for order in orders)
    return [replace(order, name=stem) for order, stem in zip(orders, stems, strict=True)]


def _target(folder: Path, form: Form, order: Order) -> Path:
    return folder / f"{order.name}.{form.file_format}"


def _build_all(staging: Staging, folder: Path, form: Form, orders: Sequence[Order], workers: int) -> list[Built]:
    staged = []
    progress.advance(_UNIT, 0, len(orders))
    workers = max(min(workers, len(orders) // _ORDERS_PER_WORKER), 1)
    with closing(in_order(partial(build, form, folder), orders, workers, ahead=2, in_processes=True)) as results:
        for done, (order, built) in enumerate(zip(orders, results, strict=True), 1):
            target = _target(folder, form, order)
            try:
                if built.data:
                    staging.add(target, built.data)
                # One byte is enough to tell that there is a workbook; all of them would not fit in memory.
                staged.append(replace(built, data=built.data[:1]))
            except InputError as refusal:
                staged.append(Built(problem=without_folder(str(refusal), target)))
            progress.advance(_UNIT, done, len(orders))
    return staged


def _put_all_in_place(
    staging: Staging, folder: Path, form: Form, plan: Plan, orders: Sequence[Order], staged: Sequence[Built]
) -> BatchReport:
    report = BatchReport(folder / _SUMMARY_FILE, remarks=[(plan.source.name, text) for text in plan.remarks])
    inputs = [*plan.files, *{path for built in staged for path in built.scenario_files}]
    inputs += [order.workbook for order in orders if order.workbook and order.workbook.is_symlink()]
    # Checked again, since the summary may have been opened meanwhile, or be a workbook's scenario file.
    check_output(report.summary, inputs)
    progress.commit()
    for asked, order, built in zip(plan.orders, orders, staged, strict=True):
        target = _target(folder, form, order)
        problem = _put_in_place(staging, target, built, [*inputs, *filter(None, [order.workbook])])
        report.remarks += [(order.name if built.data else asked.name, text) for text in built.remarks]
        if problem:
            report.failures.append((order.name, problem))
        elif built.data:
            report.written.append(target)
            if built.row:
                report.rows.append(built.row)
                report.results.append({"name": order.name, **built.headlines})
            if order.name != asked.name:
                renamed = _("{place}: {name!r} is taken or is no valid file name", place=order.place, name=asked.name)
                report.remarks.append((order.name, renamed))
    staging.add(report.summary, _summary(plan, form, report))
    staging.put_in_place(report.summary, inputs)
    return report


def _put_in_place(staging: Staging, target: Path, built: Built, inputs: Sequence[Path]) -> str:
    """The problem, if there is one."""
    if built.problem and target.exists():
        return _(
            "{reason} ({name} in the output folder is from an earlier run)", reason=built.problem, name=target.name
        )
    try:
        if built.data:
            staging.put_in_place(target, inputs)
    except InputError as refusal:
        return without_folder(str(refusal), target)
    return built.problem


def _summary(plan: Plan, form: Form, report: BatchReport) -> bytes:
    source, written, failed = plan.source.resolve().name, len(report.written), len(report.failures)
    heading = _("{source}: {written} written, {failed} failed.", source=source, written=written, failed=failed)
    return summary_book(heading, report.rows, report.failures, report.remarks, form.language or LANGUAGES[0]).to_bytes()
