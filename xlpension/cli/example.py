"""xlpension example"""

import argparse
from pathlib import Path

from xlpension.cli.messages import print_line
from xlpension.inputs.settings import parse_setting
from xlpension.jobs.example import INVENTED, SIZE, write_example
from xlpension.messages.language import _


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, default=Path(), metavar="DIR", help=_("default: this folder"))
    parser.add_argument(
        "--members", default=str(SIZE.default), metavar="K", help=_("how many (default {value})", value=SIZE.default)
    )


def run(args: argparse.Namespace) -> None:
    for line in (*map(str, write_example(args.output, int(parse_setting(SIZE, args.members)))), INVENTED):
        print_line(line)
