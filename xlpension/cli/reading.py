"""The options that every command which reads a table shares."""

import argparse
from pathlib import Path

from xlpension.cli.messages import words
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.tables.options import DATE_ORDERS, ReadOptions

_DECIMAL_MARKS = {",": ",", "comma": ",", "komma": ",", ".": ".", "point": ".", "punt": ".", "dot": "."}


def add_reading_options(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group(_("reading files"), _("needed only where a file leaves room for doubt"))
    group.add_argument("--decimal", type=decimal_mark, metavar="comma|point", help=_("the decimal mark"))
    group.add_argument("--encoding", metavar="NAME", help=_("of a text file, such as utf-8, cp1252 or cp850"))
    group.add_argument("--date-order", choices=DATE_ORDERS, type=str.lower, help=_("of dates like 01/02/1960"))
    group.add_argument(
        "--latest-year", type=int, metavar="YEAR", help=_("read two-digit years as the 100 years up to YEAR")
    )
    group.add_argument("--sheet", metavar="NAME", help=_("the sheet to read in a workbook"))
    return group


def add_fund_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(_("the fund"))
    group.add_argument("--fund", type=Path, metavar="FILE", help=_("a table of age, count and optionally entitlement"))
    group.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help=_("keep only the rows with this value, such as jaar=2025; may be repeated"),
    )
    group.add_argument(
        "--skip-other-ages", action="store_true", help=_("leave out members younger than 25 or older than 87")
    )


def reading_options(args: argparse.Namespace) -> ReadOptions:
    return ReadOptions(
        decimal=args.decimal,
        encoding=args.encoding,
        date_order=args.date_order,
        sheet=args.sheet,
        latest_year=args.latest_year,
        where=tuple(map(_condition, getattr(args, "where", ()))),
        skip_other_ages=getattr(args, "skip_other_ages", False),
    )


def decimal_mark(text: str) -> str:
    if text.lower() not in _DECIMAL_MARKS:
        raise argparse.ArgumentTypeError(words(_("{text!r} must be comma or point", text=text)))
    return _DECIMAL_MARKS[text.lower()]


def _condition(text: str) -> tuple[str, str]:
    header, equals, value = text.partition("=")
    if not equals or not header.strip():
        raise InputError(_("--where {text!r} must have the form COLUMN=VALUE, such as jaar=2025", text=text))
    return header.strip(), value.strip()
