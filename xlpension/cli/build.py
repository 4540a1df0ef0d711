"""xlpension build"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from xlpension.addin.build import addin_bytes, waarderingskader_bytes
from xlpension.cli.options import add_language_option, add_set_option
from xlpension.cli.reading import add_fund_options, add_reading_options, changed_inputs, reading_options
from xlpension.errors import InputError
from xlpension.files.output import write_bytes
from xlpension.model.waarderingskader.inputs import SETTINGS, Inputs
from xlpension.workbook.language import LANGUAGES

_FORMATS = ".xlsm (Python functions), .xlsx (plain formulas) or .xlam (the add-in)"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path("Waarderingskader.xlsm"),
        metavar="OUT",
        help=f"ends in {_FORMATS}; default %(default)s",
    )
    add_set_option(parser, SETTINGS)
    parser.add_argument(
        "--from",
        dest="source",
        type=Path,
        metavar="WORKBOOK",
        help="take the yellow cells of this workbook, or of the original",
    )
    add_language_option(parser, default=None)
    add_reading_options(parser)
    add_fund_options(parser)


def run(args: argparse.Namespace) -> None:
    file_format = args.output.suffix.lower().lstrip(".")
    if file_format not in ("xlsm", "xlsx", "xlam"):
        raise InputError(f"{args.output}: the name must end in {_FORMATS}")
    if file_format != "xlam":
        data = _workbook(args, file_format)
    elif args.set or args.fund or args.source:
        raise InputError(f"{args.output}: the add-in has no inputs; leave out --set, --fund and --from")
    else:
        data = addin_bytes(args.lang or LANGUAGES[0])
    write_bytes(args.output, data, [path for path in (args.fund, args.source) if path])
    print(args.output)


def _workbook(args: argparse.Namespace, file_format: str) -> bytes:
    changes = changed_inputs(args)
    if not args.source:
        return waarderingskader_bytes(Inputs(**changes), file_format, args.lang or LANGUAGES[0])
    from xlpension.workbook.waarderingskader.saved import NOT_CARRIED_OVER, read_saved

    saved = read_saved(args.source, reading_options(args))
    data = waarderingskader_bytes(
        replace(saved.inputs, **changes), file_format, args.lang or saved.language, saved.lists
    )
    for remark in (NOT_CARRIED_OVER, *saved.remarks):
        print(f"note: {remark}", file=sys.stderr)
    return data
