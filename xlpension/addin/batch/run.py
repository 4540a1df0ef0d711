"""Runs a batch. Workers only build; this process writes, so stopping it leaves no file half done."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from xlpension.addin.batch.jobs import Built, Form, Job, build
from xlpension.addin.batch.names import SUMMARY, file_stems
from xlpension.addin.batch.plan import Plan
from xlpension.errors import InputError
from xlpension.files.output import check_output, write_bytes
from xlpension.files.provenance import without_folder
from xlpension.parallel import in_order
from xlpension.workbook.language import LANGUAGES, Text
from xlpension.workbook.waarderingskader.comparison import summary_book

# Starting a worker takes as long as building this many workbooks.
_JOBS_PER_WORKER = 8


@dataclass
class Report:
    """`failures` and `remarks` are pairs of a name and a text."""

    summary: Path
    written: list[Path] = field(default_factory=list)
    failures: list[tuple[str, str]] = field(default_factory=list)
    remarks: list[tuple[str, str]] = field(default_factory=list)


def run_batch(
    plan: Plan, folder: Path, form: Form, workers: int = 1, progress: Callable[[int, int], None] | None = None
) -> Report:
    if plan.source.is_dir() and folder.exists() and folder.samefile(plan.source):
        raise InputError(f"{folder}: the new workbooks would replace the old ones; choose another folder")
    report = Report(folder / f"{SUMMARY}.xlsx", remarks=[(plan.source.name, text) for text in plan.remarks])
    check_output(report.summary, plan.files)
    jobs = [
        replace(job, name=stem) for job, stem in zip(plan.jobs, file_stems(job.name for job in plan.jobs), strict=True)
    ]
    rows: list[list[Any]] = []
    with closing(_built(form, jobs, workers)) as results:
        for done, (asked, job, built) in enumerate(zip(plan.jobs, jobs, results, strict=True), 1):
            target = folder / f"{job.name}.{form.file_format}"
            problem = _write(target, built, [*plan.files, *filter(None, [job.workbook])])
            report.remarks += [(job.name if built.data else asked.name, text) for text in built.remarks]
            if problem:
                report.failures.append((job.name, problem))
            elif built.data:
                report.written.append(target)
                rows.append(built.row)
                if job.name != asked.name:
                    report.remarks.append((job.name, f"{job.place}: {asked.name!r} is taken or is no valid file name"))
            if progress:
                progress(done, len(jobs))
    source, written, failed = plan.source.resolve().name, len(rows), len(report.failures)
    heading = Text(
        f"{source}: {written} geschreven, {failed} mislukt.", f"{source}: {written} written, {failed} failed."
    )
    book = summary_book(heading, rows, report.failures, report.remarks, form.language or LANGUAGES[0])
    write_bytes(report.summary, book.to_bytes(), plan.files)
    return report


def _write(target: Path, built: Built, inputs: Sequence[Path]) -> str:
    """The problem, if there is one."""
    if built.problem:
        return built.problem + (
            f" ({target.name} in the output folder is from an earlier run)" if target.exists() else ""
        )
    try:
        if built.data:
            write_bytes(target, built.data, inputs if target.exists() else ())
    except InputError as refusal:
        return without_folder(str(refusal), target)
    return ""


def _built(form: Form, jobs: Sequence[Job], workers: int) -> Generator[Built, None, None]:
    workers = min(workers, len(jobs) // _JOBS_PER_WORKER)
    if workers < 2:
        yield from map(partial(build, form), jobs)
        return
    # As on Windows, so that every system behaves alike.
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _follow_parent) as pool:
        try:
            yield from in_order(pool, partial(build, form), jobs, ahead=2 * workers)
        except BrokenProcessPool:
            raise InputError("a worker process has died, perhaps for lack of memory; try --workers 1") from None


def _follow_parent() -> None:
    """Leave Ctrl+C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with(parent: Any) -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=end_with, args=[multiprocessing.parent_process()], daemon=True).start()
