"""xlpension build"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlpension.addin.build import addin_bytes, waarderingskader_bytes
from xlpension.cli.options import add_language_option, add_set_option
from xlpension.cli.reading import add_fund_options, add_reading_options, reading_options
from xlpension.errors import InputError
from xlpension.files.output import write_bytes
from xlpension.files.settings import parse_settings
from xlpension.model.waarderingskader.inputs import SETTINGS, Inputs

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
    parser.add_argument("--fund", type=Path, metavar="FILE", help="a table of age, count and optionally entitlement")
    add_language_option(parser)
    add_reading_options(parser)
    add_fund_options(parser)


def run(args: argparse.Namespace) -> None:
    file_format = args.output.suffix.lower().lstrip(".")
    if file_format not in ("xlsm", "xlsx", "xlam"):
        raise InputError(f"{args.output}: the name must end in {_FORMATS}")
    if file_format != "xlam":
        data = waarderingskader_bytes(_inputs(args), file_format, args.lang)
    elif args.set or args.fund:
        raise InputError(f"{args.output}: the add-in has no inputs; leave out --set and --fund")
    else:
        data = addin_bytes(args.lang)
    write_bytes(args.output, data, [args.fund] if args.fund else [])
    print(args.output)


def _inputs(args: argparse.Namespace) -> Inputs:
    changes: dict[str, Any] = parse_settings(args.set, SETTINGS, args.decimal)
    if args.fund:
        from xlpension.files.fund import read_fund

        changes["fund"] = read_fund(args.fund, reading_options(args))
    return replace(Inputs(), **changes)
