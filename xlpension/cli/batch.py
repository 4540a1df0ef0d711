"""xlpension batch"""

import argparse
import os
from pathlib import Path

from xlpension.cli.messages import print_problem, print_result
from xlpension.cli.options import add_json_option, add_language_option, add_set_option
from xlpension.cli.reading import add_fund_options, add_reading_options, reading_options
from xlpension.inputs.settings import parse_setting
from xlpension.jobs.batch.run import FORMATS, run_batch
from xlpension.messages.language import _
from xlpension.model.monte_carlo.runner import WORKERS
from xlpension.model.waarderingskader.inputs import SETTINGS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="SCENARIO_TABLE|FOLDER")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="DIR", help=_("the folder for the workbooks")
    )
    parser.add_argument("--format", choices=FORMATS, default="xlsm", help=_("xlsx needs no Python (default xlsm)"))
    add_set_option(parser, SETTINGS)
    parser.add_argument("--workers", default=str(os.cpu_count() or 1), metavar="K", help=_("default: all cores"))
    add_language_option(parser, default=None)
    add_json_option(parser)
    add_reading_options(parser)
    add_fund_options(parser)


def run(args: argparse.Namespace) -> int:
    report = run_batch(
        args.source,
        args.output,
        file_format=args.format,
        settings=args.set,
        fund=args.fund,
        language=args.lang,
        options=reading_options(args),
        workers=int(parse_setting(WORKERS, args.workers)),
    )
    content = {
        "written": [str(path) for path in report.written],
        "failed": [{"name": name, "reason": reason} for name, reason in report.failures],
        "scenarios": report.results,
    }
    print_result(args, content, [report.counts], report.exhibits, [report.summary], report.notes)
    for __, problem in report.failures:
        print_problem(problem)
    return int(bool(report.failures))
