"""xlpension build"""

import argparse
from pathlib import Path

from xlpension.cli.messages import print_result
from xlpension.cli.options import add_json_option, add_language_option, add_set_option
from xlpension.cli.reading import add_fund_options, add_reading_options, reading_options
from xlpension.jobs.build import DEFAULT_LAMBDAS, DEFAULT_OUTPUT, FORMATS, build_lambdas, build_workbook, renew_workbook
from xlpension.messages.errors import InputError
from xlpension.messages.language import _
from xlpension.model.waarderingskader.inputs import SETTINGS
from xlpension.model.waarderingskader.valuation import value


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help=_(
            "ends in {formats}; default {default}, or with --from the name of that kind",
            formats=FORMATS,
            default=DEFAULT_OUTPUT,
        ),
    )
    add_set_option(parser, SETTINGS)
    parser.add_argument(
        "--from",
        dest="source",
        type=Path,
        metavar="WORKBOOK",
        help=_("renew this xlpension workbook of any kind, or the original; --set then takes the names of that kind"),
    )
    parser.add_argument(
        "--lambdas",
        action="store_true",
        help=_("write {default}: seven WK_ functions that need no Python", default=DEFAULT_LAMBDAS),
    )
    add_language_option(parser, default=None)
    add_json_option(parser)
    add_reading_options(parser)
    add_fund_options(parser)


def run(args: argparse.Namespace) -> None:
    common = {"settings": args.set, "fund": args.fund, "language": args.lang, "options": reading_options(args)}
    if args.lambdas:
        if args.set or args.fund or args.source:
            raise InputError(_("--lambdas takes no inputs; leave out --set, --fund and --from"))
        built = build_lambdas(args.output or DEFAULT_LAMBDAS, language=args.lang)
    elif args.source:
        built = renew_workbook(args.source, args.output, **common)
    else:
        built = build_workbook(args.output or DEFAULT_OUTPUT, **common)
    result = value(built.inputs) if built.inputs else None
    content = {"kind": built.kind, "summary": result.summary() if result else {}}
    print_result(args, content, [], lambda: result.exhibits()[:1] if result else [], [built.path], built.notes)
