"""xlpension inspect"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from xlpension.cli.messages import print_result
from xlpension.cli.options import add_json_option
from xlpension.cli.reading import add_reading_options, reading_options
from xlpension.display.result import Displayed
from xlpension.jobs.inspect import KINDS, inspect_file
from xlpension.messages.errors import located
from xlpension.messages.language import LANGUAGES, _, command_line_language, say
from xlpension.outputs.inspection import Inspection
from xlpension.tables.dates import parse_date


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _("What convert would refuse is listed, and does not change the exit status.")
    parser.add_argument(
        "members", type=Path, metavar="MEMBERS", help=_("or a mortality table, a curve or a file to reconcile")
    )
    parser.add_argument("--as", dest="kind", choices=KINDS, help=_("what the file is; default: what it looks like"))
    parser.add_argument("-o", "--output", type=Path, metavar="MAPPING.toml", help=_("write the mapping, to edit"))
    parser.add_argument("--mapping", type=Path, metavar="FILE", help=_("how to read MEMBERS, as inspect -o writes it"))
    parser.add_argument("--date", metavar="YYYY-MM-DD", help=_("for the ages; default: the file's own date, or today"))
    parser.add_argument("--lang", choices=LANGUAGES, help=_("of the comments in the mapping"))
    add_json_option(parser)
    add_reading_options(parser)


def run(args: argparse.Namespace) -> None:
    options = reading_options(args)
    with located("--date"):
        date = None if args.date is None else parse_date(args.date, options)
    found = inspect_file(
        args.members, args.output, args.kind, date=date, options=options, mapping=args.mapping, language=args.lang
    )
    reading = found.reading if isinstance(found, Inspection) else None
    print_result(args, found.summary(), _lines(found), found.exhibits, [args.output], found.notes, reading)


def _lines(found: Displayed) -> Iterator[str]:
    """The same tables as in a terminal, with a line for each row."""
    language = command_line_language()
    for exhibit in found.exhibits():
        rows = [[words for words, __ in row] for row in exhibit.cells(language)]
        if exhibit.fields[0].header:
            rows.insert(0, [say(each.header, language) for each in exhibit.fields])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        yield exhibit.title
        for row in rows:
            cells = zip(row, widths, exhibit.fields, strict=True)
            yield "  ".join(f"{words:{'>' if each.form else '<'}{width}}" for words, width, each in cells).rstrip()
        yield from (exhibit.caption, "") if exhibit.caption else ("",)
